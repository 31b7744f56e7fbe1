//! Replaces a file on Windows, where a rename would drop the file's ACL and named streams.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use tempfile::TempPath;
use winsafe::co::{ERROR, REPLACEFILE};

use super::draft::WRITE_THROUGH;

/// A virus scanner or an indexer has a file open for a moment, so a refusal is not final at once.
const PATIENCE: Duration = Duration::from_secs(2);

/// The form of `path` that Windows allows to be longer than 260 characters.
pub(super) fn unlimited(path: PathBuf) -> PathBuf {
    let Ok(absolute) = std::path::absolute(&path) else { return path };
    let Some(text) = absolute.to_str() else { return path };
    match text.strip_prefix(r"\\") {
        Some(rest) if rest.starts_with(['?', '.']) => absolute,
        Some(share) => format!(r"\\?\UNC\{share}").into(),
        None => format!(r"\\?\{text}").into(),
    }
}

/// Puts `draft` in the place of the existing file `path`. Before each try, `check` may call it off.
pub(super) fn replace(
    draft: TempPath,
    path: &Path,
    check: impl Fn() -> io::Result<()>,
) -> io::Result<()> {
    if path.metadata()?.permissions().readonly() {
        return Err(io::Error::other("it is read-only\nhint: use `attrib -r` to allow changes"));
    }
    // This takes away the attribute "temporary", with which Windows avoids writing to the disk.
    let draft = draft.keep()?;
    let backup = draft.with_extension("old.tmp");
    let done = replace_patiently([path, &draft, &backup], check);
    // `ReplaceFile` can fail after it has moved the old file out of the way.
    if done.is_err() && !path.exists() && backup.exists() && fs::rename(&backup, path).is_err() {
        return Err(io::Error::other(format!(
            "the old content is now in {}, and the new in {}; rename one of them",
            backup.display(),
            draft.display()
        )));
    }
    let _ = (fs::remove_file(draft), fs::remove_file(backup));
    done
}

fn replace_patiently(
    [path, draft, backup]: [&Path; 3],
    check: impl Fn() -> io::Result<()>,
) -> io::Result<()> {
    let (old, new, backup) = (text_of(path)?, text_of(draft)?, text_of(backup)?);
    let start = Instant::now();
    loop {
        match winsafe::ReplaceFile(old, new, Some(backup), REPLACEFILE::default()) {
            Ok(()) => return Ok(()),
            Err(
                ERROR::SHARING_VIOLATION | ERROR::ACCESS_DENIED | ERROR::UNABLE_TO_REMOVE_REPLACED,
            ) if path.exists() => {}
            Err(error) => return Err(io::Error::from_raw_os_error(error.raw().cast_signed())),
        }
        if start.elapsed() > PATIENCE {
            return Err(io::Error::other(format!(
                "another program has it open, or you may not replace it; close that program{WRITE_THROUGH}"
            )));
        }
        std::thread::sleep(Duration::from_millis(20));
        check()?;
    }
}

fn text_of(path: &Path) -> io::Result<&str> {
    path.to_str()
        .ok_or_else(|| io::Error::other(format!("its path is not valid Unicode{WRITE_THROUGH}")))
}
