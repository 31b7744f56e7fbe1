//! Checks the values that have no quotes or brackets: numbers, `true`, `false` and `null`.

use fearless_simd::Simd;

use super::bits::Bits;
use super::planes::Planes;

/// What one group leaves to the next.
pub(super) struct Bare<S: Simd> {
    bare: Bits<S>,
    /// Whether the last group had a letter. If not, `initials` is empty.
    had_letter: bool,
    /// The first letters of `true`, `false` and `null`.
    initials: [Bits<S>; 3],
    zero: Bits<S>,
    /// Whether the last group had more than digits in its numbers, or ended in a fraction or an
    /// exponent. If not, all the carries below are empty.
    had_more: bool,
    minus: Bits<S>,
    before_digit: Bits<S>,
    e: Bits<S>,
    in_fraction: bool,
    in_exponent: bool,
}

impl<S: Simd> Bare<S> {
    #[inline(always)]
    pub(super) fn new(simd: S) -> Self {
        let none = Bits::repeat(simd, 0);
        Self {
            bare: none,
            had_letter: false,
            initials: [none; 3],
            minus: none,
            zero: none,
            had_more: false,
            before_digit: none,
            e: none,
            in_fraction: false,
            in_exponent: false,
        }
    }

    /// Checks that each run of `bare` bytes is one value, and gives their first bytes.
    #[inline(always)]
    pub(super) fn scan(
        &mut self,
        bytes: &Planes<S>,
        bare: Bits<S>,
        wrong: &mut Bits<S>,
    ) -> Bits<S> {
        let starts = bare & !bare.next(&mut self.bare);
        let has_letter = (bare & bytes.letter_like()).any();
        let mut numbers = bare;
        if has_letter | std::mem::replace(&mut self.had_letter, has_letter) {
            let [t, f, n] = &mut self.initials;
            let words = word(b"true", bytes, bare, starts, t, wrong)
                | word(b"false", bytes, bare, starts, f, wrong)
                | word(b"null", bytes, bare, starts, n, wrong);
            numbers = bare & !words;
        }
        self.numbers(bytes, numbers, starts & numbers, wrong);
        starts
    }

    #[inline(always)]
    fn numbers(&mut self, bytes: &Planes<S>, all: Bits<S>, starts: Bits<S>, wrong: &mut Bits<S>) {
        let digit = all & bytes.digits();
        let has_more = (all ^ digit).any();
        let mut first_digit = starts;
        if has_more | self.had_more {
            first_digit |= self.beyond_digits(bytes, all, starts, wrong);
            self.had_more = has_more | self.in_fraction | self.in_exponent;
        }
        *wrong |= (first_digit & bytes.is(b'0')).next(&mut self.zero) & digit;
    }

    /// Checks signs, fractions and exponents, and gives the first digits of negative numbers.
    #[inline(always)]
    fn beyond_digits(
        &mut self,
        bytes: &Planes<S>,
        all: Bits<S>,
        starts: Bits<S>,
        wrong: &mut Bits<S>,
    ) -> Bits<S> {
        let digit = all & bytes.digits();
        let minus = all & bytes.is(b'-');
        let sign = minus | all & bytes.is(b'+');
        let point = all & bytes.is(b'.');
        let e = all & bytes.is_either_case(b'e');
        *wrong |= all & !(digit | sign | point | e);
        *wrong |= starts & !(digit | minus);

        // With these rules, a point or an `e` can only come after a digit.
        let after_e = e.next(&mut self.e);
        *wrong |= sign & !(starts | after_e);
        *wrong |= after_e & !(digit | sign);
        *wrong |= (sign | point).next(&mut self.before_digit) & !digit;

        *wrong |= point.reach(digit | sign, &mut self.in_fraction) & point;
        if self.in_exponent || e.any() {
            *wrong |= e.reach(digit | sign, &mut self.in_exponent) & (point | e);
        }
        (starts & minus).next(&mut self.minus)
    }
}

/// Checks the runs that start as `spelling` does, and gives their bytes.
#[inline(always)]
fn word<S: Simd, const N: usize>(
    spelling: &[u8; N],
    bytes: &Planes<S>,
    bare: Bits<S>,
    starts: Bits<S>,
    carry: &mut Bits<S>,
    wrong: &mut Bits<S>,
) -> Bits<S> {
    let mut letters = starts & bytes.is(spelling[0]);
    let initial = letters.trail(carry);
    for (distance, &letter) in (1..).zip(&spelling[1..]) {
        letters |= initial.by(distance);
        *wrong |= initial.by(distance) & !bytes.is(letter);
    }
    *wrong |= initial.by(N as u32) & bare;
    letters
}
