//! Has the commands that edit one file take turns, and notices a change by any other program.

use std::fs::{self, File, Metadata, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::{Duration, SystemTime};

use same_file::Handle;

use crate::failure::{Failure, Result};
use crate::output::{folder_of, links};

/// After this long, the user is told why nothing happens.
const PATIENCE: Duration = Duration::from_secs(5);

/// It is held until it is dropped.
pub struct Lock {
    path: PathBuf,
    stamp: Option<Stamp>,
    _file: Option<File>,
}

/// What shows that a file has changed: its length, its time, and on Unix its inode and the time of that.
#[derive(PartialEq)]
struct Stamp(u64, Option<SystemTime>, (u64, i64, i64));

impl Stamp {
    fn of(metadata: Metadata) -> Self {
        #[cfg(unix)]
        let inode = {
            use std::os::unix::fs::MetadataExt;
            (metadata.ino(), metadata.ctime(), metadata.ctime_nsec())
        };
        #[cfg(not(unix))]
        let inode = (0, 0, 0);
        Self(metadata.len(), metadata.modified().ok(), inode)
    }
}

impl Lock {
    /// Where the system has no lock to give, only [`check`](Self::check) protects the file.
    pub fn take(path: &Path) -> Result<Self> {
        let file = if cfg!(unix) { lock_file_or_folder(path)? } else { lock_by_name(path) };
        let stamp = fs::metadata(path).ok().map(Stamp::of);
        Ok(Self { path: path.into(), stamp, _file: file })
    }

    /// Fails if the file is no longer as it was when it was locked.
    pub fn check(&self) -> io::Result<()> {
        if fs::metadata(&self.path).ok().map(Stamp::of) == self.stamp {
            return Ok(());
        }
        Err(io::Error::other(
            "another program has changed it meanwhile, and that change is kept; run the command again",
        ))
    }
}

/// Locks the file, or its folder while it is not there.
fn lock_file_or_folder(path: &Path) -> Result<Option<File>> {
    loop {
        let exists = path.exists();
        if exists && !path.is_file() {
            return Ok(None);
        }
        let Ok(file) = File::open(if exists { path } else { folder_of(path) }) else {
            return Ok(None);
        };
        wait_for(&file, path);
        // The command that had the lock before may have put a new file in this one's place.
        let is_current = if exists {
            let locked = file
                .try_clone()
                .and_then(Handle::from_file)
                .map_err(|error| Failure::reading(path.display(), &error))?;
            Handle::from_path(path).is_ok_and(|now| now == locked)
        } else {
            !path.exists()
        };
        if is_current {
            return Ok(Some(file));
        }
    }
}

/// On Windows, a lock on the file itself would keep out every reader, and keep it from being
/// replaced. So the file's name picks one of 256 empty files in the temporary folder to lock. Two
/// files that pick the same one only wait for each other.
fn lock_by_name(path: &Path) -> Option<File> {
    let name = links(path).last()?.file_name()?.to_string_lossy().to_lowercase();
    let number = name.bytes().fold(0_u8, |sum, byte| sum.wrapping_mul(31).wrapping_add(byte));
    let stand_in = std::env::temp_dir().join(format!("unsaid-{number}.lock"));
    let file = File::options().write(true).create(true).truncate(false).open(stand_in).ok()?;
    wait_for(&file, path);
    Some(file)
}

fn wait_for(file: &File, path: &Path) {
    if !matches!(file.try_lock(), Err(TryLockError::WouldBlock)) || is_inherited(file) {
        return;
    }
    let ((_waiting, ended), name) = (mpsc::channel::<()>(), path.display().to_string());
    let _ = std::thread::Builder::new().spawn(move || {
        if ended.recv_timeout(PATIENCE) == Err(mpsc::RecvTimeoutError::Timeout) {
            crate::say(format_args!("waiting for another program, which has locked {name}"));
        }
    });
    let _ = file.lock();
}

/// Whether the lock is this process's already, as under `flock FILE unsaid …`. Only Linux tells.
fn is_inherited(file: &File) -> bool {
    let Ok(own) = file.try_clone().and_then(Handle::from_file) else { return false };
    fs::read_dir("/proc/self/fd").into_iter().flatten().flatten().any(|entry| {
        let info = fs::read_to_string(Path::new("/proc/self/fdinfo").join(entry.file_name()));
        info.is_ok_and(|info| info.contains("FLOCK"))
            && Handle::from_path(entry.path()).is_ok_and(|it| it == own)
    })
}
