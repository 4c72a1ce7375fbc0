// What each stable method of `Option`, `Result` and `Iterator` does with a linear value. A method that needs `Clone`,
// `Copy` or `Default` of the value itself cannot be called, and is left out.

//# accept option_keeps
#[linear] fn call(full: bool) {
    let one = || full.then(begin);
    let end = |one: Option<Tx>| { one.map(Tx::commit); };
    let mut slot = one();
    (slot.is_some(), slot.is_none(), slot.as_ref().is_some(), slot.as_mut().is_some(), slot.as_slice().len());
    (slot.as_mut_slice().len(), slot.iter().count(), slot.iter_mut().count());
    slot.get_or_insert_with(begin);
    end(slot.replace(begin()));
    end(slot.take_if(|_| full));
    end(slot.take());
    Some(begin()).unwrap().commit();
    Some(begin()).expect("full").commit();
    one().unwrap_or_else(begin).commit();
    end(one().inspect(look));
    one().map_or((), Tx::commit);
    one().map_or_else(|| (), Tx::commit);
    one().ok_or(Fail).map(Tx::commit);
    one().ok_or_else(|| Fail).map(Tx::commit);
    end(one().and_then(Some));
    end(one().or_else(|| Some(begin())));
    one().is_some_and(Tx::commit_ok);
    one().is_none_or(Tx::commit_ok);
    one().into_iter().for_each(consume);
    end(Some(one()).flatten());
    one().map(Ok::<_, Fail>).transpose().map(end);
    let (left, right) = one().map(Tx::split).unzip();
    (end(left), end(right));
    let mut boxed = one().map(Box::new);
    (boxed.as_deref().is_some(), boxed.as_deref_mut().is_some());
    boxed.map(|tx| tx.commit());
}
fn case() { call(flip()) }

//# reject option_loses errors=18
#[linear] fn and() { maybe().and(Some(1)); } //~ may drop
#[linear] fn and_argument() { Some(1).and(maybe()).map(Tx::commit); } //~ unused
#[linear] fn or() { maybe().or(maybe()).map(Tx::commit); } //~ unused
#[linear] fn xor() { maybe().xor(maybe()).map(Tx::commit); } //~ may drop
#[linear] fn filter() { maybe().filter(|_| flip()).map(Tx::commit); } //~ may drop
#[linear] fn zip() { maybe().zip(Some(1)).map(|(tx, _)| tx.commit()); } //~ may drop
#[linear] fn zip_argument() { Some(1).zip(maybe()).map(|(_, tx)| tx.commit()); } //~ unused
#[linear] fn unwrap_or() { maybe().unwrap_or(begin()).commit(); } //~ may drop
#[linear] fn map_or() { Some(1).map_or(begin(), |_| begin()).commit(); } //~ unused
#[linear] fn ok_or() { Some(1).ok_or(begin()).map_err(Tx::commit); } //~ unused
#[linear] fn insert() { let mut slot = maybe(); slot.insert(begin()); slot.map(Tx::commit); } //~ may drop
#[linear] fn get_or_insert() { let mut slot = maybe(); slot.get_or_insert(begin()); slot.map(Tx::commit); } //~ unused
#[linear] fn replace() { let mut slot = maybe(); slot.replace(begin()); slot.map(Tx::commit); } //~ expect_none
#[linear] fn take() { let mut slot = maybe(); slot.take(); } //~ not consumed
#[linear] fn take_if() { let mut slot = maybe(); slot.take_if(|_| flip()).map(Tx::commit); } //~ `slot`
#[linear] fn is_some() { maybe().is_some(); } //~ not consumed
#[linear] fn as_ref() { maybe().as_ref(); } //~ not consumed
#[linear] fn map_to_drop() { maybe().map(drop); } //~ may drop
fn case() {}

