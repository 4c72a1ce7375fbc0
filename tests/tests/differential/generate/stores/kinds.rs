//! The types of store, and what can be written about each. See `Generator::about` for `$`, `@` and `#`.

pub struct Kind {
    pub ty: &'static str,
    /// A value that is not empty.
    pub full: &'static str,
    /// Statements after which it is empty.
    pub empties: &'static [&'static str],
    /// Statements that look like those, lose nothing, and may leave something in it.
    pub thins: &'static [&'static str],
    /// Calls that may put something in it, and lose nothing.
    pub fills: &'static [&'static str],
    /// Statements that fill it, and lose something unless it was empty.
    pub displaces: &'static [&'static str],
    /// Statements that cannot change whether it is empty.
    pub reads: &'static [&'static str],
    /// Conditions that hold only if it is empty.
    pub if_empty: &'static [&'static str],
    /// Conditions that fail only if it is empty.
    pub unless_empty: &'static [&'static str],
    /// A pattern that matches only if it is empty, and one that fails only then.
    pub patterns: Option<(&'static str, &'static str)>,
    /// An expression that gives its next element, and a statement that puts `x` back.
    pub queue: Option<(&'static str, &'static str)>,
}

pub const KINDS: &[&Kind] =
    &[&OPTION, &OPTION, &OPTION, &STATE, &STATE, &RESULT, &VEC, &VEC, &DEQUE, &TREE, &TABLE, &ITERATOR];

const OPTION: Kind = Kind {
    ty: "Option<Tx>",
    full: "Some(begin())",
    empties: &[
        "end(@.take());",
        "@.take().map(Tx::commit);",
        "if let Some(x) = @.take() { x.commit() }",
        "match @.take() { Some(x) => x.commit(), None => {} }",
        "end(std::mem::take(&mut $));",
        "end(std::mem::replace(&mut $, None));",
    ],
    thins: &[
        "end(@.take_if(|_| flip()));",
        "end(@.replace(begin()));",
        "if let Some(x) = @.take() { $ = Some(x.step()); }",
        "$ = @.take().map(Tx::step);",
        "$ = vary(std::mem::take(&mut $));",
        "if flip() && let Some(x) = @.take() { x.commit() }",
    ],
    fills: &["@.get_or_insert_with(begin)", "end(@.replace(begin()))"],
    displaces: &["@.insert(begin());", "@.replace(begin());"],
    reads: &["@.is_some();", "@.as_ref().map(Tx::peek);", "if let Some(x) = &$ { look(x) }"],
    if_empty: &["@.is_none()", "!@.is_some()"],
    unless_empty: &["@.is_some()", "!@.is_none()"],
    patterns: Some(("None", "Some(_)")),
    queue: None,
};

const STATE: Kind = Kind {
    ty: "State",
    full: "State::Open(begin())",
    empties: &[
        "end(std::mem::replace(&mut $, State::Idle));",
        "if let State::Open(x) = std::mem::replace(&mut $, State::Done) { x.commit() }",
    ],
    thins: &[
        "$ = vary(std::mem::replace(&mut $, State::Done));",
        "$ = match std::mem::replace(&mut $, State::Done) { State::Open(x) => State::Open(x.step()), _ => State::Idle };",
    ],
    fills: &["end(std::mem::replace(&mut $, #))"],
    displaces: &[],
    reads: &["if let State::Open(x) = &$ { look(x) }"],
    if_empty: &["matches!($, State::Idle | State::Done)"],
    unless_empty: &["!matches!($, State::Done)"],
    patterns: Some(("State::Idle", "State::Open(_)")),
    queue: None,
};

const RESULT: Kind = Kind {
    ty: "Res<Tx>",
    full: "Ok(begin())",
    empties: &["end(std::mem::replace(&mut $, Err(Fail)));"],
    thins: &["$ = vary(std::mem::replace(&mut $, Err(Fail)));"],
    fills: &["end(std::mem::replace(&mut $, #))"],
    displaces: &[],
    reads: &["@.is_ok();"],
    if_empty: &["@.is_err()", "!@.is_ok()"],
    unless_empty: &["@.is_ok()", "!@.is_err()"],
    patterns: Some(("Err(_)", "Ok(_)")),
    queue: None,
};

