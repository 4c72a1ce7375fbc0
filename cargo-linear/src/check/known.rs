//! The types that are linear with no word from the user.

use std::ops::Range;

use crate::settings::{AdoptedType, NOT_LOOKED_UP};

/// A major and a minor version.
type Version = (u64, u64);

pub struct Row {
    /// From the crate's name on, with the type's generic parameters as it declares them.
    path: &'static str,
    /// The versions whose source this row agrees with. Ignored for std.
    versions: Range<Version>,
    /// Without one of these features, the crate does not have the type.
    features: &'static [&'static str],
    consumed_by: &'static [&'static str],
    finished_by: &'static [&'static str],
    /// The trait that has some of those methods.
    traits: &'static [&'static str],
    /// Its drop does the finisher's work and loses only the error, so over memory it loses nothing.
    finishes_on_drop: bool,
    /// Completes "dropping it ..". A row with none only passes on the linearity of its `T`.
    loses: &'static str,
}

const ROW: Row = Row {
    path: "",
    versions: (1, 0)..(2, 0),
    features: &[],
    consumed_by: &[],
    finished_by: &[],
    traits: &[],
    finishes_on_drop: false,
    loses: "",
};
const CHANNEL: Row = Row { features: &["sync"], ..ROW };
const TRANSACTION: Row =
    Row { consumed_by: &["commit", "rollback"], loses: "rolls back all that it has written, without a word", ..ROW };
const FLATE2: Row = Row {
    consumed_by: &["finish", "flush_finish"],
    finished_by: &["try_finish"],
    finishes_on_drop: true,
    loses: "writes the end of the stream and ignores any error, so the output may be cut short",
    ..ROW
};
const ZIP: Row = Row {
    path: "zip::ZipWriter<W: std::io::Write + std::io::Seek>",
    finishes_on_drop: true,
    loses: "writes the central directory and only prints an error, so the archive may be unreadable",
    ..ROW
};

pub const TABLE: &[Row] = &[
    Row {
        path: "std::io::BufWriter<W: std::io::Write>",
        consumed_by: &["flush", "into_inner", "into_parts"],
        traits: &["std::io::Write"],
        finishes_on_drop: true,
        loses: "writes what is buffered and ignores any error, so the output may be cut short",
        ..ROW
    },
    Row {
        path: "std::process::Child",
        // The last is the crate `wait-timeout`'s.
        finished_by: &["wait", "try_wait", "wait_with_output", "wait_timeout"],
        loses: "loses the exit status, and on Unix leaves a zombie process until this one ends",
        ..ROW
    },
    Row {
        path: "tokio::io::BufWriter<W: tokio::io::AsyncWrite + Unpin>",
        features: &["io-util"],
        consumed_by: &["flush", "into_inner"],
        finished_by: &["shutdown"],
        traits: &["tokio::io::AsyncWriteExt"],
        loses: "throws away what is buffered",
        ..ROW
    },
    Row { path: "tokio::sync::mpsc::error::SendError<T>", ..CHANNEL },
    Row { path: "tokio::sync::mpsc::error::TrySendError<T>", ..CHANNEL },
    Row { path: "tokio::sync::mpsc::error::SendTimeoutError<T>", features: &["sync", "time"], ..ROW },
    Row { path: "tokio::sync::broadcast::error::SendError<T>", ..CHANNEL },
    Row { path: "tokio::sync::watch::error::SendError<T>", ..CHANNEL },
    Row { path: "tokio::task::JoinHandle<T>", features: &["rt"], ..ROW },
    Row {
        path: "rusqlite::Transaction<'c>",
        versions: (0, 20)..(0, 45),
        consumed_by: &["commit", "rollback", "finish"],
        // Whoever chooses what the drop does has not forgotten it.
        finished_by: &["set_drop_behavior"],
        ..TRANSACTION
    },
    Row { path: "sqlx::Transaction<'c, DB: sqlx::Database>", versions: (0, 5)..(0, 10), ..TRANSACTION },
    Row { path: "postgres::Transaction<'a>", versions: (0, 19)..(0, 20), ..TRANSACTION },
    Row { path: "tokio_postgres::Transaction<'a>", versions: (0, 7)..(0, 8), ..TRANSACTION },
    Row { path: "redb::WriteTransaction", versions: (2, 0)..(6, 0), consumed_by: &["commit", "abort"], ..TRANSACTION },
    Row { path: "flate2::write::GzEncoder<W: std::io::Write>", consumed_by: &["finish"], ..FLATE2 },
    Row { path: "flate2::write::ZlibEncoder<W: std::io::Write>", ..FLATE2 },
    Row { path: "flate2::write::DeflateEncoder<W: std::io::Write>", ..FLATE2 },
    Row {
        path: "zstd::stream::write::Encoder<'a, W: std::io::Write>",
        versions: (0, 11)..(0, 15),
        consumed_by: &["finish", "try_finish", "auto_finish", "on_finish"],
        finished_by: &["do_finish"],
        loses: "never writes the end of the frame, so the output cannot be decoded in full",
        ..ROW
    },
    Row {
        path: "lz4_flex::frame::FrameEncoder<W: std::io::Write>",
        versions: (0, 11)..(0, 15),
        features: &["frame"],
        consumed_by: &["finish", "auto_finish", "into_inner"],
        finished_by: &["try_finish"],
        loses: "throws away what is buffered, and never writes the end of the frame",
        ..ROW
    },
    Row { versions: (0, 5)..(0, 7), finished_by: &["finish"], ..ZIP },
    Row { versions: (2, 0)..(10, 0), consumed_by: &["finish", "finish_into_readable", "set_auto_large_file"], ..ZIP },
    Row {
        path: "tar::Builder<W: std::io::Write>",
        versions: (0, 4)..(0, 5),
        consumed_by: &["into_inner"],
        finished_by: &["finish"],
        finishes_on_drop: true,
        loses: "writes the end of the archive and ignores any error, so the archive may be cut short",
        ..ROW
    },
    Row {
        path: "csv::Writer<W: std::io::Write>",
        consumed_by: &["flush", "into_inner"],
        finishes_on_drop: true,
        loses: "writes the buffered records and ignores any error, so the output may be cut short",
        ..ROW
    },
];

impl Row {
    pub fn crate_name(&self) -> &'static str {
        self.path.split("::").next().unwrap_or_default()
    }

    pub fn knows(&self, version: Version) -> bool {
        self.versions.contains(&version)
    }

    pub fn exists_with(&self, features: &[String]) -> bool {
        self.features.iter().all(|needed| features.iter().any(|feature| feature == needed))
    }

    /// These types have a `Drop` that is meant for failure, so an error or a cancellation may run it.
    pub fn adopted(&self) -> AdoptedType {
        let owned = |names: &[&str]| names.iter().map(|&name| name.to_owned()).collect();
        // Every version has the usual finisher, and not every version has the others.
        let usual = self.consumed_by.iter().chain(self.finished_by).next();
        let listed = |names: &[&str]| {
            let suffix = |name| if Some(name) == usual { "" } else { NOT_LOOKED_UP };
            names.iter().map(|name| format!("{name}{}", suffix(name))).collect()
        };
        let is_container = self.loses.is_empty();
        AdoptedType {
            path: self.path.to_owned(),
            consumed_by: listed(self.consumed_by),
            finished_by: listed(self.finished_by),
            traits: owned(self.traits),
            allow: owned(if is_container { &[] } else { &["error", "cancel"] }),
            inherit: owned(if is_container { &["T"] } else { &[] }),
            loses: (!is_container).then(|| self.loses.to_owned()),
            finishes_on_drop: self.finishes_on_drop,
        }
    }
}
