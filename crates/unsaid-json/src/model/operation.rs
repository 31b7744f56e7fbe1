//! The method, path and content type of an operation.

use std::fmt::{self, Display, Write};
use std::marker::PhantomData;

use unsaid_core::{Error, ErrorKind};

use crate::Result;

/// What any HTTP client needs to call an operation. Generated models have one constant of it for each,
/// in their module `operations`.
///
/// `Request` and `Response` are the types of its body and of its first successful answer, or `()`.
///
/// ```
/// use unsaid::model::Operation;
///
/// const UPDATE_PET: Operation<(), ()> = Operation::new("PATCH", "/pets/{id}", Some("application/json"));
/// assert_eq!(UPDATE_PET.method, "PATCH");
/// assert_eq!(UPDATE_PET.path_with(&[("id", &"a/b")])?, "/pets/a%2Fb");
/// # Ok::<(), unsaid::Error>(())
/// ```
#[non_exhaustive]
pub struct Operation<Request, Response> {
    /// The method, in capitals.
    pub method: &'static str,
    /// The path below the server's address, with its parameters in braces.
    pub path: &'static str,
    /// The media type of the request's body, if it has one. A merge patch is preferred, and then JSON.
    pub content_type: Option<&'static str>,
    types: PhantomData<fn(Request) -> Response>,
}

impl<Request, Response> Operation<Request, Response> {
    /// Creates an operation. Generated models have a constant for each, so you rarely need this.
    pub const fn new(
        method: &'static str,
        path: &'static str,
        content_type: Option<&'static str>,
    ) -> Self {
        Self { method, path, content_type, types: PhantomData }
    }

    /// Returns the path with its parameters filled in.
    ///
    /// Each value is percent-encoded, so it stays one segment.
    ///
    /// It fails if a parameter is missing or unknown, or if a value is empty, `.` or `..`, which would
    /// lead to another path.
    pub fn path_with(&self, parameters: &[(&str, &dyn Display)]) -> Result<String> {
        fill(self.path, parameters)
    }
}

fn fill(template: &str, parameters: &[(&str, &dyn Display)]) -> Result<String> {
    let refuse = |kind, cause: &str, name: &str| {
        Error::new(kind, format_args!("the path {template} {cause} `{name}`"))
    };
    if let Some((name, _)) =
        parameters.iter().find(|(name, _)| !template.contains(&format!("{{{name}}}")))
    {
        return Err(refuse(ErrorKind::Unknown, "has no parameter", name));
    }
    let (mut path, mut rest) = (String::new(), template);
    while let Some((before, (name, after))) =
        rest.split_once('{').and_then(|(before, it)| Some((before, it.split_once('}')?)))
    {
        let given = parameters.iter().find(|(own, _)| *own == name);
        let value = given
            .ok_or_else(|| refuse(ErrorKind::Missing, "needs a value for", name))?
            .1
            .to_string();
        if matches!(&*value, "" | "." | "..") {
            return Err(refuse(ErrorKind::Invalid, &format!("cannot have {value:?} for"), name));
        }
        path += before;
        for byte in value.bytes() {
            match byte.is_ascii_alphanumeric() || b"-._~".contains(&byte) {
                true => path.push(byte.into()),
                false => _ = write!(path, "%{byte:02X}"),
            }
        }
        rest = after;
    }
    Ok(path + rest)
}

impl<Request, Response> Clone for Operation<Request, Response> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Request, Response> Copy for Operation<Request, Response> {}

impl<Request, Response> fmt::Debug for Operation<Request, Response> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.method, self.path)
    }
}
