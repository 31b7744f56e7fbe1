//! YAML 1.2.

mod block;
mod edit;
mod read;
mod scalar;
mod style;
mod unchanged;

pub(crate) use self::edit::Editor;
pub(crate) use self::read::read;
pub(crate) use self::unchanged::Unchanged;
use crate::text::{Lines, Span};
use crate::tree::{Kind, Layout, Node, Tree};

fn is_block_scalar(node: &Node) -> bool {
    node.layout == Layout::Block && matches!(node.kind, Kind::Scalar(_))
}

/// The `|` or `>` that starts a block scalar at `start`, with its indicators.
fn header(text: &str, start: usize) -> Span {
    start
        ..text.len()
            - text[start + 1..].trim_start_matches(|c| matches!(c, '+' | '-' | '1'..='9')).len()
}

/// Whether the text's final line break is part of a string.
pub(crate) fn ends_in_block_scalar(text: &str, tree: &Tree) -> bool {
    tree.nodes.last().is_some_and(|node| {
        is_block_scalar(node)
            && text.line_end(node.span.end) == text.len()
            && matches!(&node.kind, Kind::Scalar(value) if value.as_str().is_some_and(|it| it.ends_with('\n')))
    })
}

/// A plain scalar, or a key of an object, that would be another value to some reader if it were
/// written anew.
pub(crate) fn telling_spelling<'t>(text: &'t str, node: &Node) -> Option<&'t str> {
    let own = matches!(node.kind, Kind::Scalar(_)).then(|| &text[node.span.clone()]);
    let is_no_string = |key: &&str| !key.is_empty() && scalar::resolve(key).as_str().is_none();
    let mut keys = node.items.iter().map(|item| &text[item.key.clone()]);
    own.filter(|it| scalar::depends_on_version(it))
        .or_else(|| keys.find(|it| is_no_string(it) || scalar::depends_on_version(it)))
}