//# accept result_keeps
#[linear] fn call(full: bool) {
    let ok = || if full { Ok(begin()) } else { Err(Fail) };
    let err = || if full { Err(begin()) } else { Ok(Fail) };
    let end = |one: Res<Tx>| { one.map(Tx::commit); };
    let mut kept = ok();
    (kept.is_ok(), kept.is_err(), kept.as_ref().is_ok(), kept.as_mut().is_ok(), kept.iter().count(), kept.iter_mut().count());
    end(kept.inspect(look).inspect_err(|_| ()));
    ok().ok().map(Tx::commit);
    err().err().map(Tx::commit);
    ok().is_ok_and(Tx::commit_ok);
    err().is_err_and(Tx::commit_ok);
    ok().map_or((), Tx::commit);
    err().map_or_else(Tx::commit, drop);
    err().map_err(Tx::commit);
    Res::Ok(begin()).unwrap().commit();
    Res::Ok(begin()).expect("full").commit();
    Err::<(), _>(begin()).unwrap_err().commit();
    Err::<(), _>(begin()).expect_err("full").commit();
    ok().unwrap_or_else(|_| begin()).commit();
    err().and(Ok(1)).map_err(Tx::commit);
    end(ok().and_then(Ok));
    end(ok().or_else(Err));
    ok().into_iter().for_each(consume);
    ok().map(Some).transpose().map(end);
    end(ok().map(Ok).flatten());
}
fn case() { call(flip()) }

//# reject result_loses errors=16
fn failed() -> Result<(), Tx> { Err(begin()) }
#[linear] fn ok() { failed().ok(); } //~ may drop
#[linear] fn err() { try_begin().err(); } //~ may drop
#[linear] fn is_ok_and() { failed().is_ok_and(|_| true); } //~ may drop
#[linear] fn is_err_and() { try_begin().is_err_and(|_| true); } //~ may drop
#[linear] fn map_or() { failed().map_or(1, |_| 2); } //~ may drop
#[linear] fn and() { try_begin().and(Ok(1)); } //~ may drop
#[linear] fn and_argument() { work().and(try_begin()).map(Tx::commit); } //~ unused
#[linear] fn or() { failed().or(work()); } //~ may drop
#[linear] fn or_argument() { try_begin().or(try_begin()).map(Tx::commit); } //~ unused
#[linear] fn unwrap_or() { try_begin().unwrap_or(begin()).commit(); } //~ may drop
#[linear] fn unwrap_or_error() { failed().unwrap_or(()); } //~ may drop
#[linear] fn unwrap_or_default() { failed().unwrap_or_default(); } //~ may drop
#[linear] fn into_iter() { failed().into_iter(); } //~ may drop
#[linear] fn is_ok() { try_begin().is_ok(); } //~ not consumed
#[linear] fn map_err_to_drop() { failed().map_err(drop); } //~ may drop
#[linear] fn map_or_else_to_drop() { failed().map_or_else(drop, |_| ()); } //~ may drop
fn case() {}

//# accept iterator_keeps
#[linear] fn call(full: bool) {
    let all = || if full { many() } else { Vec::new() }.into_iter();
    all().map(Tx::step).inspect(look).rev().fuse().chain(all()).peekable().for_each(consume);
    all().enumerate().for_each(|(_, tx)| tx.commit());
    all().filter_map(Some).flat_map(Some).map(Some).flatten().for_each(consume);
    all().collect::<Vec<_>>().into_iter().fold((), |(), tx| tx.commit());
    all().rfold((), |(), tx| tx.commit());
    all().reduce(|a, b| { a.commit(); b }).map(Tx::commit);
    all().map(|tx| u8::from(tx.commit_ok())).sum::<u8>();
    all().map(|tx| u8::from(tx.commit_ok())).product::<u8>();
    all().map(Tx::commit_ok).count();
    all().map(Tx::commit_ok).last();
    let (a, b): (Vec<_>, Vec<_>) = all().partition(|_| full);
    let (c, d): (Vec<_>, Vec<_>) = all().map(Tx::split).unzip();
    [a, b, c, d].into_iter().flatten().for_each(consume);
    let mut rest = many().into_iter().chain(many()).chain(many());
    rest.size_hint();
    rest.next().map(Tx::commit);
    rest.next_back().map(Tx::commit);
    rest.by_ref().take(1).for_each(consume);
    rest.any(Tx::commit_ok);
    rest.position(Tx::commit_ok);
    rest.find_map(Some).map(Tx::commit);
    rest.all(Tx::commit_ok);
    rest.try_for_each(Tx::try_commit);
    rest.try_fold((), |(), tx| tx.try_commit());
    rest.for_each(consume);
}
fn case() { call(flip()) }

