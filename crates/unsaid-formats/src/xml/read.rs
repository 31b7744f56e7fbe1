//! Parses XML into a tree.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Display;

use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::name::{NamespaceError, NamespaceResolver, QName, ResolveResult};
use quick_xml::{NsReader, XmlVersion};
use unsaid_core::{Error, ErrorKind, Position};

use super::names::{self, ENCODING, INSTANCE, SCHEMA};
use crate::Result;
use crate::tree::{
    MAX_DEPTH, Member, Node, TEXT, XMLNS, group, is_blank, one_or_list, text, too_deep,
};

const NO_ENTITIES: &str = "entities from a DTD are never expanded; write the text itself";

pub(super) fn parse(xml: &str) -> Result<Node> {
    if let Some((at, c)) = xml.char_indices().find(|&(_, c)| !names::is_character(c)) {
        return Err(forbidden(c).at(position(xml, at as u64)));
    }
    let mut reader = NsReader::from_str(xml);
    reader.config_mut().expand_empty_elements = true;
    let mut parser = Parser::default();
    loop {
        let start = reader.buffer_position();
        let event = reader.read_event().map_err(|error| match error {
            quick_xml::Error::Namespace(NamespaceError::TooManyBindings(limit)) => {
                let message =
                    format!("more than {limit} namespaces are declared at once; remove some");
                Error::new(ErrorKind::Limit, message).at(position(xml, start))
            }
            quick_xml::Error::Namespace(_) => syntax(error).at(position(xml, start)),
            _ => syntax(error).at(position(xml, reader.error_position())),
        })?;
        let finished = parser.take(event, reader.resolver());
        if let Some(root) = finished.map_err(|error| error.at(position(xml, start)))? {
            return Ok(root);
        }
    }
}

#[derive(Default)]
struct Parser {
    open: Vec<Element>,
    root: Option<Node>,
}

impl Parser {
    /// Gives the root at the end of the document.
    fn take(&mut self, event: Event<'_>, resolver: &NamespaceResolver) -> Result<Option<Node>> {
        match event {
            Event::Start(_) if self.root.is_some() => {
                return Err(syntax("a second root element starts here; put both inside one"));
            }
            // The innermost record has elements of its own for its members.
            Event::Start(_) if self.open.len() > MAX_DEPTH => return Err(too_deep()),
            Event::Start(start) => self.open.push(Element::open(&start, resolver)?),
            Event::End(_) => self.close()?,
            Event::Text(text) => self.text(&text.xml10_content(), false)?,
            Event::CData(text) => self.text(&text.xml10_content(), true)?,
            Event::GeneralRef(name) => self.text(&reference(&name)?, true)?,
            Event::Eof => {
                let cause = match self.open.last() {
                    Some(element) => {
                        format!("the XML ends inside <{}>; it may be cut short", element.name)
                    }
                    None => "the XML has no element; a document needs one".into(),
                };
                return self.root.take().map(Some).ok_or_else(|| syntax(cause));
            }
            _ => {}
        }
        Ok(None)
    }

    fn text(&mut self, text: &str, is_marked: bool) -> Result<()> {
        let counts = is_marked || !is_blank(text);
        match self.open.last_mut() {
            Some(element) => {
                element.text += text;
                element.has_text |= counts;
            }
            None if counts => {
                return Err(syntax("text lies outside the root element; is this XML?"));
            }
            None => {}
        }
        Ok(())
    }

    fn close(&mut self) -> Result<()> {
        let Some(mut element) = self.open.pop() else { return Ok(()) };
        let name = core::mem::take(&mut element.name);
        let node = element.finish(self.open.is_empty()).map_err(|error| {
            let names = self.open.iter().map(|outer| &outer.name).chain([&name]).skip(1);
            Vec::from_iter(names).into_iter().rev().fold(error, Error::within)
        })?;
        match self.open.last_mut() {
            Some(outer) => outer.children.push((name, node)),
            None => self.root = Some(node),
        }
        Ok(())
    }
}

/// What `xsi:type` says that an element is.
#[derive(Clone, Copy, Default, PartialEq)]
enum Type {
    #[default]
    Unsaid,
    Boolean,
    Number,
    List,
    Object,
}

#[derive(Default)]
struct Element {
    name: String,
    is_nil: bool,
    ty: Type,
    namespace: Option<String>,
    attributes: Vec<Member>,
    children: Vec<(String, Node)>,
    text: String,
    /// Whether `text` is more than the layout between elements.
    has_text: bool,
}

impl Element {
    fn open(start: &BytesStart<'_>, resolver: &NamespaceResolver) -> Result<Self> {
        let name = resolve(start.name(), true, resolver)?.1;
        let mut element = Self { name: names::decode(name), ..Self::default() };
        for attribute in start.attributes() {
            let attribute = attribute.map_err(syntax)?;
            let value =
                attribute.normalized_value(XmlVersion::Implicit1_0).map_err(
                    |error| match error {
                        quick_xml::Error::Escape(
                            quick_xml::escape::EscapeError::UnrecognizedEntity(..),
                        ) => syntax(NO_ENTITIES),
                        error => syntax(error),
                    },
                )?;
            if let Some(c) = value.chars().find(|&c| !names::is_character(c)) {
                return Err(forbidden(c));
            }
            if attribute.key.as_namespace_binding().is_some() {
                element.namespace =
                    element.namespace.or((attribute.key.0 == "xmlns").then(|| value.into()));
                continue;
            }
            match resolve(attribute.key, false, resolver)? {
                (INSTANCE, "nil") => {
                    element.is_nil = text::boolean(value.trim_ascii()).ok_or_else(|| {
                        syntax("`nil` is `true`, `false`, `1` or `0`; write one of them")
                    })?;
                }
                (INSTANCE, "type") => element.ty = Type::named(value.trim_ascii(), resolver),
                (INSTANCE, _) => {}
                (_, name) => {
                    let prefix = if attribute.key.0.starts_with("xml:") { "@xml:" } else { "@" };
                    let name = format!("{prefix}{}", names::decode(name));
                    element.attributes.push(declared(name, Node::Text(value.into())));
                }
            }
        }
        Ok(element)
    }

