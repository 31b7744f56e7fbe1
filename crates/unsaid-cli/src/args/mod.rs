//! The command line and its help.

mod edits;
mod shared;

use std::path::PathBuf;

use clap::{Args, ColorChoice, CommandFactory, FromArgMatches, Parser, Subcommand};

pub use self::edits::{Apply, Delete, PatchSource, Set, Writing};
pub use self::shared::{FormatName, PatchKind, Reading, Syntax};

/// Edit, read and compare YAML, TOML, and JSON of any size, keeping absent, null and value apart
#[derive(Parser)]
#[command(
    name = "unsaid",
    version,
    propagate_version = true,
    after_help = "\
In a merge patch (RFC 7396), an absent member stays as it is, null removes it, and a value sets it.
A file named - is standard input.
The exit status is 0 on success and 2 on any error. It is 1 when `get` finds the place absent,
`--check` finds a file that would change, or `diff --exit-code` finds a difference.

Examples:
  unsaid apply profile.json patch.json
  unsaid set values.yaml /image/tag --string 1.20 --in-place
  unsaid get profile.json /address/city
  unsaid select events.jsonl /id /user/name --lines
  unsaid diff old.json new.json > patch.json"
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

impl Cli {
    /// Ends the process if the command line is wrong, or asks for help.
    pub fn read() -> Self {
        let matches = Self::command().try_get_matches().unwrap_or_else(|error| {
            if error.use_stderr() || !edits::has_help_as_text() { error.exit() }
            let message = "the text after `--string` is an option; to set it, put the options first, and `--` before it\n";
            clap::Error::raw(clap::error::ErrorKind::InvalidValue, message).exit()
        });
        let mut cli = Self::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
        if let (Command::Apply(apply), Some((_, matches))) =
            (&mut cli.command, matches.subcommand())
        {
            apply.sort_out(matches).unwrap_or_else(|error| error.exit());
        }
        cli
    }
}

#[derive(Subcommand)]
pub enum Command {
    Apply(Apply),
    Set(Set),
    Delete(Delete),
    Get(Get),
    Select(Select),
    Diff(Diff),
    Compose(Compose),
    Generate(Generate),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(unsaid completions bash)")]
    Completions {
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    #[command(after_help = "Example:\n  unsaid man > ~/.local/share/man/man1/unsaid.1")]
    Man,
}

/// Generate Rust models from an OpenAPI description or a JSON Schema
#[derive(Args)]
#[command(after_help = "\
A file that unsaid did not generate is never replaced.

Examples:
  unsaid generate api.yaml -o src/models.rs
  unsaid generate api.yaml -o api-models --unsaid-path ../unsaid/crates/unsaid
  unsaid generate api.yaml -o src/pets.rs --only Pet --only updatePet --lenient")]
pub struct Generate {
    /// Swagger 2.0, OpenAPI 3.0 or 3.1, a JSON Schema or a Kubernetes CRD, in JSON or YAML
    pub spec: PathBuf,
    /// A file that ends in .rs for one module, or else a folder for a crate
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
    /// Point the crate's manifest at this local copy of the unsaid crate
    #[arg(long, value_name = "DIR")]
    pub unsaid_path: Option<PathBuf>,
    /// Generate only these schemas, types or operations, and what they need
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    pub only: Vec<String>,
    /// Make every property a Field, and keep unknown properties, enum values and variants
    #[arg(long)]
    pub lenient: bool,
    /// Turn length, range and pattern constraints into garde rules
    #[arg(long)]
    pub garde: bool,
    /// A file in TOML, YAML or JSON that replaces and renames types, adds derives, and more
    #[arg(long, value_name = "FILE")]
    pub settings: Option<PathBuf>,
}

/// Print the value at a pointer
#[derive(Args)]
#[command(
    after_help = "Null prints `null`. An absent place prints nothing, and the exit status is 1.
With --lines, each record that has the place prints a line; the status is 1 if none has.

Examples:
  unsaid get profile.json /address/city
  unsaid get events.jsonl /user/name --lines --raw
  unsaid get export.json /users --elements > users.jsonl
  unsaid get profile.json /email > /dev/null && echo present"
)]
#[command(mut_arg("threads", |threads| threads.requires("lines")))]
pub struct Get {
    /// The document
    pub doc: PathBuf,
    /// A JSON Pointer, such as /users/0/name; in a name, ~1 is a slash and ~0 a tilde
    pub pointer: String,
    /// Print a string without its quotes and escapes
    #[arg(short, long)]
    pub raw: bool,
    /// Print each element of the array on a line of its own, as JSON Lines
    #[arg(long, conflicts_with = "raw")]
    pub elements: bool,
    /// Indent the value
    #[arg(long)]
    pub pretty: bool,
    #[command(flatten)]
    pub reading: Reading,
}

/// Print a document with only the given places
#[derive(Args)]
#[command(
    after_help = "Places keep their nesting and order. Absent stays absent, and null stays null.

Examples:
  unsaid select profile.json /username /address/city
  unsaid select export.json '/users/*/email'
  unsaid select events.jsonl /id /user/name --lines"
)]
#[command(mut_arg("threads", |threads| threads.requires("lines")))]
pub struct Select {
    /// The document
    pub doc: PathBuf,
    /// JSON Pointers; * stands for every element or member, and ~2 for a literal star
    #[arg(required = true)]
    pub pointer: Vec<String>,
    /// Indent the result
    #[arg(long)]
    pub pretty: bool,
    #[command(flatten)]
    pub reading: Reading,
}

/// Print the patch that turns one document into another
#[derive(Args)]
#[command(
    after_help = "Of plain JSON, only what differs is held in memory, except with --human. A merge patch has an
array that differs whole, so use --json-patch for changes inside a large one.

Examples:
  unsaid diff old.json new.json
  unsaid diff old.json new.json --json-patch --pretty
  unsaid diff staging.yaml production.yaml --human --exit-code"
)]
pub struct Diff {
    /// The document before
    pub old: PathBuf,
    /// The document after
    pub new: PathBuf,
    #[command(flatten)]
    pub kind: PatchKind,
    /// Indent the patch
    #[arg(long)]
    pub pretty: bool,
    /// Print each place that differs with its old and new value, and not a patch
    #[arg(long, conflicts_with_all = ["json_patch", "keep_nulls"])]
    pub human: bool,
    /// Whether --human uses colours; by default it does on a terminal, unless NO_COLOR is set
    #[arg(long, value_name = "WHEN", default_value = "auto", requires = "human")]
    pub color: ColorChoice,
    /// Exit with 1 if the documents differ
    #[arg(long)]
    pub exit_code: bool,
    #[command(flatten)]
    pub syntax: Syntax,
}

/// Print one merge patch with the effect of several
#[derive(Args)]
#[command(after_help = "Example:\n  unsaid compose monday.json tuesday.json > week.json")]
pub struct Compose {
    /// The patches, in the order they would be applied
    #[arg(required = true)]
    pub patch: Vec<PathBuf>,
    /// The format of the patches [default: by the name of each]
    #[arg(long, alias = "patch-format")]
    pub format: Option<FormatName>,
    /// Indent the patch
    #[arg(long)]
    pub pretty: bool,
}
