//! A sorted map and set, each a plain `Vec`.
//!
//! Every user compiles this crate, and each use of `BTreeMap` or of `sort` with a new type adds about a
//! hundredth to that. These tables are small, or filled nearly in order, so inserting stays cheap.

use std::borrow::Borrow;
use std::cmp::Ordering;

#[derive(Clone, PartialEq)]
pub struct Map<K, V>(Vec<(K, V)>);

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

/// Where `compare` finds a match among `length` sorted entries, or else where one would go.
fn search(length: usize, compare: &dyn Fn(usize) -> Ordering) -> Result<usize, usize> {
    let (mut low, mut high) = (0, length);
    while low < high {
        let middle = (low + high) / 2;
        match compare(middle) {
            Ordering::Less => low = middle + 1,
            Ordering::Equal => return Ok(middle),
            Ordering::Greater => high = middle,
        }
    }
    Err(low)
}

impl<K: Ord, V> Map<K, V> {
    pub fn of(key: K, value: V) -> Self {
        Self(vec![(key, value)])
    }

    fn find<Q: Ord + ?Sized>(&self, key: &Q) -> Result<usize, usize>
    where
        K: Borrow<Q>,
    {
        let entries = self.0.as_slice();
        search(entries.len(), &|index| entries[index].0.borrow().cmp(key))
    }

    pub fn get<Q: Ord + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        let Ok(index) = self.find(key) else { return None };
        Some(&self.0.as_slice()[index].1)
    }

    pub fn get_mut(&mut self, key: &K) -> Option<&mut V> {
        let Ok(index) = self.find(key) else { return None };
        Some(&mut self.0.as_mut_slice()[index].1)
    }

    pub fn has(&self, key: &K) -> bool {
        self.find(key).is_ok()
    }

    /// The value at `key`, which becomes `new` if there is none.
    pub fn or(&mut self, key: K, new: V) -> &mut V {
        let index = match self.find(&key) {
            Ok(index) => index,
            Err(index) => {
                self.0.insert(index, (key, new));
                index
            }
        };
        &mut self.0.as_mut_slice()[index].1
    }

    pub fn insert(&mut self, key: K, value: V) {
        match self.find(&key) {
            Ok(index) => self.0.as_mut_slice()[index].1 = value,
            Err(index) => self.0.insert(index, (key, value)),
        }
    }

    /// Takes the value out. Its entry stays, as closing the gap would take longer.
    pub fn take(&mut self, key: &K) -> V
    where
        V: Default,
    {
        match self.get_mut(key) {
            Some(value) => std::mem::take(value),
            None => V::default(),
        }
    }

    /// The keys that either map has.
    pub fn keys_with<'a>(&'a self, other: &'a Self) -> Vec<&'a K> {
        let mut keys = Set::default();
        for map in [self, other] {
            for (key, _) in &map.0 {
                keys.insert(key);
            }
        }
        keys.0
    }

    /// The entries, in order. Keys must not be changed through them.
    pub fn entries_mut(&mut self) -> &mut [(K, V)] {
        &mut self.0
    }

    pub fn into_values(self) -> Vec<V> {
        let mut values = Vec::new();
        for (_, value) in self.0 {
            values.push(value);
        }
        values
    }
}

impl<K, V> std::ops::Deref for Map<K, V> {
    type Target = [(K, V)];

    fn deref(&self) -> &[(K, V)] {
        &self.0
    }
}

#[derive(Clone)]
pub struct Set<T>(Vec<T>);

impl<T> Default for Set<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Ord> Set<T> {
    fn find(&self, item: &T) -> Result<usize, usize> {
        let items = self.0.as_slice();
        search(items.len(), &|index| items[index].cmp(item))
    }

    pub fn has(&self, item: &T) -> bool {
        self.find(item).is_ok()
    }

    /// Says whether the item is new.
    pub fn insert(&mut self, item: T) -> bool {
        let Err(index) = self.find(&item) else { return false };
        self.0.insert(index, item);
        true
    }
}

impl<T> std::ops::Deref for Set<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

#[cfg(test)]
mod tests {
    use super::{Map, Set};

    #[test]
    fn entries_stay_sorted_and_single() {
        let (mut map, mut set) = (Map::default(), Set::default());
        for key in [3, 1, 2, 3, 0, 1] {
            *map.or(key, 0) += 1;
            set.insert(key);
        }
        assert_eq!(*map, [(0, 1), (1, 2), (2, 1), (3, 2)]);
        assert_eq!(*set, [0, 1, 2, 3]);
        assert_eq!((map.take(&3), map.get(&3), map.get(&4)), (2, Some(&0), None));
    }
}
