//! Functions that lose a value, end the process, or only wrap their argument.

#[derive(Clone, Copy, PartialEq)]
pub enum Function {
    /// `drop` or `forget`, whose argument is lost in that way. `certain` if the path names `mem`.
    Loses {
        forgets: bool,
        certain: bool,
    },
    /// The result shares or hides the argument.
    Shares,
    Leaks,
    Exits,
    /// The result is ordinary, and no future.
    Plain,
    /// `mem::take`, `mem::replace` or `mem::swap`, or `Option::take`, which is the first of those.
    Exchanges,
    /// The result owns the argument, and so any closure or future in it.
    Wraps,
    /// Starts a future, or runs it to its end.
    Runs,
    /// Sees its future to the end, even if the result is dropped.
    Uncancellable,
    /// The result drops the future that it is given, when the time is up.
    TimesOut,
    /// A method of a std type that may lose a value, called by its path.
    Method,
}

/// Looks up a call by the last two segments of its path.
pub fn lookup(parent: &str, name: &str) -> Option<Function> {
    Some(match (parent, name) {
        ("" | "mem", "drop" | "forget") => Function::Loses { forgets: name == "forget", certain: parent == "mem" },
        ("Rc" | "Arc" | "ManuallyDrop", "new" | "from" | "pin") => Function::Shares,
        // rustc makes a constant of a borrowed call of these, if nothing stands around it.
        ("RawWakerVTable" | "RawWaker" | "RangeInclusive", "new") => Function::Plain,
        ("mem", "take" | "replace" | "swap") | ("Option", "take") => Function::Exchanges,
        ("ptr", "copy" | "copy_nonoverlapping" | "write" | "write_bytes") => Function::Plain,
        ("Box" | "Vec", "leak") => Function::Leaks,
        ("process" | "libc", "exit" | "abort") | (_, "unreachable_unchecked" | "resume_unwind" | "panic_any") => {
            Function::Exits
        }
        ("Box", "new" | "pin") | ("" | "Option", "Some") | ("" | "Result", "Ok" | "Err") => Function::Wraps,
        ("Option" | "Result" | "Iterator" | "Vec" | "VecDeque" | "HashMap" | "BTreeMap" | "Pin", _)
            if !super::methods::drops(name).is_empty() =>
        {
            Function::Method
        }
        (_, "uncancellable") => Function::Uncancellable,
        (_, "timeout" | "timeout_at") => Function::TimesOut,
        (_, "block_on") => Function::Runs,
        _ if name.starts_with("spawn") => Function::Runs,
        _ => return None,
    })
}

/// Whether this is a constructor or the like of std's, which is not asked whether it returns a future.
#[rustfmt::skip]
pub fn is_synchronous(parent: &str, name: &str) -> bool {
    is_routine(name) && matches!(
        parent,
        "Vec" | "VecDeque" | "HashMap" | "HashSet" | "BTreeMap" | "BTreeSet" | "String" | "PathBuf" | "Path" | "Box"
        | "Cell" | "RefCell" | "Mutex" | "RwLock" | "Cursor" | "Duration" | "Default" | "From" | "Into" | "mem" | "cmp"
        | "Rc" | "Arc" | "Pin" | "char" | "u16" | "u32" | "u64" | "u128" | "usize" | "i16" | "i32" | "i64" | "i128"
        | "f32" | "f64"
    )
}

/// Names whose calls are taken to return, and not to make a future of their receiver, so that neither is asked.
#[rustfmt::skip]
pub fn is_routine(name: &str) -> bool {
    matches!(
        name,
        "new" | "default" | "from" | "with_capacity" | "clone" | "to_owned" | "to_string" | "to_vec" | "len"
        | "is_empty" | "push" | "push_back" | "push_front" | "push_str" | "insert" | "extend" | "swap" | "replace"
        | "fmt" | "unwrap" | "expect" | "collect" | "iter" | "iter_mut" | "into_iter" | "into" | "as_ref" | "as_mut"
        | "as_str" | "min" | "max" | "cmp" | "contains" | "map" | "map_err"
    )
}
