//! Standard output, or a file that is replaced atomically.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use tempfile::TempPath;

use crate::failure::{Failure, Result};
use crate::signals;

pub struct Output {
    name: String,
    sink: Sink,
    /// Set once a write has failed, since the library's error does not say which side did.
    failure: Option<Failure>,
}

enum Sink {
    /// Standard output, a pipe or a device: nothing that could be replaced.
    Stream { stream: Box<dyn Write + Send>, terminal: bool },
    /// A temporary file beside the target. Dropping it removes it.
    Draft { file: File, path: TempPath, target: PathBuf },
}

impl Output {
    pub fn stdout() -> Self {
        Self {
            name: "standard output".into(),
            sink: Sink::Stream {
                stream: unbuffered_stdout(),
                terminal: io::stdout().is_terminal(),
            },
            failure: None,
        }
    }

    pub fn to(path: &Path) -> Result<Self> {
        let sink = open(path).map_err(|error| Failure::writing(path.display(), &error))?;
        Ok(Self { name: path.display().to_string(), sink, failure: None })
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
        self.commit()
    }

    /// Makes the result durable, and only then gives it the target's name.
    pub fn commit(self) -> Result<()> {
        let done = match self.sink {
            Sink::Stream { mut stream, .. } => stream.flush(),
            Sink::Draft { file, path, target } => file.sync_all().and_then(|()| {
                drop(file);
                path.persist(&target)?;
                // Not every system can sync a folder, and the file is replaced by now.
                let _ = File::open(folder_of(&target)).and_then(|folder| folder.sync_all());
                Ok(())
            }),
        };
        done.map_err(|error| Failure::writing(self.name, &error))
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = match &mut self.sink {
            Sink::Stream { stream, .. } => stream.write(bytes),
            Sink::Draft { file, .. } => file.write(bytes),
        };
        written.inspect_err(|error| {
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

/// `Stdout` searches all that it writes for line ends, and splits each write at the last one.
fn unbuffered_stdout() -> Box<dyn Write + Send> {
    #[cfg(unix)]
    if let Ok(descriptor) = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned() {
        return Box::new(File::from(descriptor));
    }
    Box::new(io::stdout())
}

fn open(path: &Path) -> io::Result<Sink> {
    let old = match fs::metadata(path) {
        Ok(old) if !old.is_file() => {
            let file = File::options().write(true).open(path)?;
            return Ok(Sink::Stream { terminal: file.is_terminal(), stream: Box::new(file) });
        }
        Ok(old) => Some(old),
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    // `metadata` has refused a loop of links, so this ends.
    let mut target = path.to_owned();
    while let Ok(next) = fs::read_link(&target) {
        target = folder_of(&target).join(next);
    }

    let mut builder = tempfile::Builder::new();
    builder.prefix(".unsaid-").suffix(".tmp");
    #[cfg(unix)]
    if old.is_none() {
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    }
    let (file, path) =
        signals::remove_on_exit(|| builder.tempfile_in(folder_of(&target)))?.into_parts();
    if let Some(old) = old {
        // Only root may give a file away, but others may still be able to keep its group.
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            let _ = fchown(&file, Some(old.uid()), Some(old.gid()))
                .or_else(|_| fchown(&file, None, Some(old.gid())));
        }
        file.set_permissions(old.permissions())?;
    }
    Ok(Sink::Draft { file, path, target })
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
