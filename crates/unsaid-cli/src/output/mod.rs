//! Where a result goes: to a stream, in the place of a file, or nowhere.

mod draft;
#[cfg(unix)]
mod metadata;
#[cfg(windows)]
mod windows;

use std::fs::{self, File};
use std::io::{self, IsTerminal, Read, Seek, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;

use self::draft::Target;
use crate::failure::{Failure, Result};
use crate::lock::Lock;

pub struct Output {
    name: String,
    sink: Sink,
    /// The old content, for as long as the result is the same. Until then, the sink gets nothing.
    same: Option<Same>,
    /// Set once a write has failed, since the library's error does not say which side did.
    failure: Option<Failure>,
}

enum Sink {
    /// Standard output, a pipe or a device: nothing that could be replaced.
    Stream {
        stream: Box<dyn Write + Send>,
        terminal: bool,
    },
    File(Box<Target>),
    Nowhere,
}

struct Same {
    old: File,
    length: u64,
    buffer: Vec<u8>,
}

impl Same {
    fn goes_on_with(&mut self, bytes: &[u8]) -> io::Result<bool> {
        self.buffer.clear();
        (&self.old).take(bytes.len().max(1) as u64).read_to_end(&mut self.buffer)?;
        let is_same = self.buffer == bytes;
        self.length += if is_same { bytes.len() as u64 } else { 0 };
        Ok(is_same)
    }
}

impl Output {
    fn new(name: impl ToString, sink: Sink, old: Option<File>) -> Self {
        let same = old.map(|old| Same { old, length: 0, buffer: Vec::new() });
        Self { name: name.to_string(), sink, same, failure: None }
    }

    pub fn stdout() -> Self {
        let sink =
            Sink::Stream { stream: unbuffered_stdout(), terminal: io::stdout().is_terminal() };
        Self::new("standard output", sink, None)
    }

    /// Only compares the result with `old`.
    pub fn check(old: Option<File>) -> Self {
        Self::new("the result", Sink::Nowhere, old)
    }

    pub fn appended(path: &Path) -> Result<Self> {
        let file = File::options()
            .append(true)
            .open(path)
            .map_err(|error| Failure::writing(path.display(), &error))?;
        Ok(Self::new(
            path.display(),
            Sink::Stream { terminal: file.is_terminal(), stream: Box::new(file) },
            None,
        ))
    }

    /// If the result is the same as `old`, the file is left alone.
    pub fn to(
        path: &Path,
        old: Option<File>,
        lock: Option<Lock>,
        writes_through: bool,
    ) -> Result<Self> {
        let open = || match fs::metadata(path) {
            Ok(metadata) if !metadata.is_file() => {
                let file = File::options().write(true).open(path)?;
                Ok(Sink::Stream { terminal: file.is_terminal(), stream: Box::new(file) })
            }
            Err(error) if error.kind() != io::ErrorKind::NotFound => Err(error),
            metadata => {
                let path = links(path).last().unwrap_or_default();
                let mut target = Target::new(path, metadata.ok(), lock, writes_through);
                if old.is_none() {
                    target.draft()?;
                }
                Ok(Sink::File(Box::new(target)))
            }
        };
        let sink = open().map_err(|error| Failure::writing(path.display(), &error))?;
        Ok(Self::new(path.display(), sink, old))
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self.sink, Sink::Stream { terminal: true, .. })
    }

    /// Why writing failed, if it did.
    pub fn failure(&mut self) -> Option<Failure> {
        self.failure.take()
    }

    pub fn print(mut self, bytes: &[u8]) -> Result<()> {
        self.write_all(bytes).map_err(|error| Failure::writing(&self.name, &error))?;
        self.commit().map(drop)
    }

    /// Ends the output, and says whether it differs from the old content, if there is one.
    pub fn commit(mut self) -> Result<bool> {
        let done = self.is_still_same(&[]).and_then(|is_same| match self.sink {
            _ if is_same => Ok(false),
            Sink::Stream { mut stream, .. } => stream.flush().map(|()| true),
            Sink::File(target) => target.commit().map(|()| true),
            Sink::Nowhere => Ok(true),
        });
        done.map_err(|error| Failure::writing(self.name, &error))
    }

    /// No bytes stand for the end. At the first difference, the sink gets all that came before.
    fn is_still_same(&mut self, bytes: &[u8]) -> io::Result<bool> {
        let Some(same) = &mut self.same else { return Ok(false) };
        if same.goes_on_with(bytes)? {
            return Ok(true);
        }
        if let (Some(mut same), Sink::File(target)) = (self.same.take(), &mut self.sink) {
            same.old.rewind()?;
            io::copy(&mut same.old.take(same.length), target.draft()?)?;
        }
        Ok(false)
    }

    fn write_some(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if bytes.is_empty() || self.is_still_same(bytes)? {
            return Ok(bytes.len());
        }
        match &mut self.sink {
            Sink::Stream { stream, .. } => stream.write(bytes),
            Sink::File(target) => target.draft()?.write(bytes),
            Sink::Nowhere => Ok(bytes.len()),
        }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_some(bytes).inspect_err(|error| {
            if error.kind() != io::ErrorKind::Interrupted {
                self.failure = Some(Failure::writing(&self.name, error));
            }
        })
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Whether `path` is `-`, or leads to the file that the shell has opened as standard output, as
/// `/dev/stdout` does. Replacing that file would lose what `>>` was to append to.
pub fn names_stdout(path: &Path) -> bool {
    let is_stdout = |file| Handle::stdout().is_ok_and(|stdout| stdout == file);
    path == Path::new("-") || (path.is_file() && Handle::from_path(path).is_ok_and(is_stdout))
}

/// Whether `path` stands for a file that the shell has opened, as `/dev/fd/3` and `/dev/stderr` do.
pub fn names_descriptor(path: &Path) -> bool {
    let is_of_descriptors = |folder: PathBuf| {
        folder.ends_with("fd") && (folder.starts_with("/proc") || folder.starts_with("/dev"))
    };
    links(path).any(|link| folder_of(&link).canonicalize().is_ok_and(is_of_descriptors))
}

/// The path, and each one that a symbolic link leads to from there.
pub fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    const MOST: usize = 64;

    let next = |link: &PathBuf| fs::read_link(link).ok().map(|next| folder_of(link).join(next));
    std::iter::successors(Some(path.to_owned()), next).take(MOST)
}

/// `Stdout` searches all that it writes for line ends, and splits each write at the last one.
fn unbuffered_stdout() -> Box<dyn Write + Send> {
    #[cfg(unix)]
    if let Ok(descriptor) = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned() {
        return Box::new(File::from(descriptor));
    }
    Box::new(io::stdout())
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
