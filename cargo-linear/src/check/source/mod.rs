//! Reads source files, as far as that goes with no compiler.
//!
//! Items are found among tokens, and not by parsing the file. So those inside `cfg_if!` or a `macro_rules!`
//! are found too, and syntax that syn does not know costs one function, not all of them.

mod cfg;
mod headers;
mod items;
mod macros;
mod scan;
mod tokens;
mod ty;
mod writers;

pub use self::cfg::Cfg;
pub use self::items::{Block, Definition, DefinitionKind, Exit, Function, Items, Passing, Site};
pub use self::scan::scan;
pub use self::tokens::walk;
pub use self::ty::Ty;
