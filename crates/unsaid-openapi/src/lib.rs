//! Generates Rust models that keep absent, null and value apart, from Swagger 2.0, OpenAPI 3.0 and
//! 3.1, a JSON Schema, or a Kubernetes CustomResourceDefinition.
//!
//! In a build script:
//!
//! ```no_run
//! # fn main() -> Result<(), unsaid_openapi::Error> {
//! let models = unsaid_openapi::Generator::new("api.yaml").generate()?;
//! for file in models.files() {
//!     println!("cargo::rerun-if-changed={}", file.display());
//! }
//! models.write_module(format!("{}/models.rs", std::env::var("OUT_DIR").unwrap()))?;
//! # Ok(())
//! # }
//! ```
//!
//! The crate then has `mod models { include!(concat!(env!("OUT_DIR"), "/models.rs")); }`, and depends on
//! what [`Models::dependencies`] lists.
//!
//! # What you get
//!
//! Each schema becomes a struct or an enum. An optional property that may be null is a `Field`, so a client
//! can leave it out, send null, or send a value. The body of a merge patch gets a typed patch, and the
//! module `operations` has the method, path and content type of each operation.
//!
//! ```
//! # let folder = tempfile::tempdir()?;
//! # let api = folder.path().join("api.yaml");
//! let description = "
//! openapi: 3.1.0
//! components:
//!   schemas:
//!     Pet:
//!       required: [name]
//!       properties:
//!         name: {type: string}
//!         owner: {type: [string, 'null']}
//! ";
//! std::fs::write(&api, description)?;
//! let models = unsaid_openapi::Generator::new(api).generate()?;
//! assert!(models.source().contains("pub name: String,"));
//! assert!(models.source().contains("pub owner: Field<String>,"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Generator::only`] keeps a large description small, [`Generator::settings`] replaces and renames types,
//! and [`Generator::lenient`] survives a server that breaks its description. The command `unsaid generate`
//! has the same options.

mod cycles;
mod emit;
mod lower;
mod model;
mod names;
mod output;
mod resources;
mod roots;
mod schema;
mod settings;
mod sizes;
mod source;

use std::fmt;
use std::path::{Path, PathBuf};

pub use unsaid_core::Error;

use self::emit::Dependencies;
use self::settings::Settings;
use self::source::{Arena, Files};

type Result<T, E = Error> = std::result::Result<T, E>;

/// Generates Rust models from an API description.
///
/// Create one with the path of the description, set any options, and call
/// [`generate`](Self::generate).
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let api = folder.path().join("api.yaml");
/// std::fs::write(&api, "definitions: {Pet: {properties: {age: {type: integer}}}}")?;
/// let models = unsaid_openapi::Generator::new(api).only("Pet").lenient(true).generate()?;
/// assert!(models.source().contains("pub age: Field<i64>,"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Generator {
    description: PathBuf,
    options: Options,
}

#[derive(Clone, Debug, Default)]
struct Options {
    only: Vec<String>,
    lenient: bool,
    garde: bool,
    settings: Option<PathBuf>,
}

impl Generator {
    /// Creates a generator for the description in this file, which is JSON or YAML.
    ///
    /// The description may refer to other local files. A remote address is never fetched.
    pub fn new(description: impl Into<PathBuf>) -> Self {
        Self { description: description.into(), options: Options::default() }
    }

    /// Generates only the schema, Rust type or operation that has this name, and the types that it
    /// needs.
    ///
    /// Call it once for each name that you want. Name an operation by its `operationId`, or by its
    /// method and path, as in `PATCH /pets/{id}`.
    pub fn only(mut self, name: impl Into<String>) -> Self {
        self.options.only.push(name.into());
        self
    }

    /// Generates models that can read the answers of a server which does not follow its
    /// description.
    ///
    /// Every property is then a `Field`, dates and uuids are strings, and unknown properties, enum
    /// values and variants are kept.
    pub fn lenient(mut self, lenient: bool) -> Self {
        self.options.lenient = lenient;
        self
    }

    /// Turns length, range and pattern constraints into rules of the garde crate.
    pub fn garde(mut self, garde: bool) -> Self {
        self.options.garde = garde;
        self
    }

