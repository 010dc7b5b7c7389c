//! Functions of `(x, t)` as Chebyshev series.
//!
//! Errors are sampled once in double-double and then handled as series in f64, which is accurate
//! relative to the error itself and fast to evaluate.

use nalgebra::DMatrix;
use slerp_tables::Domain;
use std::{cell::RefCell, f64::consts::PI};

/// A point `[x, t]`.
pub(crate) type Point = [f64; 2];

/// Nodes in `x` and `t` that resolve every error the fitter meets to about twelve digits.
pub(crate) const SMOOTH_NODES: [usize; 2] = [40, 32];

/// `0 ≤ x ≤ x_max` and `|t − ½| ≤ t_radius`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rectangle {
    pub(crate) x_max: f64,
    pub(crate) t_radius: f64,
}

impl Rectangle {
    pub(crate) fn of(domain: Domain) -> Self {
        let [t_min, t_max] = domain.t_range();
        // The least width keeps 1/x_max finite for absurdly small angles.
        Self { x_max: domain.x_max().max(1e-100), t_radius: (t_max - 0.5).max(0.5 - t_min) }
    }

    /// The point at `unit` in `[−1, 1]²`.
    pub(crate) fn point(self, unit: Point) -> Point {
        [self.x_max * (1.0 + unit[0]) / 2.0, 0.5 + self.t_radius * unit[1]]
    }

    /// The inverse of [`Self::point`].
    pub(crate) fn unit(self, [x, t]: Point) -> Point {
        [2.0 * x / self.x_max - 1.0, (t - 0.5) / self.t_radius]
    }

    /// The point at angles from 0 to π. Equal steps in angle crowd towards the edges, as the
    /// extrema of polynomials do.
    pub(crate) fn point_at_angles(self, angles: [f64; 2]) -> Point {
        self.point(angles.map(|angle| -angle.cos()))
    }

    /// The corners of so many cells at equal steps in angle, `t` varying fastest.
    pub(crate) fn grid(self, [in_x, in_t]: [usize; 2]) -> Vec<Point> {
        let angle = |k: usize, cells: usize| PI * k as f64 / cells as f64;
        (0..=in_x)
            .flat_map(|i| (0..=in_t).map(move |j| [angle(i, in_x), angle(j, in_t)]))
            .map(|angles| self.point_at_angles(angles))
            .collect()
    }

    /// The Chebyshev nodes, `x` varying fastest.
    pub(crate) fn nodes(self, counts: [usize; 2]) -> Vec<Point> {
        let [xs, ts]: [Vec<f64>; 2] =
            counts.map(|count| (0..count).map(|k| node_angle(k, count).cos()).collect());
        (0..xs.len() * ts.len()).map(|k| self.point([xs[k % xs.len()], ts[k / xs.len()]])).collect()
    }
}

fn node_angle(k: usize, count: usize) -> f64 {
    PI * (k as f64 + 0.5) / count as f64
}

/// Weights for [`Rectangle::nodes`] that give the mean over the rectangle (Fejér's first rule).
pub(crate) fn mean_weights(counts: [usize; 2]) -> Vec<f64> {
    let [in_x, in_t] = counts.map(|count| {
        let weight = |k| {
            let term = |j: f64| (2.0 * j * node_angle(k, count)).cos() / (4.0 * j * j - 1.0);
            (1.0 - 2.0 * (1..=count / 2).map(|j| term(j as f64)).sum::<f64>()) / count as f64
        };
        (0..count).map(weight).collect::<Vec<f64>>()
    });
    in_t.iter().flat_map(|t| in_x.iter().map(move |x| x * t)).collect()
}

/// `T_0(z), T_1(z), …`
pub(crate) fn chebyshev(z: f64) -> impl Iterator<Item = f64> {
    std::iter::successors(Some((1.0, z)), move |&(this, next)| Some((next, 2.0 * z * next - this)))
        .map(|(this, _)| this)
}

