//! Removes a temporary file when a signal ends the command.

use std::io;

use tempfile::NamedTempFile;

#[cfg(unix)]
pub fn remove_on_exit(
    create: impl FnOnce() -> io::Result<NamedTempFile>,
) -> io::Result<NamedTempFile> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};

    // A signal that comes before the thread runs waits in `signals`. With SIGXFSZ caught, passing
    // the file size limit is a failed write like any other.
    let caught = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ];
    let mut signals = signal_hook::iterator::Signals::new(
        caught.into_iter().filter(|&signal| !is_ignored(signal)),
    )?;
    let file = create()?;
    let path = file.path().to_owned();
    std::thread::Builder::new().spawn(move || {
        for signal in signals.forever().filter(|&signal| signal != SIGXFSZ) {
            let _ = std::fs::remove_file(&path);
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    })?;
    Ok(file)
}

/// Whether the parent asked to ignore `signal`, as `nohup` does. Only Linux tells this in a file.
#[cfg(unix)]
fn is_ignored(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok())
        .is_some_and(|mask| mask >> (signal - 1) & 1 == 1)
}

#[cfg(not(unix))]
pub fn remove_on_exit(
    create: impl FnOnce() -> io::Result<NamedTempFile>,
) -> io::Result<NamedTempFile> {
    let file = create()?;
    let path = file.path().to_owned();
    let remove = move || {
        let _ = std::fs::remove_file(&path);
        std::process::exit(130);
    };
    ctrlc::set_handler(remove).map_err(io::Error::other)?;
    Ok(file)
}
