//! A single call with fused multiply-add on x86-64, whose default target has none.
//!
//! This is the crate's only `unsafe`. A safe call into code with other CPU features passes its
//! vectors through memory, and that costs a single slerp all that fusing gains.

use super::packed;
use crate::{
    SimdLevel,
    float::Scalar,
    kernel::Kernel,
    lanes::Lanes,
    level::{self, Allowed},
};
use fearless_simd::{
    Level,
    x86::{Avx2, Sse2},
};

type Parts<K> = [<K as Kernel>::Float; 4];
type Vector<K, S> = <<K as Kernel>::Float as Scalar>::X4<S>;

/// `None` where the baseline code is the one to run.
#[inline(always)]
pub(super) fn slerp<K: Kernel>(a: Parts<K>, b: Parts<K>, t: K::Float) -> Option<Parts<K>> {
    if const { cfg!(all(target_feature = "avx2", target_feature = "fma")) } {
        return Some(packed::<K, Vector<K, Avx2>>(Level::baseline().as_avx2()?, a, b, t));
    }
    // Four f64 do not fit the registers that a caller without AVX has.
    if const { K::DETERMINISTIC || size_of::<K::Float>() > 4 } {
        return None;
    }
    let avx2 = level::detected().as_avx2().filter(|_| Allowed::now().has(SimdLevel::Avx2))?;
    let sse2 = level::baseline()?;
    let (a, b) = (Lanes::load(sse2, &a), Lanes::load(sse2, &b));
    #[allow(unsafe_code)]
    // SAFETY: `in_registers` needs only the CPU features that it enables. They are those of
    // x86-64-v3, and an `Avx2` token exists only on a CPU that has them all.
    Some(parts::<K>(unsafe { in_registers::<K>(a, b, t, avx2) }))
}

#[target_feature(enable = "avx2,bmi1,bmi2,cmpxchg16b,f16c,fma,fxsr,lzcnt,movbe,popcnt,xsave")]
#[allow(improper_ctypes_definitions, reason = "only Rust calls it")]
extern "C" fn in_registers<K: Kernel>(
    a: Vector<K, Sse2>,
    b: Vector<K, Sse2>,
    t: K::Float,
    avx2: Avx2,
) -> Vector<K, Sse2> {
    Lanes::load(a.token(), &packed::<K, Vector<K, Avx2>>(avx2, parts::<K>(a), parts::<K>(b), t))
}

#[inline(always)]
fn parts<K: Kernel>(vector: Vector<K, Sse2>) -> Parts<K> {
    let mut parts = [K::Float::ZERO; 4];
    vector.store(&mut parts);
    parts
}
