//! Marks text that only one of a program's two copies has.

/// Text for the copy that is run.
pub fn counted_only(text: &str) -> String {
    format!("«{text}»")
}

/// Text for the copy that is checked.
pub fn checked_only(text: &str) -> String {
    format!("‹{text}›")
}

/// The copy for the checker, and the copy that is run.
pub fn split(source: &str) -> [String; 2] {
    [without(source, ['«', '»']).replace(['‹', '›'], ""), without(source, ['‹', '›']).replace(['«', '»'], "")]
}

fn without(source: &str, marks: [char; 2]) -> String {
    source.split(marks).step_by(2).collect()
}
