//! A file that gets its new content only once all of that is known and stored.

use std::fs::{File, Metadata};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::path::PathBuf;

use tempfile::NamedTempFile;

use super::folder_of;
use crate::lock::Lock;
use crate::signals;

pub(super) const WRITE_THROUGH: &str =
    "\nhint: use `--write-through` to write into the file itself";

pub(super) struct Target {
    /// It is no symbolic link.
    path: PathBuf,
    old: Option<Metadata>,
    /// Dropping it removes it.
    draft: Option<NamedTempFile>,
    lock: Option<Lock>,
    writes_through: bool,
}

impl Target {
    pub(super) fn new(
        path: PathBuf,
        old: Option<Metadata>,
        lock: Option<Lock>,
        writes_through: bool,
    ) -> Self {
        #[cfg(windows)]
        let path = super::windows::unlimited(path);
        Self { path, writes_through: writes_through && old.is_some(), old, draft: None, lock }
    }

    /// The temporary file, which is made when it is first asked for.
    pub(super) fn draft(&mut self) -> io::Result<&mut File> {
        let draft = match self.draft.take() {
            Some(draft) => draft,
            None => self.create_draft()?,
        };
        Ok(self.draft.insert(draft).as_file_mut())
    }

    fn create_draft(&self) -> io::Result<NamedTempFile> {
        let mut builder = tempfile::Builder::new();
        builder.prefix(".unsaid-").suffix(".tmp");
        #[cfg(unix)]
        if self.old.is_none() {
            builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        }
        if self.writes_through {
            return signals::remove_on_exit(|| {
                builder.tempfile().or_else(|_| builder.tempfile_in(folder_of(&self.path)))
            });
        }
        signals::remove_on_exit(|| builder.tempfile_in(folder_of(&self.path))).map_err(|error| match error.kind() {
            kind @ (ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem) if self.old.is_some() => {
                io::Error::new(kind, format!("it is replaced by a new file, which its folder does not allow ({kind}){WRITE_THROUGH}"))
            }
            _ => error,
        })
    }

    pub(super) fn commit(mut self) -> io::Result<()> {
        let draft = self.draft.take().map_or_else(|| self.create_draft(), Ok)?;
        #[cfg(unix)]
        if let Some(old) = self.old.as_ref().filter(|_| !self.writes_through) {
            super::metadata::copy(&self.path, old, &draft)?;
        }
        draft.as_file().sync_all()?;
        let check = || self.lock.as_ref().map_or(Ok(()), Lock::check);
        check()?;
        if self.writes_through {
            return signals::delayed(|| self.write_through(draft));
        }
        #[cfg(windows)]
        if self.old.is_some() && self.path.exists() {
            let draft = draft.into_temp_path();
            return signals::delayed(|| super::windows::replace(draft, &self.path, check));
        }
        draft.into_temp_path().persist(&self.path).map_err(|failed| match failed.error.kind() {
            kind @ (ErrorKind::ResourceBusy | ErrorKind::CrossesDevices) => {
                io::Error::new(kind, format!("it is a mount point, as a bind-mounted file is, so it cannot be replaced{WRITE_THROUGH}"))
            }
            kind @ ErrorKind::PermissionDenied => io::Error::new(kind, format!("its folder does not allow replacing it{WRITE_THROUGH}")),
            _ => failed.error,
        })?;
        // Not every system can sync a folder, and the file is replaced by now.
        let _ = File::open(folder_of(&self.path)).and_then(|folder| folder.sync_all());
        Ok(())
    }

    /// The file grows first, so a full disk is found out while the old content is still whole.
    fn write_through(&self, mut draft: NamedTempFile) -> io::Result<()> {
        let mut file = File::options().write(true).open(&self.path)?;
        let (old, new) = (file.metadata()?.len(), draft.as_file().metadata()?.len());
        let mut copy = |file: &mut File, start: u64, end: u64| {
            draft.seek(SeekFrom::Start(start))?;
            file.seek(SeekFrom::Start(start))?;
            io::copy(&mut draft.as_file().take(end.saturating_sub(start)), file)
        };
        copy(&mut file, old, new).inspect_err(|_| drop(file.set_len(old)))?;
        let done = copy(&mut file, 0, old.min(new))
            .and_then(|_| file.set_len(new))
            .and_then(|()| file.sync_all());
        done.map_err(|error| match draft.keep() {
            Ok((_, kept)) => io::Error::other(format!(
                "{error}; it may be half written, and the whole result is in {}",
                kept.display()
            )),
            Err(_) => error,
        })
    }
}
