use crate::{Real, dot, length, narrow, unit};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use std::array::from_fn;

/// Seeded inputs.
#[derive(Clone, Debug)]
pub struct Random(Pcg64);

impl Random {
    /// The same seed gives the same values everywhere.
    pub fn new(seed: u64) -> Self {
        Self(Pcg64::seed_from_u64(seed))
    }

    /// Uniform between the two.
    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.0.random::<f64>()
    }

    /// Uniform in `0..count`.
    pub fn below(&mut self, count: usize) -> usize {
        self.0.random_range(0..count)
    }

    /// 1 or −1.
    pub fn sign(&mut self) -> f64 {
        if self.0.random() { 1.0 } else { -1.0 }
    }

    /// Uniform on the sphere.
    pub fn unit<const N: usize>(&mut self) -> [f64; N] {
        loop {
            let v = from_fn(|_| self.between(-1.0, 1.0));
            if (0.1..1.0).contains(&length(v)) {
                return unit(v);
            }
        }
    }

    /// A unit vector at `angle` from `a`, in any direction.
    pub fn turned<const N: usize>(&mut self, a: [f64; N], angle: f64) -> [f64; N] {
        loop {
            let v = self.unit();
            let across: [f64; N] = from_fn(|k| v[k] - dot(a, v) * a[k]);
            if length(across) > 0.5 {
                return unit(from_fn(|k| angle.cos() * a[k] + angle.sin() * unit(across)[k]));
            }
        }
    }

    /// `count` vectors that are unit to rounding.
    pub fn units<F: Real, const N: usize>(&mut self, count: usize) -> Vec<[F; N]> {
        (0..count).map(|_| narrow(self.unit())).collect()
    }

    /// `count` values from 0 to 1.
    pub fn fractions<F: Real>(&mut self, count: usize) -> Vec<F> {
        (0..count).map(|_| F::of(self.between(0.0, 1.0))).collect()
    }
}
