//! The commands that change documents: `apply`, `set` and `delete`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use unsaid::stream::Job;
use unsaid::{Edit, KeyedLists, Value, Warning, json};
use unsaid_config::{Config, Format, MAX_SIZE};

use crate::args::{Apply, Delete, PatchSource, Reading, Set, Writing};
use crate::document::{self, Opened};
use crate::failure::{Failure, Result};
use crate::input::{Input, Source, stdin_at_most_once};
use crate::lock::Lock;
use crate::output::{Output, names_descriptor, names_stdout};
use crate::stream::Stream;
use crate::{FAILED, NEGATIVE};

struct Editing<'a> {
    edit: Edit,
    /// The patches that are not plain JSON.
    patch_files: Vec<Config>,
    /// Unlike a merge patch, these can fail on a valid document, so errors name them.
    json_patches: &'a [PatchSource],
    writing: &'a Writing,
    reading: &'a Reading,
}

pub fn apply(args: &Apply) -> Result<ExitCode> {
    stdin_at_most_once(
        args.patches
            .iter()
            .filter_map(PatchSource::path)
            .chain(args.docs.iter().map(PathBuf::as_path)),
    )?;
    if args.docs.len() > 1 && !args.writing.in_place && !args.writing.check {
        return Err(Failure::new("several documents cannot go to one output")
            .hint("use `--in-place` or `--check`"));
    }
    args.docs.iter().try_for_each(|doc| dry_run_in_place(Input(doc), &args.writing))?;
    let (mut values, mut patch_files) = (Vec::new(), Vec::new());
    for source in &args.patches {
        let patch = if args.kind.json_patch {
            source.read(args.patch_format)
        } else {
            source.read_merge_patch(args.patch_format)
        }?;
        values.push(patch.value);
        patch_files.extend(patch.config);
    }
    let (edit, json_patches) = if args.kind.json_patch {
        (Edit::json_patch(values), &args.patches[..])
    } else {
        let names = Vec::from_iter(args.patches.iter().map(ToString::to_string)).join(" or ");
        let edit = Edit::merge_by_key(values, args.kind.nulls(), &keyed_lists(&args.by_key)?)
            .map_err(|error| {
                let hint = "to name the lists, use `--by-key POINTER=NAME`";
                Failure::of(names, &error).hint_for(&error, unsaid::ErrorKind::Missing, hint)
            })?;
        (edit, &[][..])
    };
    Editing { edit, patch_files, json_patches, writing: &args.writing, reading: &args.reading }
        .run(&args.docs)
}

fn keyed_lists(options: &[String]) -> Result<KeyedLists> {
    if options.iter().filter(|option| !option.contains('=')).count() > 1 {
        return Err(Failure::new("only one key can hold everywhere")
            .hint("give the others a place, as in `--by-key /ports=port`"));
    }
    options.iter().try_fold(KeyedLists::new(), |lists, option| match option.rsplit_once('=') {
        Some((pointer, key)) => lists.at(pointer, key).map_err(Failure::new),
        None if option.starts_with('/') => {
            Err(Failure::new(format_args!("`--by-key {option}` names a place, but no key"))
                .hint(format_args!("use `--by-key {option}=NAME`")))
        }
        None => Ok(lists.everywhere(option)),
    })
}

pub fn set(args: &Set) -> Result<ExitCode> {
    let value = match args.string {
        true => args.value.as_str().into(),
        false => Value::parse_patch(&args.value).map_err(|error| {
            Failure::of("the value is not JSON", &error).hint("to set it as text, add `--string`")
        })?,
    };
    let edit = Edit::set(&args.pointer, value.clone()).map(|edit| {
        if args.must_exist {
            Edit::json_patch([json!([{"op": "replace", "path": args.pointer, "value": value}])])
        } else {
            edit
        }
    });
    single(edit, &args.doc, &args.writing, &args.reading)
}

pub fn delete(args: &Delete) -> Result<ExitCode> {
    single(Edit::delete(&args.pointer), &args.doc, &args.writing, &args.reading)
}

fn single(
    edit: std::result::Result<Edit, unsaid::Error>,
    doc: &PathBuf,
    writing: &Writing,
    reading: &Reading,
) -> Result<ExitCode> {
    dry_run_in_place(Input(doc), writing)?;
    let edit = edit.map_err(Failure::new)?;
    Editing { edit, patch_files: Vec::new(), json_patches: &[], writing, reading }
        .run(std::slice::from_ref(doc))
}

fn dry_run_in_place(doc: Input<'_>, writing: &Writing) -> Result<()> {
    if writing.in_place && !writing.check && !doc.can_be_replaced() {
        let message = format_args!("{doc} is not a file, so it cannot be changed in place");
        return Err(Failure::new(message).hint("use `-o FILE`"));
    }
    Ok(())
}

