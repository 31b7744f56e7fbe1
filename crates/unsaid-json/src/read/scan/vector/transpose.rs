//! Turns a group on its side, so that plane `n` holds bit `n` of every byte.

use fearless_simd::prelude::*;
use fearless_simd::{u8x64, u64x8};

use super::bits::GROUP;

#[inline(always)]
pub(super) fn transpose<S: Simd>(simd: S, group: &[u8; GROUP]) -> [u64x8<S>; 8] {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if let Some(planes) = super::x86::transpose(simd, group) {
        return planes;
    }
    let mut rows = [u8x64::splat(simd, 0); 8];
    for (row, block) in rows.iter_mut().zip(group.as_chunks::<64>().0) {
        *row = u8x64::from_slice(simd, block);
    }
    let mut columns = [u64x8::splat(simd, 0); 8];
    for (column, bytes) in columns.iter_mut().zip(deal(deal(deal(rows)))) {
        *column = bytes.bitcast();
    }
    trade_bits(columns)
}

/// Puts the even bytes before the odd ones. After three rounds, row `n` has every eighth byte
/// from byte `n` on.
#[inline(always)]
fn deal<S: Simd>(rows: [u8x64<S>; 8]) -> [u8x64<S>; 8] {
    let mut dealt = rows;
    for pair in 0..4 {
        (dealt[pair], dealt[pair + 4]) = rows[2 * pair].deinterleave(rows[2 * pair + 1]);
    }
    dealt
}

/// In every byte, trades bit `n` of row `m` for bit `m` of row `n`.
#[inline(always)]
pub(super) fn trade_bits<S: Simd, V: SimdInt<S, Element = u64>>(mut rows: [V; 8]) -> [V; 8] {
    trade::<S, V, 1>(&mut rows, [0, 2, 4, 6], 0x55);
    trade::<S, V, 2>(&mut rows, [0, 1, 4, 5], 0x33);
    trade::<S, V, 4>(&mut rows, [0, 1, 2, 3], 0x0F);
    rows
}

#[inline(always)]
fn trade<S: Simd, V: SimdInt<S, Element = u64>, const DISTANCE: u32>(
    rows: &mut [V; 8],
    firsts: [usize; 4],
    low_bits: u8,
) {
    for first in firsts {
        let second = first + DISTANCE as usize;
        let unlike = (rows[first] >> DISTANCE ^ rows[second]) & u64::from_ne_bytes([low_bits; 8]);
        rows[first] ^= unlike << DISTANCE;
        rows[second] ^= unlike;
    }
}