/// The Chebyshev coefficients of the polynomial through `values` at [`Rectangle::nodes`].
pub(crate) fn transform(counts: [usize; 2], values: &[f64]) -> DMatrix<f64> {
    let [in_x, in_t] = counts.map(|count| {
        DMatrix::from_fn(count, count, |degree, k| {
            let scale = if degree == 0 { 1.0 } else { 2.0 } / count as f64;
            scale * (degree as f64 * node_angle(k, count)).cos()
        })
    });
    in_x * DMatrix::from_column_slice(counts[0], counts[1], values) * in_t.transpose()
}

/// `Σ coefficients[(i, j)]·T_i·T_j` on a rectangle.
#[derive(Clone, Debug)]
pub(crate) struct Surface {
    pub(crate) rectangle: Rectangle,
    pub(crate) coefficients: DMatrix<f64>,
    /// The sum of the absolute values of the coefficients that were too small to keep.
    pub(crate) dropped: f64,
}

impl Surface {
    /// The series through `values` at the nodes, without its negligible tail.
    pub(crate) fn through(rectangle: Rectangle, counts: [usize; 2], values: &[f64]) -> Self {
        let all = transform(counts, values);
        let negligible = 1e-9 * all.amax();
        let rows = (0..counts[0]).rfind(|&i| all.row(i).amax() > negligible).unwrap_or(0) + 1;
        let columns = (0..counts[1]).rfind(|&j| all.column(j).amax() > negligible).unwrap_or(0) + 1;
        let coefficients = all.view((0, 0), (rows, columns)).into_owned();
        let dropped =
            all.rows_range(rows..).abs().sum() + all.view_range(..rows, columns..).abs().sum();
        Self { rectangle, coefficients, dropped }
    }

    /// One surface for each of several functions that were sampled together.
    pub(crate) fn through_each<const K: usize>(
        rectangle: Rectangle,
        counts: [usize; 2],
        samples: impl Iterator<Item = [f64; K]>,
    ) -> [Self; K] {
        let samples: Vec<[f64; K]> = samples.collect();
        std::array::from_fn(|k| {
            let values: Vec<f64> = samples.iter().map(|sample| sample[k]).collect();
            Self::through(rectangle, counts, &values)
        })
    }

    /// The surface as a function, which is many times quicker while `t` stays the same.
    pub(crate) fn probe(&self) -> impl Fn(Point) -> f64 {
        let probe = RefCell::new(Probe::new(&self.coefficients));
        move |point| probe.borrow_mut().at(self.rectangle.unit(point))
    }
}

/// The sums of this many rows fit in registers.
const BAND: usize = 16;

/// Evaluates a series, first in `t` and then in `x`.
struct Probe {
    rows: usize,
    /// The coefficients of one band of rows after another, column by column, filled with zeros.
    bands: Vec<[f64; BAND]>,
    /// The last `t`, its Chebyshev polynomials, and the series in `x` that it leaves.
    t: f64,
    in_t: Vec<f64>,
    in_x: Vec<[f64; BAND]>,
}

impl Probe {
    fn new(coefficients: &DMatrix<f64>) -> Self {
        let (rows, columns) = coefficients.shape();
        let in_x = vec![[0.0; BAND]; rows.div_ceil(BAND)];
        let mut bands = vec![[0.0; BAND]; in_x.len() * columns];
        for (k, &value) in coefficients.as_slice().iter().enumerate() {
            let (i, j) = (k % rows, k / rows);
            bands[i / BAND * columns + j][i % BAND] = value;
        }
        Self { rows, bands, t: f64::NAN, in_t: vec![0.0; columns], in_x }
    }

    fn at(&mut self, [x, t]: Point) -> f64 {
        if t != self.t {
            self.move_to(t);
        }
        let in_x = &self.in_x.as_flattened()[..self.rows];
        in_x.iter().zip(chebyshev(x)).map(|(sum, in_x)| sum * in_x).sum()
    }

    fn move_to(&mut self, t: f64) {
        self.t = t;
        self.in_t.iter_mut().zip(chebyshev(t)).for_each(|(kept, value)| *kept = value);
        for (sums, band) in self.in_x.iter_mut().zip(self.bands.chunks_exact(self.in_t.len())) {
            let mut running = [0.0; BAND];
            for (column, in_t) in band.iter().zip(&self.in_t) {
                running.iter_mut().zip(column).for_each(|(sum, value)| *sum += value * in_t);
            }
            *sums = running;
        }
    }
}
