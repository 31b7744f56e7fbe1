//! Shorter ways to transpose a group. The portable one moves bytes across whole registers, which
//! is slow on x86.

#[cfg(target_arch = "x86")]
use std::arch::x86::*;
#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::*;

use fearless_simd::prelude::*;
use fearless_simd::{kernel, u8x16, u8x64, u64x4, u64x8};

use super::bits::GROUP;
use super::transpose::trade_bits;

/// Gives `None` at the levels that have no way of their own.
#[inline(always)]
pub(super) fn transpose<S: Simd>(simd: S, group: &[u8; GROUP]) -> Option<[u64x8<S>; 8]> {
    let mut planes = [u64x8::splat(simd, 0); 8];
    if let Some(avx512) = simd.level().as_avx512() {
        for (row, block) in planes.iter_mut().zip(group.as_chunks().0) {
            *row = u64x8::from_slice(simd, &block_planes(avx512, block));
        }
        return Some(deal(deal(deal(planes))));
    }
    let avx2 = simd.level().as_avx2()?;
    let halves = group.as_chunks().0;
    let front = trade_bits(columns(avx2, &halves[0]));
    let back = trade_bits(columns(avx2, &halves[1]));
    for (index, plane) in planes.iter_mut().enumerate() {
        *plane = u64x8::from_slice(simd, &front[index].combine(back[index]).to_array());
    }
    Some(planes)
}

/// Puts the even lanes before the odd ones. Three rounds trade rows for lanes.
#[inline(always)]
fn deal<S: Simd>(rows: [u64x8<S>; 8]) -> [u64x8<S>; 8] {
    let mut dealt = rows;
    for pair in 0..4 {
        (dealt[pair], dealt[pair + 4]) = rows[2 * pair].deinterleave(rows[2 * pair + 1]);
    }
    dealt
}

/// Byte `n` of every lane, for each `n` in turn.
const BY_COLUMN: [u8; 64] = {
    let mut order = [0; 64];
    let mut at = 0;
    while at < 64 {
        order[at] = (at % 8 * 8 + at / 8) as u8;
        at += 1;
    }
    order
};

kernel!(
    /// The eight planes of one block.
    #[inline(always)]
    fn block_planes(avx512: Avx512, block: &[u8; 64]) -> [u64; 8] {
        // The affine instruction reads each lane as a matrix of bits, last row first, and
        // multiplying by the identity gives its columns.
        let reverse =
            _mm512_broadcast_i32x4(_mm_set_epi64x(0x0809_0A0B_0C0D_0E0F, 0x0001_0203_0405_0607));
        let identity = _mm512_set1_epi64(0x8040_2010_0804_0201_u64.cast_signed());
        let matrices = _mm512_shuffle_epi8(u8x64::from_slice(avx512, block).into(), reverse);
        let columns = _mm512_gf2p8affine_epi64_epi8::<0>(identity, matrices);
        let order = u8x64::from_slice(avx512, &BY_COLUMN).into();
        u64x8::simd_from(avx512, _mm512_permutexvar_epi8(order, columns)).to_array()
    }
);

kernel!(
    /// Row `n` gets every eighth byte from byte `n` on. No step crosses the middle of a register.
    #[inline(always)]
    fn columns(avx2: Avx2, bytes: &[u8; GROUP / 2]) -> [u64x4<fearless_simd::Avx2>; 8] {
        let pairs = _mm256_broadcastsi128_si256(_mm_setr_epi8(
            0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15,
        ));
        let pieces = bytes.as_chunks::<16>().0;
        let mut rows = [_mm256_setzero_si256(); 8];
        for (index, row) in rows.iter_mut().enumerate() {
            let low = u8x16::from_slice(avx2, &pieces[index]);
            let high = u8x16::from_slice(avx2, &pieces[index + 8]);
            *row = _mm256_shuffle_epi8(low.combine(high).into(), pairs);
        }
        for _ in 0..3 {
            let before = rows;
            for pair in 0..4 {
                rows[2 * pair] = _mm256_unpacklo_epi16(before[pair], before[pair + 4]);
                rows[2 * pair + 1] = _mm256_unpackhi_epi16(before[pair], before[pair + 4]);
            }
        }
        let mut columns = [u64x4::splat(avx2, 0); 8];
        for (column, row) in columns.iter_mut().zip(rows) {
            *column = row.simd_into(avx2);
        }
        columns
    }
);
