//! Vectors of more than four lanes. `fearless_simd` has no portable shuffle within groups of
//! four, and on AVX2 one across them costs several instructions.

use super::vector::{Groups, vector_lanes};
#[cfg(target_arch = "x86")]
use core::arch::x86::*;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64::*;
use fearless_simd::{
    f32x8, f32x16, f64x8, kernel,
    prelude::*,
    x86::{Avx2, Avx512},
};
use slerp_gen_macro_impl::inlined;

macro_rules! groups {
    (
        $vector:ident<$level:ident>, $raw:ty, |$a:ident, $b:ident|
        zip: $zip:expr, permute: $permute:ident, deal: $deal:expr
    ) => {
        impl Groups for $vector<$level> {
            #[inlined]
            fn zip_groups(self, b: Self) -> (Self, Self) {
                kernel!(
                    #[inline(always)]
                    fn zip(level: $level, $a: $raw, $b: $raw) -> ($raw, $raw) {
                        $zip
                    }
                );
                let (low, high) = zip(self.simd, self.into(), b.into());
                (low.simd_into(self.simd), high.simd_into(self.simd))
            }

            #[inlined]
            fn spread_groups(self) -> [Self; 4] {
                kernel!(
                    #[inline(always)]
                    fn spread(level: $level, a: $raw) -> [$vector<$level>; 4] {
                        [
                            $permute::<0x00>(a).simd_into(level),
                            $permute::<0x55>(a).simd_into(level),
                            $permute::<0xAA>(a).simd_into(level),
                            $permute::<0xFF>(a).simd_into(level),
                        ]
                    }
                );
                spread(self.simd, self.into())
            }

            #[inlined]
            fn deal(self) -> Self {
                kernel!(
                    #[inline(always)]
                    fn deal(level: $level, $a: $raw) -> $raw {
                        $deal
                    }
                );
                deal(self.simd, self.into()).simd_into(self.simd)
            }
        }
    };
}

/// Makes a vector of an array. With debug assertions the portable way takes the array's address,
/// which keeps it in memory, and a wide load then waits for narrow stores.
macro_rules! maker {
    ($name:ident, $vector:ident<$level:ident>, $lanes:ty, $set:ident($($lane:literal)+)) => {
        kernel!(
            #[inline(always)]
            fn $name(level: $level, lanes: $lanes) -> $vector<$level> {
                $set($(lanes[$lane]),+).simd_into(level)
            }
        );
    };
}

maker!(make_f32x8, f32x8<Avx2>, [f32; 8], _mm256_setr_ps(0 1 2 3 4 5 6 7));
maker!(make_f32x16, f32x16<Avx512>, [f32; 16], _mm512_setr_ps(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15));
maker!(make_f64x8, f64x8<Avx512>, [f64; 8], _mm512_setr_pd(0 1 2 3 4 5 6 7));

vector_lanes!(
    [] f32x8<Avx2>, f32, Avx2,
    8 lanes, made by make_f32x8, groups: [a 0, b 1] [c 2, d 3] [e 4, f 5] [g 6, h 7]
);
groups!(
    f32x8<Avx2>, __m256, |a, b|
    zip: (_mm256_unpacklo_ps(a, b), _mm256_unpackhi_ps(a, b)),
    permute: _mm256_permute_ps,
    deal: _mm256_permutevar8x32_ps(a, _mm256_setr_epi32(0, 2, 4, 6, 1, 3, 5, 7))
);

vector_lanes!(
    [] f32x16<Avx512>, f32, Avx512,
    16 lanes, made by make_f32x16, groups:
    [a 0, b 1, c 2, d 3] [e 4, f 5, g 6, h 7] [i 8, j 9, k 10, l 11] [m 12, n 13, o 14, p 15]
);
groups!(
    f32x16<Avx512>, __m512, |a, b|
    zip: (_mm512_unpacklo_ps(a, b), _mm512_unpackhi_ps(a, b)),
    permute: _mm512_permute_ps,
    deal: _mm512_permutexvar_ps(
        _mm512_setr_epi32(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15),
        a
    )
);

vector_lanes!(
    [] f64x8<Avx512>, f64, Avx512,
    8 lanes, made by make_f64x8, groups: [a 0, b 1] [c 2, d 3] [e 4, f 5] [g 6, h 7]
);
groups!(
    f64x8<Avx512>, __m512d, |a, b|
    zip: (
        _mm512_permutex2var_pd(a, _mm512_setr_epi64(0, 8, 1, 9, 4, 12, 5, 13), b),
        _mm512_permutex2var_pd(a, _mm512_setr_epi64(2, 10, 3, 11, 6, 14, 7, 15), b),
    ),
    permute: _mm512_permutex_pd,
    deal: _mm512_permutexvar_pd(_mm512_setr_epi64(0, 2, 4, 6, 1, 3, 5, 7), a)
);
