// Closures in each of the forms that the checker rewrites or copies.

fn text() -> String { String::new() }

#[linear_core::linear]
pub fn closures(names: Vec<String>, mut last: String) -> Result<usize, String> {
    assert!(names.iter().all(|name| name.to_string().trim().is_empty()));
    debug_assert!(text().split('a').all(|part| { part.to_string().is_empty() }));
    let _typed = |(first, _): (String, String)| -> usize { first.len() };
    let _branches = |found: Box<String>| if *found == text() { 1 } else { text().len() };
    let _assigns = |all: Vec<String>| last = all.concat();
    let count = names.iter().map(|name| name.len()).enumerate().map(|(_, length)| length + 1).sum::<usize>();
    text().parse::<usize>().map_err(|_| text()).map(|number| text().len() + number + count)
}
