//! The parts of typed patches that need a dynamic [`Value`].

mod audit;
mod enum_diff;
mod enum_patch;
#[allow(missing_docs, reason = "only macro expansions use it")]
pub(crate) mod variants;

use unsaid_core::__private::{Document, Dynamic, Entries, Replace};
use unsaid_core::{MapPatch, Patchable};

pub use self::audit::{Applied, Audit, Change};
pub use self::enum_patch::EnumPatch;
use crate::{Map, Number, Value};

impl Patchable for Value {
    type Patch = Self;
    type Rule = Dynamic;
}

impl Patchable for Map {
    type Patch = MapPatch<Self>;
    type Rule = Entries;
}

impl Patchable for Number {
    type Patch = Self;
    type Rule = Replace;
}

impl Document for Value {
    type Object = Map;
    const NULL: Self = Self::Null;
    const ABSENT: Option<Self> = Some(Self::Absent);

    fn object(&self) -> Option<&Map> {
        self.as_object()
    }

    fn object_mut(&mut self) -> Option<&mut Map> {
        self.as_object_mut()
    }
}

unsaid_core::__flattened_document!(Value);
