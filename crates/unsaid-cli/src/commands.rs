//! Each command: read the files, call the library, write the result.

use std::process::ExitCode;

use clap::CommandFactory;
use unsaid::Value;

use crate::args::{Apply, Cli, Command, Compose, Diff};
use crate::failure::{Failure, Result};
use crate::input::{Input, stdin_at_most_once};
use crate::output::Output;

pub fn run(command: Command) -> Result<ExitCode> {
    match command {
        Command::Apply(args) => apply(&args)?,
        Command::Diff(args) => diff(&args)?,
        Command::Compose(args) => compose(&args)?,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "unsaid", &mut script);
            Output::stdout().print(&script)?;
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn apply(args: &Apply) -> Result<()> {
    stdin_at_most_once(args.patch.iter().chain([&args.doc]))?;
    let doc = Input(&args.doc);
    if args.in_place && doc.is_stdin() {
        return Err(Failure::new("standard input cannot be changed in place").hint("use `-o FILE`"));
    }
    let mut document = doc.document()?;
    for patch in args.patch.iter().map(|path| Input(path)) {
        if args.format.json_patch {
            document
                .apply_json_patch(&patch.patch()?)
                .map_err(|error| Failure::of(patch, &error))?;
        } else {
            document.merge_with(patch.merge_patch()?, args.format.nulls());
        }
    }
    let output = Output::to(if args.in_place { Some(&args.doc) } else { args.output.as_deref() })?;
    print(&document, false, output)
}

fn diff(args: &Diff) -> Result<()> {
    stdin_at_most_once([&args.old, &args.new])?;
    let (old, new) = (Input(&args.old).document()?, Input(&args.new).document()?);
    if args.format.json_patch {
        return print(&old.diff_json_patch(&new), args.pretty, Output::stdout());
    }
    let flags = if args.format.keep_nulls {
        "use `--json-patch`"
    } else {
        "use `--keep-nulls` or `--json-patch`"
    };
    let patch = old.diff_with(&new, args.format.nulls());
    let patch = patch.map_err(|error| Failure::of(Input(&args.new), &error).hint(flags))?;
    if patch.looks_like_json_patch() {
        let message =
            "the merge patch would be this whole array, which `apply` takes for a JSON Patch";
        return Err(Failure::new(format_args!("{}: {message}", Input(&args.new)))
            .hint("use `--json-patch`"));
    }
    print(&patch, args.pretty, Output::stdout())
}

fn compose(args: &Compose) -> Result<()> {
    stdin_at_most_once(&args.patch)?;
    let mut composed = Value::Absent;
    for patch in args.patch.iter().map(|path| Input(path)) {
        composed =
            composed.compose(patch.merge_patch()?).map_err(|error| Failure::of(patch, &error))?;
    }
    print(&composed, args.pretty, Output::stdout())
}

fn print(value: &Value, pretty: bool, output: Output) -> Result<()> {
    let json = if pretty { unsaid::to_string_pretty(value) } else { value.to_json() };
    output.print((json.map_err(Failure::new)? + "\n").as_bytes())
}
