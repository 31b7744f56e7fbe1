//! Counting that is quick only with instructions that not every processor has.

use fearless_simd::{Level, Simd, SimdBase, SimdMask, dispatch, u8x64};

use super::scan::{Block, OPTIMISED};

pub(super) fn line_breaks(bytes: &[u8]) -> u64 {
    let (blocks, rest) = if OPTIMISED { bytes.as_chunks() } else { (&[][..], bytes) };
    let count = dispatch!(Level::new(), simd => line_breaks_in(simd, blocks));
    count + memchr::memchr_iter(b'\n', rest).count() as u64
}

#[inline(always)]
fn line_breaks_in<S: Simd>(simd: S, blocks: &[[u8; 64]]) -> u64 {
    let mut count = 0;
    for block in blocks {
        count += u64::from(u8x64::from_slice(simd, block).simd_eq(b'\n').to_bitmask().count_ones());
    }
    count
}

/// How many of `blocks` have too few closing brackets to leave `depth` containers, and the depth
/// after them.
pub(super) fn blocks_inside(blocks: &[Block], depth: u32) -> (usize, u32) {
    dispatch!(Level::new(), _ => walk(blocks, depth))
}

#[inline(always)]
fn walk(blocks: &[Block], mut depth: u32) -> (usize, u32) {
    for (index, block) in blocks.iter().enumerate() {
        let closes = block.closes.count_ones();
        if closes >= depth {
            return (index, depth);
        }
        depth = depth + block.opens.count_ones() - closes;
    }
    (blocks.len(), depth)
}
