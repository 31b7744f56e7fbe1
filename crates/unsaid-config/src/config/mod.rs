//! A file, and the ways to read it.

mod edit;

use std::collections::HashMap;
use std::fmt;

use unsaid::__internal::{decode_text, encode_like};
use unsaid::stream::Job;
use unsaid::{Error, ErrorKind, Value};

use crate::text::Lines;
use crate::tree::{Id, Kind, Tree};
use crate::{Format, MAX_SIZE, Result, choice, foreign, jsonc, toml, yaml};

/// The text of a configuration file, which can be read as JSON values and edited in place.
///
/// A date of TOML reads as a string. So does a YAML key that is a number or a boolean, as it is
/// spelled. Reading fails where it meets what JSON cannot hold: infinity, NaN, or a YAML key that is
/// null, a list or an object. The rest of such a file can still be read and edited.
///
/// `Display` gives the text, and [`to_bytes`](Self::to_bytes) gives it in the encoding that it had.
///
/// ```
/// use unsaid_config::{Config, Format};
///
/// let mut manifest = Config::parse("[package]\nversion = '0.1.0' # bump me\n", Format::Toml)?;
/// assert_eq!(manifest.get("/package/version")?.as_str(), Some("0.1.0"));
/// manifest.edit(&unsaid::Edit::set("/package/version", "0.2.0")?)?;
/// assert_eq!(manifest.to_string(), "[package]\nversion = '0.2.0' # bump me\n");
/// # Ok::<(), unsaid::Error>(())
/// ```
#[derive(Clone)]
pub struct Config {
    format: Format,
    /// It ends in a line feed, unless it is empty.
    text: String,
    tree: Tree,
    /// The first bytes of the file, which show its encoding.
    start: Vec<u8>,
    lacks_final_break: bool,
    /// Whether the file's lines end in a carriage return alone, where `text` has a line feed.
    has_lone_returns: bool,
    chosen: Option<usize>,
    /// How an edit spells some scalars, by their JSON.
    spellings: HashMap<String, String>,
}

fn read(text: &str, format: Format) -> Result<Tree> {
    match format {
        Format::Jsonc => jsonc::read(text),
        Format::Yaml => yaml::read(text),
        Format::Toml => toml::read(text),
    }
}

fn check_size(length: usize) -> Result<()> {
    if length <= MAX_SIZE {
        return Ok(());
    }
    let message = format!(
        "a file in this format is held in memory, and may have {} MiB; split it, or use plain JSON",
        MAX_SIZE >> 20
    );
    Err(Error::new(ErrorKind::Limit, message))
}

impl Config {
    /// Reads a file in UTF-8, or in UTF-16 unless it is TOML. It may be empty, or have only comments.
    ///
    /// It fails, with the line and column, if the text is not valid or passes a limit.
    pub fn parse(bytes: impl AsRef<[u8]>, format: Format) -> Result<Self> {
        let bytes = bytes.as_ref();
        check_size(bytes.len())?;
        let mut text = decode_text(bytes)?;
        if format == Format::Toml {
            toml::check_bytes(bytes, &text)?;
        }
        let has_lone_returns =
            format != Format::Toml && text.contains('\r') && !text.contains('\n');
        if has_lone_returns {
            text = text.replace('\r', "\n");
        }
        let lacks_final_break = !text.is_empty() && !text.ends_with('\n');
        if lacks_final_break {
            text += if text.contains("\r\n") || text.ends_with('\r') { "\r\n" } else { "\n" };
        }
        let (tree, start) = (read(&text, format)?, bytes[..bytes.len().min(4)].to_vec());
        Ok(Self {
            format,
            text,
            tree,
            start,
            lacks_final_break,
            has_lone_returns,
            chosen: None,
            spellings: HashMap::new(),
        })
    }

    /// Returns the format that the file was read in.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Returns the text, in the encoding and with the byte order mark that it was read with.
    pub fn to_bytes(&self) -> Vec<u8> {
        encode_like(&self.start, &self.to_string())
    }

    /// Returns the number of documents. Only YAML can have several, and empty ones do not count.
    pub fn document_count(&self) -> usize {
        self.tree.roots.len()
    }

    /// Chooses the document to read and edit. In a file with several, nothing works without this.
    ///
    /// `choice` is a position, counted from 0, or conditions such as `kind=Service,name=web`. Before
    /// each `=` stands a JSON Pointer, or the name of a member of the document or of its `metadata`.
    /// It fails unless exactly one document fits.
    ///
    /// ```
    /// use unsaid_config::{Config, Format};
    ///
    /// let mut file = Config::parse("kind: Pod\n---\nkind: Service\nport: 80\n", Format::Yaml)?;
    /// file.choose("kind=Service")?;
    /// assert_eq!(file.get("/port")?, unsaid::json!(80));
    /// # Ok::<(), unsaid::Error>(())
    /// ```
    pub fn choose(&mut self, choice: &str) -> Result<()> {
        self.chosen = Some(choice::choose(&self.documents(), choice)?);
        Ok(())
    }

