//! Checks that each token of a group may follow the one before it.

use fearless_simd::Simd;

use super::bits::Bits;
use super::nesting::Places;
use crate::read::scan::{Expect, Scanner};

/// The first bytes of the tokens, by kind.
pub(super) struct Tokens<S: Simd> {
    pub(super) opens: Bits<S>,
    pub(super) closes: Bits<S>,
    /// Tells curly brackets from square ones, and means nothing at other bytes.
    pub(super) curly: Bits<S>,
    pub(super) commas: Bits<S>,
    pub(super) colons: Bits<S>,
    pub(super) strings: Bits<S>,
    pub(super) bare: Bits<S>,
    /// The line feeds of JSON Lines. In a document they are white space.
    pub(super) breaks: Bits<S>,
}

/// What one group leaves to the next: an [`Expect`], taken apart.
pub(super) struct Order {
    /// A value or a name is due.
    item: bool,
    /// It would be the first of its container, which may close instead.
    first: bool,
    /// It has to be a name.
    name: bool,
    colon: bool,
}

impl Order {
    #[inline(always)]
    pub(super) fn new(expect: Expect) -> Self {
        Self {
            item: !matches!(expect, Expect::Colon | Expect::Next),
            first: matches!(expect, Expect::FirstElement | Expect::FirstName),
            name: matches!(expect, Expect::FirstName | Expect::Name),
            colon: expect == Expect::Colon,
        }
    }

    /// The nesting of `scanner` must be up to date.
    #[inline(always)]
    pub(super) fn store(&self, scanner: &mut Scanner) {
        scanner.expect = match self {
            Self { colon: true, .. } => Expect::Colon,
            Self { item: false, .. } => Expect::Next,
            Self { name: true, first: true, .. } => Expect::FirstName,
            Self { name: true, .. } => Expect::Name,
            Self { first: true, .. } => Expect::FirstElement,
            _ if scanner.depth == 0 => Expect::Root,
            _ if scanner.in_object() => Expect::Value,
            _ => Expect::Element,
        };
    }

    #[inline(always)]
    pub(super) fn scan<S: Simd>(
        &mut self,
        tokens: &Tokens<S>,
        places: &Places<S>,
        wrong: &mut Bits<S>,
    ) {
        let &Tokens { opens, closes, curly, commas, colons, strings, bare, breaks } = tokens;
        let items = opens | strings | bare;
        let before_item = opens | commas | colons | breaks;
        let all = items | before_item | closes;
        let gaps = !all;

        let item_due = before_item.reach(gaps, &mut self.item);
        let first_due = opens.reach(gaps, &mut self.first);
        let name_due = (opens & curly | commas & places.in_object).reach(gaps, &mut self.name);
        let colon_due = (strings & name_due).reach(gaps, &mut self.colon);

        *wrong |= items & !item_due;
        *wrong |= (opens | bare) & name_due;
        *wrong |= all & colon_due ^ colons;
        *wrong |= commas & (item_due | places.at_root);
        *wrong |= closes & item_due & !first_due;
        *wrong |= breaks & !places.at_root;
    }
}
