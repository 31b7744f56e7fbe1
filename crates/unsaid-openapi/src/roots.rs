//! Finds the named schemas of a description, and the bodies of its operations.

use std::collections::{HashSet, VecDeque};

use unsaid_core::ErrorKind;

use crate::Result;
use crate::source::{Files, Node};

const METHODS: [&str; 9] =
    ["get", "put", "post", "delete", "options", "head", "patch", "trace", "query"];
const SCHEMA_KEYWORDS: [&str; 10] = [
    "$ref",
    "allOf",
    "anyOf",
    "const",
    "enum",
    "items",
    "oneOf",
    "properties",
    "type",
    "additionalProperties",
];
const MERGE_PATCH: &str = "application/merge-patch+json";

pub(crate) struct Roots<'a> {
    pub(crate) schemas: Vec<(String, Node<'a>)>,
    pub(crate) operations: Vec<Operation<'a>>,
}

pub(crate) struct Operation<'a> {
    pub(crate) id: Option<&'a str>,
    /// As in `PATCH /pets/{id}`.
    pub(crate) route: String,
    node: Node<'a>,
    item: Node<'a>,
}

pub(crate) struct Body<'a> {
    /// What to call it, if it is not just a reference.
    pub(crate) name: String,
    pub(crate) schema: Node<'a>,
    pub(crate) role: Role,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Whole,
    /// The body of a PATCH in plain JSON.
    Patch,
    MergePatch,
}

pub(crate) fn find<'a>(files: &Files<'a>, root: &Node<'a>) -> Result<Roots<'a>> {
    let components = root.get("components").map(|it| files.follow(&it)).transpose()?;
    let mut named = components.map_or(Ok(Vec::new()), |it| section(files, &it, "schemas"))?;
    named.extend([section(files, root, "definitions")?, section(files, root, "$defs")?].concat());
    let mut schemas =
        Vec::from_iter(named.into_iter().map(|(name, schema)| (name.to_owned(), schema)));
    let is_api = root.has("openapi") || root.has("swagger");
    if !is_api && SCHEMA_KEYWORDS.iter().any(|keyword| root.has(keyword)) {
        schemas.insert(0, (root.name(), root.clone()));
    } else if !is_api && schemas.is_empty() {
        let message = "this is neither an OpenAPI description nor a JSON Schema: \
                       it has no `openapi`, `swagger`, `type` or `$defs`";
        return Err(root.error(ErrorKind::Type, message));
    }

    let mut operations = Vec::new();
    let mut items = VecDeque::from(
        [section(files, root, "paths")?, section(files, root, "webhooks")?].concat(),
    );
    let mut callbacks = HashSet::new();
    while let Some((path, item)) = items.pop_front() {
        if path.starts_with("x-") {
            continue;
        }
        let item = files.follow(&item)?;
        for (method, node) in
            item.own_members().into_iter().filter(|(name, _)| METHODS.contains(name))
        {
            let (node, route) = (files.follow(&node)?, format!("{} {path}", method.to_uppercase()));
            for (name, callback) in node.members("callbacks") {
                // Its name says more than its address, which is an expression.
                let callback = files.follow(&callback)?;
                if callbacks.insert(callback.address()) {
                    let own = callback.own_members().into_iter();
                    items.extend(own.filter(|it| !it.0.starts_with("x-")).map(|it| (name, it.1)));
                }
            }
            operations.push(Operation {
                id: node.text("operationId"),
                route,
                node,
                item: item.clone(),
            });
        }
    }
    Ok(Roots { schemas, operations })
}

/// The entries of a section, which a description in several files may give by a `$ref`.
fn section<'a>(
    files: &Files<'a>,
    holder: &Node<'a>,
    name: &str,
) -> Result<Vec<(&'a str, Node<'a>)>> {
    let Some(own) = holder.get(name) else { return Ok(Vec::new()) };
    let mut entries = own.own_members();
    if own.text("$ref").is_some() {
        entries.retain(|(name, _)| *name != "$ref");
        entries.extend(files.follow(&own)?.own_members());
    }
    Ok(entries)
}

impl<'a> Operation<'a> {
    pub(crate) fn bodies(&self, files: &Files<'a>, root: &Node<'a>) -> Result<Vec<Body<'a>>> {
        let name = self.id.map_or_else(|| self.route.to_lowercase(), String::from);
        let mut bodies = Vec::new();
        // Swagger 2.0 has the body among the parameters, and the media types beside them.
        let consumes = self.node.get("consumes").or(root.get("consumes")).map(|list| list.value);
        let consumes_patch = consumes
            .and_then(|list| list.as_array())
            .is_some_and(|list| list.iter().any(|it| it == MERGE_PATCH));
        let is_patch = self.route.starts_with("PATCH ");
        let role = |media: &str| match media {
            _ if media.starts_with(MERGE_PATCH)
                || (media.is_empty() && consumes_patch && is_patch) =>
            {
                Role::MergePatch
            }
            _ if is_patch && (media.is_empty() || media.contains("json")) => Role::Patch,
            _ => Role::Whole,
        };
        let parameters =
            self.node.elements("parameters").into_iter().chain(self.item.elements("parameters"));
        for holder in self.node.get("requestBody").into_iter().chain(parameters) {
            let is_parameter = holder.address() != &self.node.value["requestBody"];
            if !is_parameter || files.follow(&holder)?.text("in") == Some("body") {
                add(files, &holder, &name, "Request", &role, &mut bodies)?;
                break;
            }
        }

        let responses = self.node.members("responses");
        let main =
            responses.iter().map(|(status, _)| *status).find(|status| status.starts_with('2'));
        for (status, response) in responses.iter().filter(|(status, _)| !status.starts_with("x-")) {
            let suffix = if Some(*status) == main {
                "Response".into()
            } else {
                format!("Response {status}")
            };
            add(files, response, &name, &suffix, &|_| Role::Whole, &mut bodies)?;
        }
        Ok(bodies)
    }
}

/// Adds the schemas of a request or a response. The one in JSON gets the plain name.
fn add<'a>(
    files: &Files<'a>,
    holder: &Node<'a>,
    operation: &str,
    suffix: &str,
    role: &dyn Fn(&str) -> Role,
    bodies: &mut Vec<Body<'a>>,
) -> Result<()> {
    let target = files.follow(holder)?;
    let name = match (holder.has("$ref"), suffix.split(' ').next().unwrap_or_default()) {
        (true, suffix) => format!("{} {suffix}", target.name().trim_end_matches(suffix)),
        (false, _) => format!("{operation} {suffix}"),
    };
    let content = target.members("content").into_iter().chain([("", target.clone())]);
    let mut schemas =
        Vec::from_iter(content.filter_map(|(media, it)| Some((media, it.get("schema")?))));
    schemas.sort_by_key(|(media, _)| !media.contains("json"));
    for (index, (media, schema)) in schemas.iter().enumerate() {
        // Media types that repeat one schema share its type.
        let first = schemas[..index].iter().map(|(_, it)| it).find(|it| it.value == schema.value);
        let name = match media.rsplit('/').next().filter(|_| index > 0) {
            Some(subtype) => {
                format!("{name} {}", subtype.replace('+', " ").trim_start_matches("x-www-"))
            }
            None => name.clone(),
        };
        bodies.push(Body { name, schema: first.unwrap_or(schema).clone(), role: role(media) });
    }
    Ok(())
}
