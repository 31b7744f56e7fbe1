//! Why a command stops early, worded for its user.

use std::fmt::Display;
use std::io;

pub type Result<T> = std::result::Result<T, Failure>;

pub enum Failure {
    /// Whoever reads the output has seen enough, as `head` does.
    ClosedPipe,
    Message(String),
}

impl Failure {
    pub fn new(message: impl Display) -> Self {
        Self::Message(message.to_string())
    }

    /// The problems of a library error, each on a line that names the file.
    pub fn of(file: impl Display, error: &unsaid::Error) -> Self {
        const SHOWN: usize = 20;

        let problems = error.problems();
        let mut lines: Vec<_> =
            problems.iter().take(SHOWN).map(|p| format!("{file}: {p}")).collect();
        if problems.len() > SHOWN {
            lines.push(format!("and {} more", problems.len() - SHOWN));
        }
        Self::Message(lines.join("\nerror: "))
    }

    pub fn reading(file: impl Display, error: &io::Error) -> Self {
        Self::new(format_args!("cannot read {file}: {error}"))
    }

    pub fn writing(file: impl Display, error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::new(format_args!("cannot write {file}: {error}")),
        }
    }

    /// Adds the flag or command that would help.
    pub fn hint(self, hint: impl Display) -> Self {
        match self {
            Self::Message(message) => Self::Message(format!("{message}\nhint: {hint}")),
            closed => closed,
        }
    }

    /// Adds a hint that helps with one kind of error only.
    pub fn hint_for(self, error: &unsaid::Error, kind: unsaid::ErrorKind, hint: &str) -> Self {
        if error.kind() == kind { self.hint(hint) } else { self }
    }
}
