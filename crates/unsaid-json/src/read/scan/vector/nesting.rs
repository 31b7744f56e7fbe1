//! Tells for each byte of a group whether it lies in an object, in an array or in neither.

use std::hint::select_unpredictable;

use fearless_simd::Simd;

use super::bits::{Bits, LANES};
use crate::read::scan::Scanner;

/// The stack is one register, so text that nests deeper than this is left to the scalar scanner.
pub(super) const DEEPEST: usize = 62;
/// The stack with no container on it.
const EMPTY: u64 = 1;

/// What one group leaves to the next.
pub(super) struct Nesting<S: Simd> {
    simd: S,
    /// A one, and below it a bit for each open container, set for an object. The innermost is last.
    stack: u64,
    /// All stacks so far, laid over one another.
    seen: u64,
    in_object: bool,
    at_root: bool,
}

/// A bracket counts as lying where the byte before it does.
pub(super) struct Places<S: Simd> {
    pub(super) in_object: Bits<S>,
    pub(super) at_root: Bits<S>,
}

impl<S: Simd> Nesting<S> {
    /// `scanner` must not be deeper than [`DEEPEST`].
    #[inline(always)]
    pub(super) fn new(simd: S, scanner: &Scanner) -> Self {
        let stack = (scanner.objects[0] << 1 | 1).reverse_bits() >> (63 - scanner.depth);
        Self { simd, stack, seen: 0, in_object: scanner.in_object(), at_root: stack == EMPTY }
    }

    #[inline(always)]
    pub(super) fn is_too_deep(&self) -> bool {
        self.seen >> (DEEPEST + 1) != 0
    }

    #[inline(always)]
    pub(super) fn store(&self, scanner: &mut Scanner) {
        scanner.depth = self.stack.ilog2() as usize;
        scanner.objects[0] = (self.stack << (63 - scanner.depth)).reverse_bits() >> 1;
    }

    #[inline(always)]
    pub(super) fn scan(
        &mut self,
        opens: Bits<S>,
        closes: Bits<S>,
        curly: Bits<S>,
        wrong: &mut Bits<S>,
    ) -> Places<S> {
        let brackets = opens | closes;
        let (to_object, to_root) = self.walk(brackets, opens, curly);
        let in_object = (to_object & !to_root).reach(!brackets, &mut self.in_object);
        let at_root = to_root.reach(!brackets, &mut self.at_root);
        *wrong |= closes & (at_root | in_object ^ curly);
        Places { in_object, at_root }
    }

    /// Gives the brackets after which the stack ends in a one, and those after which it is empty.
    #[inline(always)]
    fn walk(&mut self, brackets: Bits<S>, opens: Bits<S>, curly: Bits<S>) -> (Bits<S>, Bits<S>) {
        let (brackets, opens, curly) = (brackets.lanes(), opens.lanes(), curly.lanes());
        let (mut to_object, mut to_root) = ([0; LANES], [0; LANES]);
        for lane in 0..LANES {
            let mut left = brackets[lane];
            while left != 0 {
                let bit = left & left.wrapping_neg();
                left ^= bit;
                let pushed = self.stack << 1 | u64::from(curly[lane] & bit != 0);
                self.stack = select_unpredictable(opens[lane] & bit != 0, pushed, self.stack >> 1);
                self.seen |= self.stack;
                to_object[lane] |= bit * (self.stack & 1);
                if self.stack == EMPTY {
                    to_root[lane] |= bit;
                }
            }
        }
        (Bits::new(self.simd, &to_object), Bits::new(self.simd, &to_root))
    }
}
