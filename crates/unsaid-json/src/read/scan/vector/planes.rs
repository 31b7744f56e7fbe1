//! Finds the bytes of a group that belong to a class.

use fearless_simd::Simd;

use super::bits::{Bits, GROUP};
use super::transpose::transpose;

/// A group turned on its side: plane `n` holds bit `n` of every byte.
///
/// Turning it is done once, and each of some 30 classes is then plain logic on whole groups.
#[derive(Clone, Copy)]
pub(super) struct Planes<S: Simd> {
    planes: [Bits<S>; 8],
}

impl<S: Simd> Planes<S> {
    #[inline(always)]
    pub(super) fn new(simd: S, group: &[u8; GROUP]) -> Self {
        let mut planes = [Bits::repeat(simd, 0); 8];
        for (plane, lanes) in planes.iter_mut().zip(transpose(simd, group)) {
            *plane = Bits(lanes);
        }
        Self { planes }
    }

    #[inline(always)]
    pub(super) fn is(&self, byte: u8) -> Bits<S> {
        self.high(byte) & self.low(byte)
    }

    /// `byte`, and the one that differs from it as a capital does from a small letter.
    #[inline(always)]
    pub(super) fn is_either_case(&self, byte: u8) -> Bits<S> {
        self.letter_row(byte) & self.low(byte)
    }

    /// The bytes with the bit that makes a letter small and a bracket curly.
    #[inline(always)]
    pub(super) fn small(&self) -> Bits<S> {
        self.planes[5]
    }

    /// The bytes with the bit that all letters have, and no digit or sign.
    #[inline(always)]
    pub(super) fn letter_like(&self) -> Bits<S> {
        self.planes[6]
    }

    #[inline(always)]
    pub(super) fn controls(&self) -> Bits<S> {
        self.pair(0, 6) & !self.planes[5]
    }

    #[inline(always)]
    pub(super) fn digits(&self) -> Bits<S> {
        self.high(b'0') & !(self.planes[3] & (self.planes[2] | self.planes[1]))
    }

    /// The hexadecimal digits, and those of them that are from 8 to B and from C to F.
    #[inline(always)]
    pub(super) fn hex_digits(&self) -> [Bits<S>; 3] {
        let letters = self.letter_row(b'a') & !self.planes[3] & !self.low(0) & !self.low(7);
        let a_or_b = letters & (self.low(b'a') | self.low(b'b'));
        [self.digits() | letters, self.digits() & self.planes[3] | a_or_b, letters & !a_or_b]
    }

    // The rest match some bits of `byte`, which is a constant. They split it in the same way for
    // every class, so that the compiler finds the parts that classes share.

    #[inline(always)]
    fn letter_row(&self, byte: u8) -> Bits<S> {
        self.pair(byte, 6) & self.bit(byte, 4)
    }

    #[inline(always)]
    fn high(&self, byte: u8) -> Bits<S> {
        self.pair(byte, 6) & self.pair(byte, 4)
    }

    #[inline(always)]
    fn low(&self, byte: u8) -> Bits<S> {
        self.pair(byte, 2) & self.pair(byte, 0)
    }

    #[inline(always)]
    fn pair(&self, byte: u8, index: usize) -> Bits<S> {
        self.bit(byte, index) & self.bit(byte, index + 1)
    }

    #[inline(always)]
    fn bit(&self, byte: u8, index: usize) -> Bits<S> {
        if byte >> index & 1 == 1 { self.planes[index] } else { !self.planes[index] }
    }
}
