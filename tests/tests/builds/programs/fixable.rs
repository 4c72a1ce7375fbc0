// Code for which clippy has a fix that quotes a value that the checker asks about.

fn text() -> String { String::new() }
fn numbers() -> Vec<u8> { vec![1] }
pub struct Named { pub name: String }

#[linear_core::linear]
pub fn operands(names: &[String], mut all: Vec<Vec<u8>>) -> usize {
    if let Some(_) = names.first() { all.clear(); }
    while let Ok(_) = text().trim().parse::<u8>() { all.pop(); }
    let first = numbers().as_slice().get(0).copied();
    let taken = std::mem::replace(&mut *all.last_mut().expect("one"), vec![]);
    if !(text().trim().len() == 3) { return 0; }
    for number in numbers().as_slice().iter() { all.push(vec![*number]); }
    usize::from(first.map_or(false, |first| first > 1)) + taken.len()
}

#[linear_core::linear]
fn always(name: &str) -> Result<Named, ()> {
    Ok(Named { name: name.to_owned() })
}

#[linear_core::linear]
pub fn arms(slot: Option<String>, mut last: String) -> Option<String> {
    match text().strip_prefix('a') {
        Some(rest) => last.push_str(rest),
        _ => (),
    }
    let kept = match always(&last).ok() {
        Some(named) => named,
        None => return None,
    };
    slot.ok_or(text().len()).ok().and_then(|found| Some(found + &kept.name + &last))
}

#[linear_core::linear]
pub fn configured() -> String {
    #[cfg(debug_assertions)]
    return text();
    #[cfg(not(debug_assertions))]
    return String::new();
}