const VEC: Kind = Kind {
    ty: "Vec<Tx>",
    full: "vec![begin()]",
    empties: &[
        "@.drain(..).for_each(end);",
        "for x in @.drain(..) { x.commit() }",
        "end(std::mem::take(&mut $));",
        "while let Some(x) = @.pop() { x.commit() }",
        "while !@.is_empty() { end(@.pop()) }",
        "{ let mut x = Vec::new(); x.append(&mut $); end(x) }",
    ],
    thins: &[
        "if let Some(x) = @.pop() { x.commit() }",
        "@.drain(..@.len() / 2).for_each(end);",
        "end(@.split_off(@.len() / 2));",
        "while let Some(x) = @.pop() { x.commit(); if flip() { break } }",
        "while let Some(x) = @.pop_if(|_| flip()) { x.commit() }",
        "while flip() && let Some(x) = @.pop() { x.commit() }",
        "{ let mut x = fresh(); @.append(&mut x); end(x) }",
    ],
    fills: &["@.push(begin())", "@.insert(0, begin())", "@.extend(fresh::<Option<Tx>>())"],
    displaces: &[],
    reads: &["@.len();", "for x in @.iter() { look(x) }"],
    if_empty: &["@.is_empty()"],
    unless_empty: &["!@.is_empty()"],
    patterns: None,
    queue: Some(("@.pop()", "@.push(x)")),
};

const DEQUE: Kind = Kind {
    ty: "VecDeque<Tx>",
    full: "VecDeque::from([begin()])",
    empties: &[
        "@.drain(..).for_each(end);",
        "end(std::mem::take(&mut $));",
        "while let Some(x) = @.pop_back() { x.commit() }",
        "{ let mut x = VecDeque::new(); x.append(&mut $); end(x) }",
    ],
    thins: &["end(@.pop_front());", "@.drain(@.len() / 2..).for_each(end);"],
    fills: &["@.push_back(begin())", "@.push_front(begin())"],
    reads: &["@.len();", "@.front();"],
    queue: Some(("@.pop_front()", "@.push_back(x)")),
    ..VEC
};

// A map that is not empty always has the key 0, so that to insert it always displaces a value.
const TREE: Kind = Kind {
    ty: "BTreeMap<u32, Tx>",
    full: "BTreeMap::from([(0, begin())])",
    empties: &[
        "end(std::mem::take(&mut $));",
        "while let Some((_, x)) = @.pop_first() { x.commit() }",
        "{ let mut x = BTreeMap::new(); x.append(&mut $); end(x) }",
    ],
    thins: &["end(@.remove(&1));", "end(@.pop_last());"],
    fills: &["end(@.insert(0, begin()))", "@.entry(0).or_insert_with(begin)"],
    displaces: &["@.insert(0, begin());"],
    reads: &["@.len();", "@.contains_key(&0);"],
    queue: None,
    ..VEC
};

const TABLE: Kind = Kind {
    ty: "HashMap<u32, Tx>",
    full: "HashMap::from_iter([(0, begin())])",
    empties: &["end(std::mem::take(&mut $));", "for (_, x) in @.drain() { x.commit() }"],
    thins: &["end(@.remove(&1));", "while let Some(x) = @.remove(&1) { x.commit() }"],
    ..TREE
};

const ITERATOR: Kind = Kind {
    ty: "std::vec::IntoIter<Tx>",
    full: "vec![begin()].into_iter()",
    empties: &["while let Some(x) = @.next() { x.commit() }", "end(std::mem::take(&mut $));"],
    thins: &["end(@.next());"],
    fills: &["end(std::mem::replace(&mut $, #))"],
    displaces: &[],
    reads: &["@.len();"],
    if_empty: &[],
    unless_empty: &[],
    patterns: None,
    queue: Some(("@.next()", "x.step().commit()")),
};

/// Blocks about a store that only seems to be followed: each as far as `%`, its right end, and a wrong one.
pub const LOOKALIKES: &[(&str, &str, &str)] = &[
    ("let x = RefCell::new(fresh::<Option<Tx>>()); end(x.take()); stock(&x); %", "end(x.into_inner());", ""),
    (
        "let x = RefCell::new(fresh::<Option<Tx>>()); let y = &x; end(x.borrow_mut().take()); stock(y); % end(x.into_inner());",
        "end(x.borrow_mut().replace(begin()));",
        "*x.borrow_mut() = Some(begin());",
    ),
    ("let mut x = fresh::<Two>(); end(x.take()); %", "end(x);", ""),
    ("let mut x = fresh::<Two>(); while let Some(y) = x.pop() { y.commit() } %", "end(x);", ""),
    ("let x = fresh::<Two>(); if !x.is_empty() { end(x) } else { % }", "end(x)", ""),
    ("let mut x = fresh::<Option<Tx>>(); end(x.take()); let x = fresh::<Option<Tx>>(); %", "end(x);", ""),
    (
        "let mut x = fresh::<[Option<Tx>; 2]>(); end(x[usize::from(flip())].take()); % end(x);",
        "end(x[0].replace(begin()));",
        "x[0] = Some(begin());",
    ),
    (
        "let (mut x, mut y) = fresh::<(Option<Tx>, Option<Tx>)>(); let mut r = &mut x; end(r.take()); r = &mut y; % end((x, y));",
        "end(r.take()); *r = Some(begin());",
        "*r = Some(begin());",
    ),
];
