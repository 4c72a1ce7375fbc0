use linear_core::{linear, linear_fn};

#[linear(fallback = rollback)]
pub struct Tx {
    id: u32,
    log: Vec<String>,
}

#[linear]
impl Tx {
    pub fn execute(&mut self, sql: &str) -> Result<usize, String> {
        self.log.push(sql.to_string());
        Ok(self.log.len())
    }

    pub fn commit(self) -> Vec<String> {
        // consuming
        self.log
    }

    pub fn rollback(self) {
        let Self { id, log } = self;
        drop((id, log));
    }
}

#[linear]
pub fn transfer(mut tx: Tx, text: String, next: Option<&u8>) -> Result<bool, String> {
    let rows = tx.execute(text.trim())?;
    // function
    let is_dot = next == Some(&b'.');
    Ok(tx.commit().len() == rows && is_dot)
}

#[linear]
pub mod nested {
    pub fn shout(words: String) -> String {
        // module
        words.trim().to_uppercase()
    }
}

linear_fn! {
    pub fn finish(held: Tx) -> usize {
        let lines = held.commit();
        lines.iter().map(|line| line.len()).sum()
    }
}
