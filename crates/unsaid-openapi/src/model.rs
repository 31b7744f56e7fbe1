//! The types to generate. The emitter only reads this.

use unsaid_json::Value;

use crate::{Summary, Warning};

/// A place in [`Model::definitions`].
pub(crate) type Id = usize;

#[derive(Default)]
pub(crate) struct Model {
    pub(crate) definitions: Vec<Definition>,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) fallbacks: usize,
}

pub(crate) struct Definition {
    pub(crate) name: String,
    pub(crate) place: String,
    pub(crate) docs: String,
    pub(crate) body: Body,
    /// The name of its patch, if a PATCH reaches it.
    pub(crate) patch: Option<String>,
}

pub(crate) enum Body {
    Alias(Type),
    /// In the place of an alias that holds itself.
    Newtype(Type),
    Record(Record),
    Enum(Vec<Constant>),
    Union(Union),
}

#[derive(Clone, PartialEq)]
pub(crate) enum Type {
    Any,
    Null,
    /// With its value, if it has only one.
    Bool(Option<bool>),
    Integer(&'static str, Bounds<i128>),
    Float(Bounds<f64>),
    String(Bounds<i128>, Option<String>),
    Formatted(Format),
    List(Box<Item>, Bounds<i128>),
    Map(Box<Item>, Bounds<i128>),
    Tuple(Vec<Item>),
    Named(Id),
    Boxed(Id),
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Bounds<N> {
    pub(crate) min: Option<N>,
    pub(crate) max: Option<N>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Format {
    Date,
    DateTime,
    Time,
    Uuid,
}

/// An element of a list, or a value of a map.
#[derive(Clone, PartialEq)]
pub(crate) struct Item {
    pub(crate) ty: Type,
    pub(crate) is_nullable: bool,
}

pub(crate) struct Record {
    pub(crate) members: Vec<Member>,
    /// The name and the values of the map that holds all other properties, unless they are refused.
    pub(crate) extra: Option<(String, Item)>,
}

pub(crate) struct Member {
    pub(crate) name: String,
    pub(crate) wire: String,
    pub(crate) docs: String,
    pub(crate) ty: Type,
    pub(crate) is_nullable: bool,
    pub(crate) is_optional: bool,
    /// Whether a request has to have it.
    pub(crate) is_demanded: bool,
    pub(crate) is_read_only: bool,
    pub(crate) default: Option<Value>,
    /// The tag that names this record in a union.
    pub(crate) tag: Option<String>,
}

/// A value of an enum, which are all strings or all integers.
pub(crate) struct Constant {
    pub(crate) name: String,
    pub(crate) docs: String,
    pub(crate) value: Value,
}

pub(crate) struct Union {
    pub(crate) variants: Vec<Variant>,
    pub(crate) tag: Option<String>,
    /// The variant for a tag that is not known.
    pub(crate) otherwise: Option<Id>,
}

pub(crate) struct Variant {
    pub(crate) name: String,
    pub(crate) ty: Type,
    pub(crate) tags: Vec<String>,
}

impl Type {
    pub(crate) fn id(&self) -> Option<Id> {
        match *self {
            Self::Named(id) | Self::Boxed(id) => Some(id),
            _ => None,
        }
    }

    /// The same Rust type, with no constraints.
    pub(crate) fn unconstrained(&self) -> Self {
        let item = |item: &Item| Item { ty: item.ty.unconstrained(), ..*item };
        match self {
            Self::Bool(_) => Self::Bool(None),
            Self::Integer(name, _) => Self::Integer(name, Bounds::default()),
            Self::Float(_) => Self::Float(Bounds::default()),
            Self::String(..) => Self::String(Bounds::default(), None),
            Self::List(inner, _) => Self::List(Box::new(item(inner)), Bounds::default()),
            Self::Map(inner, _) => Self::Map(Box::new(item(inner)), Bounds::default()),
            Self::Tuple(items) => Self::Tuple(items.iter().map(item).collect()),
            _ => self.clone(),
        }
    }

    pub(crate) fn items(&self) -> &[Item] {
        match self {
            Self::List(item, _) | Self::Map(item, _) => std::slice::from_ref(item),
            Self::Tuple(items) => items,
            _ => &[],
        }
    }
}

impl Body {
    pub(crate) fn types(&self) -> Vec<&Type> {
        match self {
            Self::Alias(ty) | Self::Newtype(ty) => vec![ty],
            Self::Record(record) => record
                .members
                .iter()
                .map(|it| &it.ty)
                .chain(record.extra.iter().map(|(_, it)| &it.ty))
                .collect(),
            Self::Enum(_) => Vec::new(),
            Self::Union(union) => union.variants.iter().map(|variant| &variant.ty).collect(),
        }
    }
}

impl Model {
    /// The type behind any aliases. Their cycles must have been resolved.
    pub(crate) fn unaliased<'m>(&'m self, mut ty: &'m Type) -> &'m Type {
        while let Some(Body::Alias(inner)) = ty.id().map(|id| &self.definitions[id].body) {
            ty = inner;
        }
        ty
    }

    pub(crate) fn body<'m>(&'m self, ty: &'m Type) -> Option<&'m Body> {
        self.unaliased(ty).id().map(|id| &self.definitions[id].body)
    }

    pub(crate) fn fall_back(&mut self, place: String, cause: &str) -> Type {
        self.warnings
            .push(Warning { place, message: format!("{cause}, so it is an `unsaid::Value`") });
        self.fallbacks += 1;
        Type::Any
    }

    pub(crate) fn summary(&self) -> Summary {
        let members = |definition: &Definition| match &definition.body {
            Body::Record(record) => record.members.len(),
            _ => 0,
        };
        let properties = self.definitions.iter().map(members).sum();
        Summary { types: self.definitions.len(), properties, fallbacks: self.fallbacks }
    }
}
