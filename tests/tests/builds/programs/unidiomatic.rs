// Code that clippy warns about, and code that it must go on accepting.

fn text() -> String { String::new() }
fn fallible() -> Result<String, ()> { std::env::var("NAME").map_err(drop) }

#[linear_core::linear]
fn unidiomatic(borrowed: String, slot: Option<String>) -> usize { // clippy::needless_pass_by_value
    let number = borrowed.len().clone(); // clippy::clone_on_copy
    if borrowed.len() == 0 { text(); } /* hidden: clippy::len_zero */
    let _narrow = number as u8; // clippy::cast_possible_truncation
    let _mapped = slot.map(|found| drop(found)); /* hidden: clippy::redundant_closure */
    return number; // clippy::needless_return
}

#[linear_core::linear]
fn idiomatic(all: Vec<String>, slot: Option<String>) -> Result<Vec<String>, ()> {
    let _guard = text();
    let Some(first) = slot else { return Err(()) };
    let mut kept = vec![first, fallible()?];
    for (index, one) in all.into_iter().enumerate() {
        match fallible() {
            Ok(other) if other == one => continue,
            Ok(other) => kept.push(other),
            Err(()) if index > 1 => break,
            Err(()) => {}
        }
        if let Some(last) = kept.pop() && last.is_empty() {
            kept.push(text().to_uppercase());
        } else if one.is_empty() {
            return Ok(kept);
        }
    }
    while let Ok(more) = fallible() {
        kept.extend(more.split(',').map(|part| part.trim().to_owned()));
    }
    let _ = fallible();
    text().push('!');
    kept[0] = text();
    Ok(kept)
}

#[linear_core::linear]
async fn waits(name: String) -> Result<String, ()> {
    let later = async move { name + &fallible().unwrap_or_default() };
    let joined = later.await;
    assert!(!joined.is_empty(), "{}", text());
    Ok(format!("{joined}{}", fallible()?))
}

pub fn uses() {
    drop((unidiomatic(text(), None), idiomatic(Vec::new(), None), waits(text())));
}
