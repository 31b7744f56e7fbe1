//! Finds the strings of a group, and checks their escapes.

use fearless_simd::Simd;

use super::bits::Bits;
use super::planes::Planes;

const EVEN: u64 = 0x5555_5555_5555_5555;

/// What one group leaves to the next.
pub(super) struct Strings<S: Simd> {
    simd: S,
    inside: bool,
    /// Whether the last group had a backslash or a `\u`. If not, nothing below carries over.
    had_backslash: bool,
    backslash: Bits<S>,
    even_run: bool,
    /// Whether the last group had a `\u`. If not, nothing below carries over.
    had_u: bool,
    unicode: Bits<S>,
    d: Bits<S>,
    high: Bits<S>,
}

pub(super) struct Text<S: Simd> {
    /// The quotes that open or close a string.
    pub(super) quotes: Bits<S>,
    /// From each opening quote up to, but without, the closing one.
    pub(super) inside: Bits<S>,
}

impl<S: Simd> Strings<S> {
    #[inline(always)]
    pub(super) fn new(simd: S, inside: bool) -> Self {
        let none = Bits::repeat(simd, 0);
        Self {
            simd,
            inside,
            had_backslash: false,
            backslash: none,
            even_run: false,
            had_u: false,
            unicode: none,
            d: none,
            high: none,
        }
    }

    #[inline(always)]
    pub(super) fn is_inside(&self) -> bool {
        self.inside
    }

    #[inline(always)]
    pub(super) fn scan(&mut self, bytes: &Planes<S>, wrong: &mut Bits<S>) -> Text<S> {
        let mut quotes = bytes.is(b'"');
        let has_backslash = bytes.is(b'\\').any();
        if has_backslash | self.had_backslash {
            quotes = quotes & !self.escapes(bytes, wrong);
            self.had_backslash = has_backslash | self.had_u;
        }
        let inside = quotes.parity(&mut self.inside);
        *wrong |= inside & bytes.controls();
        Text { quotes, inside }
    }

    /// Gives the escaped bytes. A backslash outside a string is wrong whatever follows it, so it
    /// needs no care here.
    #[inline(always)]
    fn escapes(&mut self, bytes: &Planes<S>, wrong: &mut Bits<S>) -> Bits<S> {
        // Every second byte of a run of backslashes is escaped: the odd ones if it starts on an
        // even one, and the other way round.
        let (backslash, even) = (bytes.is(b'\\'), Bits::repeat(self.simd, EVEN));
        let follows = backslash.next(&mut self.backslash);
        let even_start = backslash & !follows & even;
        let even_run = even_start.reach(backslash ^ even_start, &mut self.even_run);
        let escaped = follows & (even_run ^ even);

        let u = escaped & bytes.is(b'u');
        let signs = backslash | bytes.is(b'"') | bytes.is(b'/');
        let letters =
            bytes.is(b'b') | bytes.is(b'f') | bytes.is(b'n') | bytes.is(b'r') | bytes.is(b't');
        *wrong |= escaped & !(signs | letters | u);

        let has_u = u.any();
        if has_u | self.had_u {
            self.code_units(bytes, u, wrong);
        }
        self.had_u = has_u;
        escaped
    }

    /// Checks the digits after each `u` of a `\u`.
    #[inline(always)]
    fn code_units(&mut self, bytes: &Planes<S>, u: Bits<S>, wrong: &mut Bits<S>) {
        let [hex, eight_to_b, c_to_f] = bytes.hex_digits();
        let u = u.trail(&mut self.unicode);
        *wrong |= (u.by(1) | u.by(2) | u.by(3) | u.by(4)) & !hex;

        // The second digit tells the halves of a surrogate pair apart, and each needs the other.
        let half = (u.by(1) & bytes.is_either_case(b'd')).next(&mut self.d);
        *wrong |= (half & eight_to_b).trail(&mut self.high).by(6) ^ half & c_to_f;
    }
}
