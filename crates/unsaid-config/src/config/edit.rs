//! Makes an edit to the text, and checks the result.

use unsaid::__internal::Traced;
use unsaid::{Edit, Map, Value, Warning};

use super::{Config, check_size, read};
use crate::reconcile::{Reconciler, Site, Splicer, is_same};
use crate::text::Splices;
use crate::tree::{Kind, Tree, too_deep};
use crate::verify::{Verifier, wrong_result};
use crate::{Format, MAX_DEPTH, Result, jsonc, toml, yaml};

struct Edited {
    text: String,
    tree: Tree,
    lacks_final_break: bool,
    warnings: Vec<Warning>,
}

impl Config {
    /// Makes an edit, all or nothing, and gives its warnings.
    ///
    /// Only the bytes of the values that differ are changed, and a new value is written like its
    /// neighbours. A member that is removed takes along the comment on its line and directly above it.
    ///
    /// In YAML, an edit through an alias or a merge key changes only the place that it names. An edit
    /// of an anchored value changes its aliases too, with a warning for each.
    ///
    /// # Errors
    ///
    /// It fails where the edit would fail on a [`Value`], and where the format cannot say the result:
    /// for null in TOML, or when a YAML anchor that is still used would be removed. It also fails if
    /// the new text does not read back as the right data.
    pub fn edit(&mut self, edit: &Edit) -> Result<Vec<Warning>> {
        let old = self.data()?;
        // A file with no document is taken for an empty object wherever an edit needs one.
        let empty = Value::from(Map::new());
        let mut traced = Traced::new(&old, edit).or_else(|error| {
            if old.is_absent() { Traced::new(&empty, edit) } else { Err(error) }
        })?;
        if let Some(root) = self.root()?.filter(|_| self.format == Format::Yaml) {
            let unchanged =
                yaml::Unchanged { text: &self.text, tree: &self.tree, spellings: &self.spellings };
            traced.warnings.extend(unchanged.warnings(root, &traced.value, &traced.trace, ""));
        }
        let stays_empty = self.format == Format::Yaml && old.is_absent() && traced.value == empty;
        if stays_empty || is_same(&old, &traced.value, self.format) {
            return Ok(traced.warnings);
        } else if is_deeper(&traced.value, MAX_DEPTH) {
            return Err(too_deep());
        }
        // A block scalar may swallow the comments after it. Double quotes are right anywhere.
        let edited = self.attempt(&old, &traced, false).or_else(|error| match self.format {
            Format::Yaml => self.attempt(&old, &traced, true),
            _ => Err(error),
        })?;
        (self.text, self.tree, self.lacks_final_break) =
            (edited.text, edited.tree, edited.lacks_final_break);
        Ok([traced.warnings, edited.warnings].concat())
    }

    fn attempt(&self, old: &Value, traced: &Traced, only_quotes: bool) -> Result<Edited> {
        let (splices, mut warnings) = self.splices(old, traced, only_quotes)?;
        let last_line = self.text.len().saturating_sub(2)..self.text.len().saturating_sub(1);
        let keeps_open_end = self.has_open_end() && !splices.touch(&last_line);
        let text = splices.apply(&self.text);
        check_size(text.len())?;
        let tree = read(&text, self.format).map_err(|error| match error.kind() {
            unsaid::ErrorKind::Limit => error,
            _ => wrong_result(),
        })?;
        self.verify(&text, &tree, traced, &mut warnings)?;
        let needs_break = self.format == Format::Yaml && yaml::ends_in_block_scalar(&text, &tree);
        let lacks_final_break = self.lacks_final_break && (keeps_open_end || !needs_break);
        Ok(Edited { text, tree, lacks_final_break, warnings })
    }

    /// Whether the file ends in the last line of a block scalar, with no line break. Readers disagree
    /// on whether that string ends in one, so nothing may be written after it.
    fn has_open_end(&self) -> bool {
        self.format == Format::Yaml
            && self.lacks_final_break
            && yaml::ends_in_block_scalar(&self.text, &self.tree)
    }

    fn splices(
        &self,
        old: &Value,
        traced: &Traced,
        only_quotes: bool,
    ) -> Result<(Splices, Vec<Warning>)> {
        let (text, tree, root) = (self.text.as_str(), &self.tree, self.root()?);
        let sources =
            || traced.sources.iter().filter_map(|place| Some((place, tree.find(root?, place)?)));
        let mut spellings = self.spellings.clone();
        for (_, source) in sources() {
            tree.walk(source, &mut String::new(), &mut |_, node| {
                if let Kind::Date(date) = &node.kind {
                    spellings.insert(Value::from(&**date).to_string(), date.clone());
                }
            });
        }
        let splicer: Box<dyn Splicer> = match self.format {
            Format::Jsonc => Box::new(jsonc::Editor::new(text, tree)),
            Format::Yaml => Box::new(yaml::Editor::new(
                text,
                tree,
                &spellings,
                only_quotes,
                self.has_open_end(),
            )),
            Format::Toml => Box::new(toml::Editor::new(text, tree, &spellings)?),
        };
        let (pointer, warnings) = (String::new(), Vec::new());
        let mut reconciler =
            Reconciler { text, tree, format: self.format, splicer, pointer, warnings };
        for (place, source) in sources() {
            reconciler.check_copy(source).map_err(|error| error.under(place))?;
        }
        match root {
            Some(node) => {
                reconciler.value(Site { node, parent: None }, old, &traced.value, &traced.trace)?
            }
            None => reconciler
                .check(&traced.value)
                .and_then(|()| reconciler.splicer.start(&traced.value))?,
        }
        Ok((reconciler.splicer.finish()?, reconciler.warnings))
    }

    fn verify(
        &self,
        text: &str,
        tree: &Tree,
        traced: &Traced,
        warnings: &mut Vec<Warning>,
    ) -> Result<()> {
        if tree.roots.len() != self.tree.roots.len().max(1) {
            return Err(wrong_result());
        }
        let edited = self.document()?.unwrap_or(0);
        let mut verifier =
            Verifier { text, tree, format: self.format, pointer: String::new(), warnings };
        for (index, &root) in tree.roots.iter().enumerate() {
            let found = tree.value(root);
            if index == edited {
                verifier.value(root, &found, &traced.value, &traced.trace)?;
            } else if !is_same(&found, &self.tree.value(self.tree.roots[index]), self.format) {
                return Err(wrong_result());
            }
        }
        Ok(())
    }
}

fn is_deeper(value: &Value, limit: usize) -> bool {
    match value {
        Value::Array(elements) => limit == 0 || elements.iter().any(|it| is_deeper(it, limit - 1)),
        Value::Object(members) => {
            limit == 0 || members.iter().any(|(_, it)| is_deeper(it, limit - 1))
        }
        _ => false,
    }
}