impl Editing<'_> {
    /// A bad document does not stop the others.
    fn run(&self, docs: &[PathBuf]) -> Result<ExitCode> {
        let mut status = 0;
        for doc in docs.iter().map(|path| Input(path)) {
            match self.document(doc) {
                Ok(true) if self.writing.check => {
                    crate::say(format_args!("{doc} would change"));
                    status = status.max(NEGATIVE);
                }
                Ok(_) => {}
                Err(Failure::Message(message)) => {
                    crate::say(format_args!("error: {message}"));
                    status = FAILED;
                }
                Err(closed) => return Err(closed),
            }
        }
        Ok(ExitCode::from(status))
    }

    /// Says whether the result differs from the document, if it was compared.
    fn document(&self, doc: Input<'_>) -> Result<bool> {
        let target =
            if self.writing.in_place { Some(doc.0) } else { self.writing.output.as_deref() };
        let target = target.filter(|path| !self.writing.check && !names_stdout(path));
        let is_appended = !self.writing.in_place && target.is_some_and(names_descriptor);
        let is_own = |path: &&Path| {
            !doc.is_stdin()
                && !is_appended
                && (*path == doc.0
                    || (path.is_file() && same_file::is_same_file(path, doc.0).unwrap_or(false)))
        };
        let lock = target.filter(is_own).map(Lock::take).transpose()?;

        if self.writing.create && !doc.is_stdin() && !doc.0.exists() {
            return self.create(doc, self.output(doc, None, target, lock)?);
        }
        let (config, mut source) =
            match document::open(doc, &self.reading.syntax, self.reading.lines)? {
                Opened::Config(config, source) => (Some(config), source),
                Opened::Json(source) => (None, source),
            };
        let is_empty =
            self.writing.create && config.is_none() && is_blank(source.look_ahead(MAX_SIZE)?);
        let is_streamed = config.is_none() && !is_empty;
        let replaces_input = target.is_some_and(|path| source.is_at(path));
        let is_printed = target.is_none() && !self.writing.check;
        if (is_appended && replaces_input) || (is_printed && source.is_stdout()) {
            return Err(crate::stream::both_input_and_output(doc));
        }
        let compared = (replaces_input || self.writing.check).then_some(&mut source);
        let output = self.output(doc, compared, target, lock)?;
        // Windows does not replace a file that is open, so the source is kept only for a stream.
        match (config, Some(source).filter(|_| is_streamed)) {
            (Some(mut config), _) => {
                self.in_memory(doc, &mut config).and_then(|()| write(output, &config.to_bytes()))
            }
            (None, None) => self.create(doc, output),
            (None, Some(source)) => {
                let is_verbatim = replaces_input || self.writing.check;
                let stream = Stream {
                    is_verbatim,
                    json_patches: self.json_patches,
                    ..Stream::of(doc, self.reading)
                };
                let (summary, differs) =
                    stream.run(Job::edit(self.edit.clone()), source, output)?;
                warn(doc, &summary.warnings);
                Ok(differs)
            }
        }
    }

    fn output(
        &self,
        doc: Input<'_>,
        compared: Option<&mut Source>,
        target: Option<&Path>,
        lock: Option<Lock>,
    ) -> Result<Output> {
        let old = compared.map(|source| source.second_reader(doc)).transpose()?;
        match target {
            _ if self.writing.check => Ok(Output::check(old)),
            Some(path) if !self.writing.in_place && names_descriptor(path) => {
                Output::appended(path)
            }
            Some(path) => Output::to(path, old, lock, self.writing.write_through),
            None => Ok(Output::stdout()),
        }
    }

    fn in_memory(&self, doc: Input<'_>, config: &mut Config) -> Result<()> {
        for patch in &self.patch_files {
            config.keep_spellings_of(patch).map_err(|error| Failure::of(doc, &error))?;
        }
        warn(doc, &config.edit(&self.edit).map_err(|error| document::failure(doc, &error))?);
        Ok(())
    }

    fn create(&self, doc: Input<'_>, output: Output) -> Result<bool> {
        let format = document::format_of(doc, self.reading.syntax.format);
        let mut config =
            document::parse(doc, b"", format.unwrap_or(Format::Jsonc), &self.reading.syntax)?;
        self.in_memory(doc, &mut config)?;
        if format.is_some() || (self.writing.pretty && config.document_count() > 0) {
            return write(output, &config.to_bytes());
        }
        let value = config.get("").map_err(Failure::new)?;
        write(
            output,
            if value.is_absent() { "{}\n".into() } else { format!("{value}\n") }.as_bytes(),
        )
    }
}

fn is_blank(bytes: &[u8]) -> bool {
    bytes.len() < MAX_SIZE
        && bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes).trim_ascii().is_empty()
}

fn write(mut output: Output, bytes: &[u8]) -> Result<bool> {
    match output.write_all(bytes) {
        Ok(()) => output.commit(),
        Err(error) => Err(output.failure().unwrap_or_else(|| Failure::new(error))),
    }
}

fn warn(doc: Input<'_>, warnings: &[Warning]) {
    warnings.iter().for_each(|warning| crate::say(format_args!("warning: {doc}: {warning}")));
}
