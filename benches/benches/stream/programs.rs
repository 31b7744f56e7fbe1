//! Builds the programs that are measured, and spells their command lines.

use std::env;
use std::path::PathBuf;
use std::process::Command;

use crate::{Result, repository, target};

/// A program and its arguments.
pub type CommandLine = Vec<String>;

pub struct Programs {
    unsaid: String,
    peers: String,
    has_jq: bool,
}

impl Programs {
    pub fn build() -> Result<Self> {
        let unsaid = match env::var_os("UNSAID_BIN") {
            Some(path) => repository().join(path),
            None => release("crates/unsaid-cli", "", target().into())?.join("unsaid"),
        };
        let peers = release("benches/peers", "-C target-cpu=native", target().join("peers"))?;
        let has_jq = Command::new("jq").arg("--version").output().is_ok();
        if !has_jq {
            eprintln!("jq is not installed, so it is left out");
        }
        Ok(Self {
            unsaid: unsaid.display().to_string(),
            peers: peers.join("unsaid-peers").display().to_string(),
            has_jq,
        })
    }

    pub fn unsaid(&self, arguments: &[&str]) -> CommandLine {
        command_line(&self.unsaid, arguments)
    }

    pub fn unsaid_lines(&self, arguments: &[&str], threads: usize) -> CommandLine {
        self.unsaid(&[arguments, &["--lines", "--threads", &threads.to_string()]].concat())
    }

    pub fn peer(&self, arguments: &[&str]) -> CommandLine {
        command_line(&self.peers, arguments)
    }

    pub fn jq(&self, filter: &str, file: &str) -> Option<CommandLine> {
        self.has_jq.then(|| command_line("jq", &["-c", filter, file]))
    }
}

pub fn command_line(program: &str, arguments: &[&str]) -> CommandLine {
    [program].iter().chain(arguments).map(|&word| word.into()).collect()
}

/// Builds a package with these compiler flags and no others. Returns the folder of its binary.
fn release(package: &str, flags: &str, target: PathBuf) -> Result<PathBuf> {
    let status = Command::new(env!("CARGO"))
        .args(["build", "--release", "--target-dir"])
        .arg(&target)
        .current_dir(repository().join(package))
        .env_remove("CARGO_ENCODED_RUSTFLAGS")
        .env("RUSTFLAGS", flags)
        .status()?;
    if !status.success() {
        return Err(format!("{package} did not build").into());
    }
    Ok(target.join("release"))
}
