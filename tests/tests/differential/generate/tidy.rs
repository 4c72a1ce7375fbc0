//! Makes generated source look written by hand.

/// Variables are named `v1` to `v{names}`, and come declared `mut`.
pub fn tidy(mut source: String, names: usize) -> String {
    for name in (1..=names).map(|number| format!("v{number}")) {
        if !source.lines().any(|line| may_change(line, &name)) {
            for at in mentions(&source, &name).into_iter().rev() {
                if source[..at].ends_with("mut ") {
                    source.replace_range(at - "mut ".len()..at, "");
                }
            }
        }
    }
    indent(&source)
}

fn mentions(source: &str, name: &str) -> Vec<usize> {
    let whole = |at: &usize| !source[at + name.len()..].starts_with(|next: char| next.is_ascii_digit());
    source.match_indices(name).map(|(at, _)| at).filter(whole).collect()
}

/// Errs on the side of yes.
fn may_change(line: &str, name: &str) -> bool {
    const CHANGES: &[&str] =
        &[" = ", " += ", ".exec", ".push", ".pop", ".take", ".drain", ".replace", ".clear", ".insert", ".remove"];
    mentions(line, name).into_iter().any(|at| {
        let (before, after) = (&line[..at], &line[at + name.len()..]);
        let changes = after.starts_with("()") || CHANGES.iter().any(|change| after.contains(change));
        before.contains("&mut ") || (changes && !before.ends_with("mut "))
    })
}

fn indent(source: &str) -> String {
    let mut depth = 0;
    let mut indented = String::new();
    for line in source.lines().filter(|line| !line.is_empty()) {
        indented += &format!("{}{line}\n", "    ".repeat(depth - usize::from(line.starts_with('}'))));
        depth = depth + line.matches('{').count() - line.matches('}').count();
    }
    indented
}
