//! Support for this package's tests.
