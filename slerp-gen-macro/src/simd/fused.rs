//! A [`Short`] call with fused multiply-add on x86-64, whose default target has none.
//!
//! This is the crate's only `unsafe`. A safe call into code with other CPU features passes its
//! vectors through memory, and that costs so short a function all that fusing gains. So does
//! the C convention of Windows, which is why this names that of System V on every system.

use super::{
    float::Widths,
    lanes::{Lanes, Scalar},
    level::{self, Allowed, SimdLevel},
    short::{Four, Short},
};
use fearless_simd::{
    Level,
    x86::{Avx2, Sse2},
};
use slerp_gen_macro_impl::inlined;

type Vector<C, S> = <<C as Short>::Float as Widths>::X4<S>;

/// `None` where the baseline code is the one to run.
#[inlined]
pub(crate) fn call<C: Short>(a: Four<C>, b: Four<C>, t: C::Float) -> Option<Four<C>> {
    if let Some(token) = const { Level::baseline() }.as_avx2() {
        return Some(match Allowed::now().has(SimdLevel::Avx2) {
            true => C::on_quad::<Vector<C, Avx2>>(token, a, b, t),
            false => held_back::<C>(a, b, t),
        });
    }
    // Four f64 do not fit the registers that a caller without AVX has.
    if const { !C::FUSES || size_of::<C::Float>() > 4 || !cfg!(feature = "std") } {
        return None;
    }
    let sse2 = level::baseline()?;
    let (a, b) = (Lanes::load(sse2, &a), Lanes::load(sse2, &b));
    if !level::may_fuse() {
        return Some(parts::<C>(undecided::<C>(a, b, t)));
    }
    #[allow(unsafe_code)]
    // SAFETY: `fused` needs only the CPU features that it enables, which are those of x86-64-v3.
    // `may_fuse` is true only after detection has found them all.
    Some(parts::<C>(unsafe { fused::<C>(a, b, t) }))
}

#[target_feature(enable = "avx2,bmi1,bmi2,cmpxchg16b,f16c,fma,fxsr,lzcnt,movbe,popcnt,xsave")]
#[allow(improper_ctypes_definitions, reason = "only Rust calls it")]
extern "sysv64" fn fused<C: Short>(
    a: Vector<C, Sse2>,
    b: Vector<C, Sse2>,
    t: C::Float,
) -> Vector<C, Sse2> {
    let result =
        C::on_quad::<Vector<C, Avx2>>(Avx2::assume_supported(), parts::<C>(a), parts::<C>(b), t);
    Lanes::load(a.token(), &result)
}

/// A build for x86-64-v3 under a lower limit.
#[cold]
#[inline(never)]
fn held_back<C: Short>(a: Four<C>, b: Four<C>, t: C::Float) -> Four<C> {
    C::on_baseline(a, b, t)
}

/// The first call, and every call on an older CPU.
#[inline(never)]
#[allow(improper_ctypes_definitions, reason = "only Rust calls it")]
extern "sysv64" fn undecided<C: Short>(
    a: Vector<C, Sse2>,
    b: Vector<C, Sse2>,
    t: C::Float,
) -> Vector<C, Sse2> {
    let (sse2, a, b) = (a.token(), parts::<C>(a), parts::<C>(b));
    // The first is fused like all later ones, so that the same input never gives two results.
    let fused = level::decide_on_fusing().then(|| call::<C>(a, b, t)).flatten();
    Lanes::load(sse2, &fused.unwrap_or_else(|| C::on_baseline(a, b, t)))
}

#[inlined]
fn parts<C: Short>(vector: Vector<C, Sse2>) -> Four<C> {
    let mut parts = [C::Float::ZERO; 4];
    vector.store(&mut parts);
    parts
}
