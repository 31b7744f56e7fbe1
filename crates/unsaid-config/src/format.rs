//! The formats, and the file names that go with them.

use std::fmt;
use std::path::Path;

/// The syntax of a configuration file.
///
/// ```
/// use unsaid_config::{Config, Format};
///
/// let settings = Config::parse("{ /* pixels */ \"width\": 80, }", Format::Jsonc)?;
/// assert_eq!(settings.format().to_string(), "JSON with comments");
/// # Ok::<(), unsaid::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// JSON that may have comments and trailing commas.
    #[doc(alias = "tsconfig")]
    Jsonc,
    /// YAML 1.2, with the merge key `<<` of YAML 1.1.
    #[doc(alias = "yml", alias = "helm")]
    Yaml,
    /// TOML 1.1. What an edit writes is valid in TOML 1.0 too.
    Toml,
}

/// Names in which editors allow comments, in lower case. A star stands for any text.
const WITH_COMMENTS: &[&str] = &[
    "*.jsonc",
    "*.code-workspace",
    "*.code-snippets",
    "*.sublime-settings",
    "*.sublime-project",
    "tsconfig*.json",
    "*.tsconfig.json",
    "jsconfig*.json",
    "*devcontainer.json",
    "devcontainer-feature.json",
    "appsettings*.json",
    "launchsettings.json",
    "*language-configuration.json",
    "*-color-theme.json",
    "api-extractor*.json",
    "typedoc.json",
    "tsdoc.json",
    "tslint.json",
    "deno.json",
    "turbo.json",
    "nx.json",
    "rush.json",
    "pyrightconfig.json",
    "*cspell.json",
    "babel.config.json",
    ".babelrc",
    ".babelrc.json",
    ".eslintrc",
    ".eslintrc*.json",
    ".oxlintrc.json",
    ".markdownlint.json",
    ".jshintrc",
    ".jscsrc",
    ".swcrc",
    ".hintrc",
    "bun.lock",
];
const FOLDERS_WITH_COMMENTS: &[&str] = &[".vscode", ".devcontainer", ".zed"];
const YAML: &[&str] =
    &["*.yaml", "*.yml", "*.cff", ".clang-format", ".clang-tidy", ".yamllint", "chart.lock"];
const TOML: &[&str] = &["*.toml", "cargo.lock", "poetry.lock", "uv.lock", "pipfile"];

impl Format {
    /// Returns the format that a file's name stands for.
    ///
    /// It is `None` for any other name, and for plain JSON. The file is not read.
    ///
    /// ```
    /// use unsaid_config::Format;
    ///
    /// assert_eq!(Format::of_path("chart/values.yml"), Some(Format::Yaml));
    /// assert_eq!(Format::of_path(".vscode/launch.json"), Some(Format::Jsonc));
    /// assert_eq!(Format::of_path("package.json"), None);
    /// ```
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        let name_of = |path: &Path| Some(path.file_name()?.to_string_lossy().to_lowercase());
        let (name, folder) = (name_of(path.as_ref())?, path.as_ref().parent().and_then(name_of));
        let fits = |pattern: &&str| match pattern.split_once('*') {
            Some((start, end)) => name.strip_prefix(start).is_some_and(|rest| rest.ends_with(end)),
            None => name == *pattern,
        };
        let is_for_editor = folder.is_some_and(|it| FOLDERS_WITH_COMMENTS.contains(&it.as_str()));
        [(WITH_COMMENTS, Self::Jsonc), (YAML, Self::Yaml), (TOML, Self::Toml)]
            .into_iter()
            .find_map(|(patterns, format)| patterns.iter().any(fits).then_some(format))
            .or((is_for_editor && name.ends_with(".json")).then_some(Self::Jsonc))
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Jsonc => "JSON with comments",
            Self::Yaml => "YAML",
            Self::Toml => "TOML",
        })
    }
}
