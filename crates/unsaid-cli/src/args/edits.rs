//! The commands that change a document.

use std::path::PathBuf;

use clap::error::ErrorKind;
use clap::{ArgMatches, Args, CommandFactory};

use super::{Cli, FormatName, PatchKind, Reading};

/// Apply patches to a document, in order
#[derive(Args)]
#[command(
    override_usage = "unsaid apply [OPTIONS] <DOC> <PATCH>...\n       \
                      unsaid apply [OPTIONS] <-p TEXT | -f FILE>... <DOC>...",
    after_help = r#"What a patch does not touch is copied byte for byte. Plain JSON takes constant memory.

Examples:
  unsaid apply profile.json patch.json
  unsaid apply events.jsonl patch.json --lines -o patched.jsonl
  unsaid apply -p '{"debug":null,"port":8080}' config.toml --in-place
  unsaid apply -f policy.yaml services/*.yaml --check
  unsaid apply deployment.yaml patch.yaml --by-key name -i
  unsaid apply profile.json operations.json --json-patch -o new.json"#
)]
pub struct Apply {
    /// The document and then the patches; with -p or -f, only documents
    #[arg(required = true, value_name = "FILE")]
    pub docs: Vec<PathBuf>,
    /// A patch, given as text in JSON, YAML or TOML
    #[arg(short = 'p', long = "patch", value_name = "TEXT", allow_hyphen_values = true)]
    texts: Vec<String>,
    /// A file with a patch
    #[arg(short = 'f', long = "patch-file", value_name = "FILE")]
    files: Vec<PathBuf>,
    #[arg(skip)]
    pub patches: Vec<PatchSource>,
    /// The format of the patches [default: by the name or the text of each]
    #[arg(long, value_name = "FORMAT")]
    pub patch_format: Option<FormatName>,
    #[command(flatten)]
    pub kind: PatchKind,
    /// Merge lists of objects by the member NAME; POINTER=NAME does so only there, and * in it
    /// stands for every element or member
    #[arg(long, value_name = "NAME", conflicts_with = "json_patch")]
    pub by_key: Vec<String>,
    #[command(flatten)]
    pub writing: Writing,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Clone)]
pub enum PatchSource {
    Text(String),
    File(PathBuf),
}

impl Apply {
    /// Moves all the patches into `patches`, in the order of the command line.
    pub(super) fn sort_out(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        let indices = |id| matches.indices_of(id).into_iter().flatten();
        let texts = indices("texts").zip(self.texts.drain(..).map(PatchSource::Text));
        let mut given = Vec::from_iter(
            texts.chain(indices("files").zip(self.files.drain(..).map(PatchSource::File))),
        );
        given.sort_by_key(|(index, _)| *index);
        self.patches = match given.is_empty() {
            true => self.docs.drain(1..).map(PatchSource::File).collect(),
            false => given.into_iter().map(|(_, patch)| patch).collect(),
        };
        if !self.patches.is_empty() {
            return Ok(());
        }
        let (mut cli, message) = (
            Cli::command(),
            "a <PATCH> is required; name its file after the document, or use -p or -f",
        );
        let apply = cli.find_subcommand_mut("apply").expect("it is one of the commands");
        Err(apply.error(ErrorKind::MissingRequiredArgument, message))
    }
}

/// Set the value at a pointer
#[derive(Args)]
#[command(after_help = r#"Missing parents are made. In a list, a token is an index, and - appends.

Examples:
  unsaid set values.yaml /replicaCount 3 --in-place
  unsaid set Cargo.toml /package/version --string 1.20.0 -i
  unsaid set tsconfig.json /compilerOptions/lib/- '"es2022"' -i
  unsaid set settings.json /editor/wrap true --create --pretty -i
  unsaid set -i --must-exist --string values.yaml /image/tag -- "$TAG""#)]
pub struct Set {
    /// The document
    pub doc: PathBuf,
    /// A JSON Pointer, such as /users/0/name; in a name, ~1 is a slash and ~0 a tilde
    pub pointer: String,
    /// The value, as JSON, so null sets null
    #[arg(allow_hyphen_values = true)]
    pub value: String,
    /// Take the value as text, with no quotes or escapes
    #[arg(short, long)]
    pub string: bool,
    /// Fail if the place is absent, so that a mistyped pointer adds nothing
    #[arg(long, conflicts_with = "create")]
    pub must_exist: bool,
    #[command(flatten)]
    pub writing: Writing,
    #[command(flatten)]
    pub reading: Reading,
}

/// Whether the command line has `set … POINTER --string -h`, or another option that only prints. A
/// script must not take that for a success.
pub(super) fn has_help_as_text() -> bool {
    let words = Vec::from_iter(std::env::args_os().map(|it| it.to_string_lossy().into_owned()));
    words.windows(3).any(|words| {
        words[0].starts_with('/')
            && ["-s", "--string"].contains(&&*words[1])
            && (words[2].starts_with("-h")
                || words[2].starts_with("-V")
                || ["--help", "--version"].contains(&&*words[2]))
    })
}

/// Remove members or elements
#[derive(Args)]
#[command(
    after_help = "A place that is absent is no error. Each index counts in the list as it was before.

Examples:
  unsaid delete values.yaml /ingress/annotations /debug --in-place
  unsaid delete events.jsonl /user/email --lines -o public.jsonl"
)]
pub struct Delete {
    /// The document
    pub doc: PathBuf,
    /// JSON Pointers
    #[arg(required = true)]
    pub pointer: Vec<String>,
    #[command(flatten)]
    pub writing: Writing,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Writing {
    /// Replace the document with the result, atomically, keeping its encoding and line ends
    #[arg(short, long, conflicts_with = "output")]
    pub in_place: bool,
    /// Write the result to FILE, atomically
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Write nothing, and exit with 1 if a document would change
    #[arg(long, conflicts_with = "output")]
    pub check: bool,
    /// Write into the file itself, as a bind mount or a read-only folder needs; this is not atomic
    #[arg(long)]
    pub write_through: bool,
    /// Start from nothing if the document is empty or not there
    #[arg(long, conflicts_with = "lines")]
    pub create: bool,
    /// With --create, indent a JSON document that is new
    #[arg(long, requires = "create")]
    pub pretty: bool,
}