    /// Takes a file in TOML, YAML or JSON that replaces and renames types, adds derives, and more. The
    /// manual lists its keys. A key that matches nothing is an error.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # let (api, settings) = (folder.path().join("api.yaml"), folder.path().join("unsaid.toml"));
    /// std::fs::write(&api, "definitions: {Price: {type: string, format: decimal}}")?;
    /// std::fs::write(&settings, "formats.decimal = 'rust_decimal::Decimal'")?;
    /// let models = unsaid_openapi::Generator::new(api).settings(settings).generate()?;
    /// assert!(models.source().contains("pub type Price = rust_decimal::Decimal;"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn settings(mut self, file: impl Into<PathBuf>) -> Self {
        self.options.settings = Some(file.into());
        self
    }

    /// Reads the description and returns the models, without writing any file.
    ///
    /// The same input always gives the same source code.
    ///
    /// # Errors
    ///
    /// It fails if a file cannot be read or parsed, if a `$ref` leads nowhere or is remote, if a name in
    /// [`only`](Self::only) or a key of the settings matches nothing, or if the description passes a limit.
    pub fn generate(&self) -> Result<Models> {
        let settings =
            self.options.settings.as_deref().map(Settings::read).transpose()?.unwrap_or_default();
        let arena = Arena::new();
        let files = Files::new(&arena, &settings.remote);
        let model = lower::lower(&files, files.root(&self.description)?, &self.options, &settings)?;
        let (source, mut dependencies) = emit::module(&model, &self.options);
        dependencies.others.clone_from(&settings.dependencies);
        let summary = model.summary();
        let types = model.kept().map(|(_, it)| (it.place.clone(), it.name.clone())).collect();
        Ok(Models {
            source,
            dependencies,
            summary,
            types,
            warnings: model.warnings,
            files: files.paths().into_iter().chain(self.options.settings.clone()).collect(),
        })
    }
}

/// The Rust source code that a [`Generator`] has made, with its dependencies and warnings.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let api = folder.path().join("api.yaml");
/// std::fs::write(&api, "definitions: {Pet: {properties: {age: {type: integer}}}}")?;
/// let models = unsaid_openapi::Generator::new(api).generate()?;
/// assert_eq!(Vec::from_iter(models.types()), [("#/definitions/Pet", "Pet")]);
/// models.write_module(folder.path().join("models.rs"))?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Models {
    source: String,
    dependencies: Dependencies,
    summary: Summary,
    types: Vec<(String, String)>,
    warnings: Vec<Warning>,
    files: Vec<PathBuf>,
}

impl Models {
    /// Returns the source code. It is one module, which you can use with `mod` or `include!`.
    pub fn source(&self) -> &str {
        &self.source
    }

    /// Returns the lines that your `Cargo.toml` needs under `[dependencies]` to compile the module.
    ///
    /// To depend on a local copy of the `unsaid` crate, pass its folder as `unsaid_path`.
    pub fn dependencies(&self, unsaid_path: Option<&Path>) -> String {
        self.dependencies.lines(unsaid_path)
    }

    /// Writes the module to `file`, which is replaced atomically.
    ///
    /// # Errors
    ///
    /// Fails if the file cannot be written, or if it exists and unsaid did not generate it.
    pub fn write_module(&self, file: impl AsRef<Path>) -> Result<()> {
        output::write_all(&[(file.as_ref().into(), &self.source)])
    }

    /// Writes a whole crate into `folder`. The crate is named after that folder.
    ///
    /// To depend on a local copy of the `unsaid` crate, pass its folder as `unsaid_path`.
    ///
    /// # Errors
    ///
    /// Fails if a file cannot be written, or if one exists that unsaid did not generate.
    pub fn write_crate(&self, folder: impl AsRef<Path>, unsaid_path: Option<&Path>) -> Result<()> {
        output::write_crate(self, folder.as_ref(), unsaid_path)
    }

    /// Returns the number of types and properties that were generated.
    pub fn summary(&self) -> Summary {
        self.summary
    }

    /// Returns a warning for each part of the description that the models cannot type or check.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Returns the place of each type's schema, such as `#/components/schemas/Pet`, and its Rust
    /// name.
    pub fn types(&self) -> impl Iterator<Item = (&str, &str)> {
        self.types.iter().map(|(place, name)| (place.as_str(), name.as_str()))
    }

    /// Returns every file that was read, for a build script's `rerun-if-changed`.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }
}

/// How much a [`Generator`] has generated. `Display` prints it on one line.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let api = folder.path().join("api.yaml");
/// std::fs::write(&api, "definitions: {Pet: {properties: {age: {type: integer}}}}")?;
/// let models = unsaid_openapi::Generator::new(api).generate()?;
/// assert_eq!((models.summary().types, models.summary().properties), (1, 1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The number of structs, enums and type aliases.
    pub types: usize,
    /// The number of fields in all the structs.
    pub properties: usize,
    /// The number of schemas that have a type, but had to become an untyped `unsaid::Value`.
    pub fallbacks: usize,
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { types, properties, fallbacks } = self;
        write!(
            f,
            "types: {types}, properties: {properties}, fallbacks to `unsaid::Value`: {fallbacks}"
        )
    }
}

/// A part of the description that the models hold without checking it.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let api = folder.path().join("api.yaml");
/// std::fs::write(&api, "definitions: {Odd: {not: {type: string}}}")?;
/// let models = unsaid_openapi::Generator::new(api).generate()?;
/// assert_eq!(models.warnings()[0].place, "#/definitions/Odd");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// The place of the schema, such as `#/definitions/Pet`. If it is in another file, that file's
    /// name comes before the `#`.
    pub place: String,
    /// The cause, and what became of the schema.
    pub message: String,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.place, self.message)
    }
}