    fn finish(self, is_root: bool) -> Result<Node> {
        let Self { is_nil, ty, namespace, attributes, children, text, has_text, .. } = self;
        let refuse = |message: &str| Error::new(ErrorKind::Type, message);
        let is_leaf = children.is_empty();
        match ty {
            _ if is_nil && (has_text || !is_leaf) => {
                return Err(refuse("this element is nil and has content too; remove one of them"));
            }
            _ if is_nil => return Ok(Node::Null),
            Type::List if has_text => {
                return Err(refuse("this list has text; put it in an element"));
            }
            Type::List => {
                return Ok(Node::List(children.into_iter().map(|(_, item)| item).collect()));
            }
            Type::Boolean | Type::Number if is_leaf => {
                let spelled = text.trim_ascii();
                let node = if ty == Type::Number {
                    Node::number(spelled)
                } else {
                    text::boolean(spelled).map(Node::Bool)
                };
                return node
                    .ok_or_else(|| refuse("this text is not of its `xsi:type`; mend one of them"));
            }
            _ => {}
        }
        let text = if has_text && is_blank(&text) { Node::String(text) } else { Node::Text(text) };
        let is_record = ty == Type::Object && !has_text || is_root && namespace.is_some();
        if is_leaf && attributes.is_empty() && !is_record {
            return Ok(text);
        }
        let mut members = attributes;
        members.extend(namespace.map(|name| declared(XMLNS.into(), Node::Text(name))));
        let is_spaces = is_leaf
            && matches!(&text, Node::Text(text) if !text.is_empty() && !text.contains('\n'));
        if has_text || (is_spaces && ty != Type::Object) {
            members.push(declared(TEXT.into(), text));
        }
        let grouped = group(children).into_iter();
        members.extend(grouped.map(|(name, nodes)| Member::new(name, one_or_list(nodes))));
        Ok(Node::Object(members))
    }
}

impl Type {
    fn named(name: &str, resolver: &NamespaceResolver) -> Self {
        match resolve(QName(name), true, resolver) {
            Ok((ENCODING, "Array")) => Self::List,
            Ok((SCHEMA, "anyType")) => Self::Object,
            Ok((SCHEMA, "boolean")) => Self::Boolean,
            Ok((SCHEMA, "byte" | "short" | "int" | "long" | "integer" | "float" | "double")) => {
                Self::Number
            }
            Ok((SCHEMA, name)) if name.starts_with("unsigned") || name.ends_with("Integer") => {
                Self::Number
            }
            _ => Self::Unsaid,
        }
    }
}

fn declared(name: String, value: Node) -> Member {
    Member { is_declared: true, ..Member::new(name, value) }
}

/// The namespace, which is empty if there is none, and the local name.
fn resolve<'r, 'n>(
    name: QName<'n>,
    is_element: bool,
    resolver: &'r NamespaceResolver,
) -> Result<(&'r str, &'n str)> {
    let (namespace, local) = resolver.resolve(name, is_element);
    if !names::is_name(local.into_inner()) {
        return Err(syntax(format_args!(
            "{:?} is no XML name; write `<` in text as `&lt;`",
            name.0
        )));
    }
    match namespace {
        ResolveResult::Bound(namespace) => Ok((namespace.0, local.into_inner())),
        ResolveResult::Unbound => Ok(("", local.into_inner())),
        ResolveResult::Unknown(prefix) => {
            let namespace = if prefix == "xsi" { INSTANCE } else { "..." };
            let remedy = format!("add xmlns:{prefix}=\"{namespace}\" to the root element");
            Err(syntax(format_args!("the prefix `{prefix}` is not declared; {remedy}")))
        }
    }
}

fn reference(name: &BytesRef<'_>) -> Result<String> {
    match name.resolve_char_ref().map_err(syntax)? {
        Some(c) if names::is_character(c) => Ok(c.into()),
        Some(c) => Err(forbidden(c)),
        None => resolve_xml_entity(name).map(String::from).ok_or_else(|| {
            syntax(format_args!("`&{};` is not predefined, and {NO_ENTITIES}", &**name))
        }),
    }
}

fn syntax(cause: impl Display) -> Error {
    Error::new(ErrorKind::Syntax, cause)
}

fn forbidden(c: char) -> Error {
    syntax(format_args!("XML cannot hold the character U+{:04X}; remove it", u32::from(c)))
}

#[cold]
fn position(xml: &str, offset: u64) -> Position {
    let before = xml.char_indices().take_while(|&(at, _)| (at as u64) < offset);
    before.fold(Position { line: 1, column: 1 }, |Position { line, column }, (_, c)| match c {
        '\n' => Position { line: line + 1, column: 1 },
        _ => Position { line, column: column + 1 },
    })
}
