//! Quaternions stored as four slices, one for each part.

use crate::{
    batch::{EachT, OneT, Times},
    block::load_floats,
    dispatch::{Job, Starts, common_length, dispatch},
    kernel::{Kernel, dot, weighted, x_of},
    lanes::{Lanes, each},
};

type Planes<'a, K> = [&'a [<K as Kernel>::Float]; 4];
type PlanesMut<'a, K> = [&'a mut [<K as Kernel>::Float]; 4];

struct Planar<'a, K: Kernel, T> {
    a: Planes<'a, K>,
    b: Planes<'a, K>,
    times: T,
    out: PlanesMut<'a, K>,
}

impl<K: Kernel, T: Times<K>> Job for Planar<'_, K, T> {
    type Float = K::Float;

    #[inline(always)]
    fn run<V: Lanes<Float = K::Float>>(&mut self, token: V::Token, starts: Starts) {
        let end = starts.end;
        let (all_a, all_b) = (each!(4, |k| &self.a[k][..end]), each!(4, |k| &self.b[k][..end]));
        let [x, y, z, w] = &mut self.out;
        let out = [&mut x[..end], &mut y[..end], &mut z[..end], &mut w[..end]];
        let times = self.times.prepare::<V>(token, end);
        for start in starts {
            let a: [V; 4] = each!(4, |k| load_floats(token, all_a[k], start));
            let b: [V; 4] = each!(4, |k| load_floats(token, all_b[k], start));
            let c = dot::<K, V, 4>(a, b);
            let weights = T::weights(times, start, x_of(c), false).flipped(c).weights();
            let result = weighted::<K, V, 4>(weights, a, b);
            for k in 0..4 {
                result[k].store(&mut out[k][start..][..V::LEN]);
            }
        }
    }
}

#[inline(always)]
#[track_caller]
fn planes_length<K: Kernel>(a: Planes<'_, K>, b: Planes<'_, K>, out: &PlanesMut<'_, K>) -> usize {
    for k in 0..4 {
        let planes = [("a plane of a", a[k].len()), ("a plane of b", b[k].len())];
        common_length([
            ("a[0]", a[0].len()),
            planes[0],
            planes[1],
            ("a plane of out", out[k].len()),
        ]);
    }
    a[0].len()
}

/// A `t` for each pair.
#[track_caller]
pub fn batch_planar<'a, K: Kernel>(
    a: Planes<'a, K>,
    b: Planes<'a, K>,
    ts: &[K::Float],
    out: PlanesMut<'a, K>,
) {
    let len = common_length([("a[0]", planes_length::<K>(a, b, &out)), ("ts", ts.len())]);
    dispatch(Planar::<K, _> { a, b, times: EachT(ts), out }, len);
}

/// One `t` for all pairs.
#[track_caller]
pub fn blend_planar<'a, K: Kernel>(
    a: Planes<'a, K>,
    b: Planes<'a, K>,
    t: K::Float,
    out: PlanesMut<'a, K>,
) {
    let len = planes_length::<K>(a, b, &out);
    dispatch(Planar::<K, _> { a, b, times: OneT(t), out }, len);
}
