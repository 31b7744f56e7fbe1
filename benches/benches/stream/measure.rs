//! What one run of a program costs.
//!
//! A child's peak memory starts from its parent's, and the benchmark grows large when it compares
//! outputs. So a fresh copy of the benchmark starts each program and reports on it.

use std::env;
use std::fs::File;
use std::process::{Command, Stdio};
use std::time::Instant;

use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;
use serde::{Deserialize, Serialize};

use crate::Result;

/// The first argument of the copy that starts a program.
pub const LAUNCH: &str = "--launch";

/// The output of timed runs, so that no disk is measured.
pub const DISCARD: &str = "/dev/null";

const RSS_UNITS_IN_MIB: f64 = if cfg!(target_os = "macos") { 1024.0 * 1024.0 } else { 1024.0 };

#[derive(Clone, Copy, Deserialize, Serialize)]
pub struct Cost {
    /// Seconds, user and system together.
    pub cpu: f64,
    /// Seconds.
    pub wall: f64,
    /// Peak resident memory, in MiB.
    pub peak: f64,
}

/// Runs a command to its end, with its standard output in the file `output`.
pub fn measure(command: &[String], output: &str) -> Result<Cost> {
    let report = Command::new(env::current_exe()?)
        .args([LAUNCH, output])
        .args(command)
        .stdin(Stdio::null())
        .output()?;
    if !report.status.success() {
        eprint!("{}", String::from_utf8_lossy(&report.stderr));
        return Err(format!("`{}` failed", command.join(" ")).into());
    }
    Ok(serde_json::from_slice(&report.stdout)?)
}

/// The other side of [`measure`].
pub fn launch(command: &[String], output: &str) -> Result {
    let (program, arguments) = command.split_first().ok_or("no program to start")?;
    let output = File::create(output)?;
    let start = Instant::now();
    let status = Command::new(program).args(arguments).stdout(output).status()?;
    let wall = start.elapsed().as_secs_f64();
    if !status.success() {
        return Err(status.to_string().into());
    }
    let usage = getrusage(UsageWho::RUSAGE_CHILDREN)?;
    let cpu = (usage.user_time() + usage.system_time()).num_microseconds() as f64 / 1e6;
    let cost = Cost { cpu, wall, peak: usage.max_rss() as f64 / RSS_UNITS_IN_MIB };
    Ok(serde_json::to_writer(std::io::stdout(), &cost)?)
}
