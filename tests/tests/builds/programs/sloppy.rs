// Code that rustc warns about. A comment names a lint that its line earns.

fn text() -> String { String::new() }
fn fallible() -> Result<String, ()> { Ok(text()) }
fn fatal() -> ! { panic!() }
#[must_use] fn important() -> String { text() }
#[deprecated] fn old() -> String { text() }

#[linear_core::linear]
pub fn variables(parameter: String, pair: (String, String)) -> Result<(), ()> { // unused_variables
    let local = text(); // unused_variables
    let (used, ignored) = pair; // unused_variables
    let mut constant = text(); // unused_mut
    let mut replaced = text(); // unused_assignments
    replaced = fallible()?;
    let Shouting = text(); // non_snake_case
    let closure = |argument: String| text(); // unused_variables
    for element in [used, constant, replaced, Shouting] {} // unused_variables
    if let Ok(found) = fallible() {} // unused_variables
    match fallible() { Ok(arm) => {} Err(()) => {} } // unused_variables
    let late; // unused_variables
    late = closure(text());
    Ok(())
}

#[linear_core::linear]
pub async fn results(held: String) -> Result<String, ()> {
    fallible(); // unused_must_use
    important(); // unused_must_use
    held.clone().into_bytes().into_iter().map(|byte| byte); // unused_must_use
    async { text() }; // unused_must_use
    { fallible() }; // unused_must_use
    (fallible(), text()); // unused_must_use
    if held.is_empty() { fallible() } else { fallible() }; // unused_must_use
    std::future::ready(fallible()).await; // unused_must_use
    held == text(); // unused_must_use
    || text(); // unused_must_use
    Ok(held)
}

#[linear_core::linear]
pub fn after_return(held: String) -> String {
    return held;
    text(); // unreachable_code
}

#[linear_core::linear]
pub fn after_a_diverging_call(held: String) {
    let other = text();
    fatal();
    drop((held, other)); // unreachable_code
}

#[linear_core::linear]
pub fn after_break(held: String) -> String {
    loop {
        let _inner = text();
        break;
        text(); // unreachable_code
    }
    held
}

#[linear_core::linear]
pub fn diverges_quietly(held: Option<String>) -> Result<String, ()> {
    let Some(held) = held else { fatal() };
    let other = match fallible() { Ok(other) => other, Err(()) => return Err(()) };
    if other.is_empty() { fatal(); }
    if held.is_empty() { todo!() } else { return Ok(held) }
}

#[linear_core::linear]
pub fn style(held: String) -> usize {
    let wrapped = (text()); // unused_parens
    drop(&held); // dropping_references
    drop(held.len()); // dropping_copy_types
    old(); // deprecated
    unsafe { text() }; // unused_unsafe
    'idle: for _ in 0..1 { text(); } // unused_labels
    while true { break } // while_true
    if let all = text() { drop(all) } // irrefutable_let_patterns
    match fallible() { _ => {} Ok(_) => {} } // unreachable_patterns
    text();; // redundant_semicolons
    let moved = text();
    moved; // path_statements
    wrapped.len()
}

#[linear_core::linear]
fn never_called(held: String) -> String { held } // dead_code

#[linear_core::linear]
pub fn recurses(held: String) -> String { recurses(held) } // unconditional_recursion

#[linear_core::linear]
pub fn expectations() {
    #[expect(unused_variables)]
    let unused = text();
    #[allow(unused_must_use)]
    fallible();
}

#[linear_core::linear]
pub fn typed_closure(pairs: Vec<(String, String)>) -> Vec<String> {
    pairs.into_iter().map(|(first, _)| -> String { first }).collect()
}