    /// Returns the value at a JSON Pointer, which is absent if nothing is there. The empty pointer
    /// gives the whole document. YAML tags are not part of a value.
    ///
    /// It fails if the pointer is malformed, if the file has several documents and none is chosen, or if
    /// JSON cannot hold the value.
    pub fn get(&self, pointer: &str) -> Result<Value> {
        let value = self.data()?.pointer_mut(pointer)?.map(Value::take).unwrap_or_default();
        foreign::check(&value).map(|()| value).map_err(|error| error.under(pointer))
    }

    /// Returns the document with only the places at `pointers`, as [`Job::select`] does.
    ///
    /// It fails for the same reasons as [`get`](Self::get).
    ///
    /// ```
    /// use unsaid_config::{Config, Format};
    ///
    /// let file = Config::parse("users: [{id: 1, name: a}]\nlimit: .inf\n", Format::Yaml)?;
    /// assert_eq!(file.select(["/users/*/id"])?, unsaid::json!({"users": [{"id": 1}]}));
    /// # Ok::<(), unsaid::Error>(())
    /// ```
    pub fn select(&self, pointers: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Value> {
        let (job, data, mut selected) = (Job::select(pointers)?, self.data()?, Vec::new());
        if data.is_absent() {
            return Ok(data);
        }
        job.run(data.to_json()?.as_bytes(), &mut selected)?;
        let selected = Value::parse(selected)?;
        foreign::check(&selected).map(|()| selected)
    }

    /// Returns the whole document, for use as a patch.
    ///
    /// It fails where [`get`](Self::get) does. It also fails if the patch would lose something,
    /// which is a name that appears twice or a YAML tag, and if the YAML is only bare text.
    ///
    /// ```
    /// use unsaid_config::{Config, Format};
    ///
    /// assert_eq!(Config::parse("a: ~", Format::Yaml)?.to_patch()?, unsaid::json!({"a": null}));
    /// assert!(Config::parse("a: !secret key", Format::Yaml)?.to_patch().is_err());
    /// # Ok::<(), unsaid::Error>(())
    /// ```
    pub fn to_patch(&self) -> Result<Value> {
        if let Some((name, at)) = &self.tree.repeated {
            let message = format!("a patch has the name `{name}` twice; keep one");
            return Err(Error::new(ErrorKind::Duplicate, message).at(self.text.position(*at)));
        } else if let Some((place, tag)) = self.tags()?.into_iter().min() {
            let message =
                format!("a patch cannot carry the tag `{tag}`; leave it out, and add it by hand");
            return Err(Error::new(ErrorKind::Inexpressible, message).under(&place));
        }
        if let Some(root) = self.root()?.map(|root| &self.tree[root])
            && matches!(root.kind, Kind::Scalar(Value::String(_)))
            && !self.text[root.span.start..].starts_with(['"', '\'', '|', '>'])
        {
            let message = "this patch is only text, which would replace the whole document; \
                write `name: value`, or put the text in quotes";
            return Err(
                Error::new(ErrorKind::Type, message).at(self.text.position(root.span.start))
            );
        }
        // A `---` with nothing after it reads as null, which as a patch would replace the document.
        let is_blank = self.format == Format::Yaml
            && self.root()?.is_some_and(|it| self.tree[it].span.is_empty());
        if is_blank { Ok(Value::Absent) } else { self.get("") }
    }

    /// Returns the data of this file and of `new`, ready for [`Value::diff`] or another comparison.
    ///
    /// What JSON cannot hold is left out if both files have it alike. It fails if they differ in such
    /// a value or in a YAML tag, since no patch could say so.
    ///
    /// ```
    /// use unsaid_config::{Config, Format};
    ///
    /// let old = Config::parse("limit: .inf\nport: 80\n", Format::Yaml)?;
    /// let (old, new) = old.comparable(&Config::parse("limit: .inf\nport: 81\n", Format::Yaml)?)?;
    /// assert_eq!(old.diff(&new)?, unsaid::json!({"port": 81}));
    /// # Ok::<(), unsaid::Error>(())
    /// ```
    pub fn comparable(&self, new: &Self) -> Result<(Value, Value)> {
        let (old_tags, new_tags) = (self.tags()?, new.tags()?);
        let (mut old, mut new) = (self.data()?, new.data()?);
        let differs = |place: &&String| {
            old_tags.get(*place) != new_tags.get(*place)
                && new.pointer(place).is_ok_and(Value::is_present)
        };
        if let Some(place) = old_tags.keys().chain(new_tags.keys()).filter(differs).min() {
            let message =
                "the YAML tags differ, and a patch cannot carry a tag; compare the files as text";
            return Err(Error::new(ErrorKind::Inexpressible, message).under(place));
        }
        foreign::drop_shared(&mut old, &mut new);
        foreign::check(&old).and_then(|()| foreign::check(&new)).map(|()| (old, new))
    }

    fn documents(&self) -> Vec<Value> {
        self.tree.roots.iter().map(|&root| self.tree.value(root)).collect()
    }

    /// The index of the document, unless the file is empty.
    fn document(&self) -> Result<Option<usize>> {
        match (self.chosen, self.tree.roots.len()) {
            (None, 2..) => Err(choice::none_chosen(&self.documents())),
            (chosen, count) => Ok(chosen.or(count.checked_sub(1))),
        }
    }

    fn root(&self) -> Result<Option<Id>> {
        Ok(self.document()?.map(|index| self.tree.roots[index]))
    }

    /// The document, with stand-ins for what JSON cannot hold.
    fn data(&self) -> Result<Value> {
        Ok(self.root()?.map(|root| self.tree.value(root)).unwrap_or_default())
    }

    fn tags(&self) -> Result<HashMap<String, &str>> {
        let mut tags = HashMap::new();
        if let Some(root) = self.root()? {
            self.tree.walk(root, &mut String::new(), &mut |place, node| {
                tags.extend(node.custom_tag().map(|tag| (place.into(), &self.text[tag])));
            });
        }
        Ok(tags)
    }

    /// Makes later edits write some values exactly as `patch` spells them.
    ///
    /// An [`Edit`](unsaid::Edit) holds JSON, which has no TOML dates, and no YAML scalars such as
    /// `0755` or `yes`, whose spelling matters to a reader of YAML 1.1. Call this before you apply
    /// a patch that was read from a file. It has no effect unless both files are in the same
    /// format.
    ///
    /// It fails if the patch has one such value in two spellings, as in `yes` and `"yes"`.
    ///
    /// ```
    /// use unsaid_config::{Config, Format};
    ///
    /// let patch = Config::parse("until = 2027-01-31\n", Format::Toml)?;
    /// let mut file = Config::parse("name = \"sale\"\n", Format::Toml)?;
    /// file.keep_spellings_of(&patch)?;
    /// file.edit(&unsaid::Edit::merge([patch.to_patch()?], unsaid::Nulls::Remove)?)?;
    /// assert_eq!(file.to_string(), "name = \"sale\"\nuntil = 2027-01-31\n");
    /// # Ok::<(), unsaid::Error>(())
    /// ```
    pub fn keep_spellings_of(&mut self, patch: &Self) -> Result<()> {
        let Some(root) = patch.root()?.filter(|_| patch.format == self.format) else {
            return Ok(());
        };
        let (mut telling, mut others) = (self.spellings.clone(), Vec::new());
        patch.tree.walk(root, &mut String::new(), &mut |place, node| {
            let spelling = &patch.text[node.span.clone()];
            let (json, is_telling) = match &node.kind {
                Kind::Date(date) => (Value::from(&**date).to_string(), true),
                Kind::Scalar(value) => (
                    value.to_string(),
                    self.format == Format::Yaml
                        && yaml::telling_spelling(&patch.text, node).is_some(),
                ),
                _ => return,
            };
            if is_telling {
                telling.entry(json.clone()).or_insert(spelling.into());
            }
            others.push((place.to_owned(), json, spelling));
        });
        for (place, json, spelling) in others {
            if let Some(other) = telling.get(&json).filter(|other| *other != spelling) {
                let message = format!(
                    "the patch has both `{spelling}` and `{other}`, which JSON cannot tell apart; apply them one at a time"
                );
                return Err(Error::new(ErrorKind::Inexpressible, message).under(&place));
            }
        }
        self.spellings = telling;
        Ok(())
    }
}

impl fmt::Display for Config {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = self.text.as_str();
        if self.lacks_final_break {
            text = text.strip_suffix("\r\n").or(text.strip_suffix('\n')).unwrap_or(text);
        }
        if self.has_lone_returns {
            f.write_str(&text.replace('\n', "\r"))
        } else {
            f.write_str(text)
        }
    }
}

impl fmt::Debug for Config {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Config")
            .field("format", &self.format)
            .field("text", &self.text)
            .finish_non_exhaustive()
    }
}
