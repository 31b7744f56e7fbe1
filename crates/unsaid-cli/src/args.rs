//! The command line and its help.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
use unsaid::Nulls;

/// Patch and compare JSON, keeping absent, null and value apart
#[derive(Parser)]
#[command(
    name = "unsaid",
    version,
    propagate_version = true,
    after_help = "\
In a merge patch (RFC 7396), an absent member stays as it is, null removes it, and a value sets it.
A file named - is standard input. The exit status is 0 on success and 2 on any error.

Examples:
  unsaid apply profile.json patch.json
  unsaid diff old.json new.json > patch.json"
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    Apply(Apply),
    Diff(Diff),
    Compose(Compose),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(unsaid completions bash)")]
    Completions {
        shell: clap_complete::Shell,
    },
}

/// Apply patches to a document, in order
#[derive(Args)]
#[command(after_help = r#"Examples:
  unsaid apply profile.json patch.json
  echo '{"debug":null,"port":8080}' | unsaid apply config.json - --in-place
  unsaid apply profile.json operations.json --json-patch -o new.json"#)]
pub struct Apply {
    /// The document
    pub doc: PathBuf,
    /// The patches
    #[arg(required = true)]
    pub patch: Vec<PathBuf>,
    #[command(flatten)]
    pub format: PatchFormat,
    /// Replace the document with the result, atomically
    #[arg(short, long, conflicts_with = "output")]
    pub in_place: bool,
    /// Write the result to FILE, atomically
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

/// Print the patch that turns one document into another
#[derive(Args)]
#[command(after_help = "Both documents are held in memory.

Examples:
  unsaid diff old.json new.json
  unsaid diff old.json new.json --json-patch --pretty")]
pub struct Diff {
    /// The document before
    pub old: PathBuf,
    /// The document after
    pub new: PathBuf,
    #[command(flatten)]
    pub format: PatchFormat,
    /// Indent the patch
    #[arg(long)]
    pub pretty: bool,
}

/// Print one merge patch with the effect of several
#[derive(Args)]
#[command(after_help = "Example:\n  unsaid compose monday.json tuesday.json > week.json")]
pub struct Compose {
    /// The patches, in the order they would be applied
    #[arg(required = true)]
    pub patch: Vec<PathBuf>,
    /// Indent the patch
    #[arg(long)]
    pub pretty: bool,
}

#[derive(Args)]
pub struct PatchFormat {
    /// Null in a merge patch sets a member to null, and does not remove it
    #[arg(long, conflicts_with = "json_patch")]
    pub keep_nulls: bool,
    /// A patch is a list of operations (RFC 6902), and not a merge patch
    #[arg(long)]
    pub json_patch: bool,
}

impl PatchFormat {
    pub fn nulls(&self) -> Nulls {
        if self.keep_nulls { Nulls::Keep } else { Nulls::Remove }
    }
}
