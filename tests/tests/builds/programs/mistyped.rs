// Ordinary mistakes, each in a value that the checker asks about.

fn text() -> String { String::new() }
fn two(_: u8, _: String) -> String { text() }

#[linear_core::linear]
pub fn in_an_arm(slot: Option<String>, number: u8) {
    match (slot, number) {
        (Some(found), 0) => found.into_bytes(),
        _ => {}
    }
}

#[linear_core::linear]
pub async fn in_operands(mut slot: Option<String>) -> Result<u8, ()> {
    for _ in text().len() {}
    text().trim().len()?;
    text().len().await;
    two(text(), text()).len();
    let (_first, _) = text().trim();
    slot = text();
    Ok(if slot.is_some() { text() } else { drop(slot); 1 })
}