//# reject iterator_loses errors=43
use std::cmp::Ordering;
#[linear(inherit)] struct Ranked(Tx);
impl PartialEq for Ranked { fn eq(&self, _: &Self) -> bool { true } }
impl Eq for Ranked {}
impl PartialOrd for Ranked { fn partial_cmp(&self, other: &Self) -> Option<Ordering> { Some(self.cmp(other)) } }
impl Ord for Ranked { fn cmp(&self, _: &Self) -> Ordering { Ordering::Equal } }
fn ranked() -> std::vec::IntoIter<Ranked> { vec![Ranked(begin())].into_iter() }
fn keep<T>(value: T) { std::mem::forget(value) }
#[linear] fn filter() { keep(ranked().filter(|_| flip())); } //~ may drop
#[linear] fn skip() { keep(ranked().skip(1)); } //~ may drop
#[linear] fn skip_while() { keep(ranked().skip_while(|_| flip())); } //~ may drop
#[linear] fn step_by() { keep(ranked().step_by(2)); } //~ may drop
#[linear] fn count() { keep(ranked().count()); } //~ may drop
#[linear] fn last() { keep(ranked().last()); } //~ may drop
#[linear] fn max() { keep(ranked().max()); } //~ may drop
#[linear] fn min() { keep(ranked().min()); } //~ may drop
#[linear] fn max_by() { keep(ranked().max_by(Ord::cmp)); } //~ may drop
#[linear] fn min_by() { keep(ranked().min_by(Ord::cmp)); } //~ may drop
#[linear] fn max_by_key() { keep(ranked().max_by_key(|_| 1)); } //~ may drop
#[linear] fn min_by_key() { keep(ranked().min_by_key(|_| 1)); } //~ may drop
#[linear] fn take() { keep(ranked().take(1)); } //~ stops
#[linear] fn take_while() { keep(ranked().take_while(|_| flip())); } //~ may drop
#[linear] fn map_while() { keep(ranked().map_while(Some)); } //~ stops
#[linear] fn scan() { keep(ranked().scan((), |_, one| Some(one))); } //~ stops
#[linear] fn zip() { keep(ranked().zip(0..1)); } //~ stops
#[linear] fn zip_argument() { keep((0..1).zip(ranked())); } //~ unused
#[linear] fn any() { keep(ranked().any(|one| one.0.commit_ok())); } //~ stops
#[linear] fn all() { keep(ranked().all(|one| one.0.commit_ok())); } //~ stops
#[linear] fn position() { keep(ranked().position(|one| one.0.commit_ok())); } //~ stops
#[linear] fn rposition() { keep(ranked().rposition(|one| one.0.commit_ok())); } //~ stops
#[linear] fn find_map() { keep(ranked().find_map(Some)); } //~ stops
#[linear] fn try_for_each() { keep(ranked().try_for_each(|one| one.0.try_commit())); } //~ stops
#[linear] fn try_fold() { keep(ranked().try_fold((), |(), one| one.0.try_commit())); } //~ stops
#[linear] fn next() { keep(ranked().next()); } //~ not consumed
#[linear] fn nth() { let mut all = ranked(); keep(all.nth(1)); keep(all); } //~ may drop
#[linear] fn nth_back() { let mut all = ranked(); keep(all.nth_back(1)); keep(all); } //~ may drop
#[linear] fn find() { let mut all = ranked(); keep(all.find(|_| flip())); keep(all); } //~ may drop
#[linear] fn rfind() { let mut all = ranked(); keep(all.rfind(|_| flip())); keep(all); } //~ may drop
#[linear] fn is_sorted() { keep(ranked().is_sorted()); } //~ stops
#[linear] fn is_sorted_by() { keep(ranked().is_sorted_by(|_, _| true)); } //~ stops
#[linear] fn is_sorted_by_key() { keep(ranked().is_sorted_by_key(|one| one.0.commit_ok())); } //~ stops
#[linear] fn eq() { keep(ranked().eq(None::<Ranked>)); } //~ not consumed
#[linear] fn ne() { keep(ranked().ne(None::<Ranked>)); } //~ not consumed
#[linear] fn lt() { keep(ranked().lt(None::<Ranked>)); } //~ not consumed
#[linear] fn le() { keep(ranked().le(None::<Ranked>)); } //~ not consumed
#[linear] fn gt() { keep(ranked().gt(None::<Ranked>)); } //~ not consumed
#[linear] fn ge() { keep(ranked().ge(None::<Ranked>)); } //~ not consumed
#[linear] fn cmp() { keep(ranked().cmp(None::<Ranked>)); } //~ not consumed
#[linear] fn partial_cmp() { keep(ranked().partial_cmp(None::<Ranked>)); } //~ not consumed
#[linear] fn chain_argument() { keep(many().into_iter().chain(begin().try_step())); } //~ not consumed
#[linear] fn for_each_drop() { ranked().for_each(drop); } //~ may drop
fn case() {}
