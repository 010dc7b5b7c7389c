//! Proven bounds on a formula's errors in exact arithmetic. `docs/proof.md` gives the argument.

use super::{cells::Cell, largest};
use crate::{
    chebyshev_series::{Rectangle, Surface},
    exact::{Deviation, RawWeight, Target, chord, raw_weights, series_tail, sine, squared_length},
    length,
};
use nalgebra::DMatrix;
use slerp_tables::{Form, Formula, Normalization};
use std::f64::consts::{FRAC_PI_2, PI};

/// The grid is made fine enough that curvature between its points adds about this share.
const CURVATURE_SHARE: f64 = 1e-3;
/// More than the f64 rounding of a transform and its evaluation, relative to `Σ|coefficient|`.
const TRANSFORM_ROUNDING: f64 = 1e-8;
/// More than the double-double rounding of a sample, relative to the size of its terms.
const SAMPLE_ROUNDING: f64 = 1e-27;

/// Bounds are kept for each [`Cell`] of this depth.
const DEPTH: u32 = 7;
const SIDE: usize = 1 << DEPTH;

/// Upper bounds over a part of the domain.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Bounds {
    pub(super) weight: f64,
    /// The distance of the raw sum from the exact slerp.
    raw: f64,
    /// The same after exact normalisation.
    direction: f64,
    /// `|1 − |q|²|` of the raw sum.
    shortfall: f64,
}

impl Bounds {
    /// How far from one the length is after this normalisation.
    pub(super) fn length_error(&self, normalization: Normalization) -> f64 {
        let remainder = length::remainder(normalization, self.shortfall);
        if normalization == Normalization::None { remainder.min(self.raw) } else { remainder }
    }

    /// The distance from the exact slerp after this normalisation.
    pub(super) fn result(&self, normalization: Normalization) -> f64 {
        let excess = self.length_error(normalization);
        match normalization {
            Normalization::None => self.raw,
            _ => ((1.0 + excess) * self.direction.powi(2) + excess * excess).sqrt(),
        }
    }

    /// What holds over both parts.
    fn joined(self, other: Self) -> Self {
        // No bound is NaN, which `f64::max` would spend most of its time on.
        let max = |a: f64, b: f64| if b > a { b } else { a };
        Self {
            weight: max(self.weight, other.weight),
            raw: max(self.raw, other.raw),
            direction: max(self.direction, other.direction),
            shortfall: max(self.shortfall, other.shortfall),
        }
    }
}

/// One bound for each cell.
pub(super) struct Map(Vec<f64>);

impl Map {
    pub(super) fn over(&self, cell: Cell) -> f64 {
        let [in_x, in_t] = cell.at_depth(DEPTH);
        in_t.flat_map(|j| &self.0[j * SIDE..][in_x.clone()]).copied().fold(0.0, f64::max)
    }
}

/// A formula's [`Bounds`] cell by cell, `x` varying fastest.
pub(super) struct Approximation(Vec<Bounds>);

impl Approximation {
    /// `scale` is about the least error that matters. It decides how much of the series is
    /// needed, and so affects only how tight the bounds are.
    pub(super) fn new(formula: &Formula, rectangle: Rectangle, scale: f64) -> Self {
        let tail = |terms: usize| series_tail(rectangle.x_max, terms);
        let terms = (1..100).find(|&terms| tail(terms) <= 1e-5 * scale).unwrap_or(100);

        // With the series cut short, each of the three is a polynomial of lower degree than
        // there are nodes, so its Chebyshev series is exact.
        let [in_x, in_t] = degrees(formula);
        let counts = [in_x + terms.max(in_x) + 2, in_t + (2 * terms + 1).max(in_t) + 1];
        let (form, nodes) = (formula.shape().form(), Target::cut_short(rectangle, counts, terms));
        let is_warp = form == Form::Warp;
        let samples = raw_weights(formula, &nodes).into_iter().map(|(target, raw)| {
            let deviation = Deviation::at(form, target, raw);
            // The warp form's weight error is no polynomial, but its raw weight is.
            let weight = if is_warp { raw[1].hi() } else { deviation.weight };
            [weight, deviation.cross, deviation.shortfall]
        });
        let surfaces = Surface::through_each(rectangle, counts, samples);
        let mut cells = [(128 * in_x).clamp(512, 2048), 256];
        for surface in &surfaces[usize::from(is_warp)..2] {
            cells = [0, 1].map(|axis| cells[axis].max(cells_needed(surface, axis)));
        }
        let size = weight_size(formula, rectangle);
        let sample_error = SAMPLE_ROUNDING * size * size;
        let [weight, cross, shortfall] = Grid::of_each(&surfaces, cells);
        let weight_slack = weight.slack + sample_error + tail(terms);
        let cross_slack = cross.slack + sample_error + 2.0 * size * tail(terms);

        let edges = |axis: usize| -> Vec<f64> {
            let angle = |k: usize| PI * k as f64 / cells[axis] as f64;
            (0..=cells[axis]).map(|k| rectangle.point_at_angles([angle(k); 2])[axis]).collect()
        };
        let (xs, ts) = (edges(0), edges(1));
        let sines: Vec<f64> = xs.iter().map(|&x| sine(x.min(1.0))).collect();
        let angles: Vec<f64> = xs.iter().map(|x| 2.0 * (x / 2.0).sqrt().asin()).collect();

        // The kept cells that each grid cell touches.
        let [in_x, in_t] = cells.map(|cells| {
            let place = |k: usize| (1.0 - (PI * k as f64 / cells as f64).cos()) / 2.0 * SIDE as f64;
            let touched =
                |k| (place(k) - 1e-9) as usize..SIDE.min((place(k + 1) + 1e-9) as usize + 1);
            (0..cells).map(touched).collect::<Vec<_>>()
        });

        let bounds_of = |i: usize, j: usize| {
            let (e, d) = (weight.corners(i, j), shortfall.corners(i, j));
            let d_slack = shortfall.slack + sample_error;
            let (mut d_high, d_low) = (d.most(|d| d) + d_slack, d.most(|d| -d) + d_slack);
            if is_warp {
                // A lerp has d = 2x·(¼ − (w − ½)²), which is tighter where some w are large.
                let from_half = -e.most(|w| 0.5 - w).min(e.most(|w| w - 0.5)) - weight_slack;
                let lerp = |x: f64| 2.0 * x * (0.25 - from_half.max(0.0).powi(2));
                d_high = d_high.min(largest([lerp(xs[i]), lerp(xs[i + 1])]));
            }
            let turn = (cross.corners(i, j).most(f64::abs) + cross_slack) / (1.0 - d_high).sqrt();
            let sine_of_error = sines[i + 1] * turn;

            let (weight_error, raw) = if is_warp {
                // The result is the exact slerp at the angle tθ + ε, so the weight is off by
                // cos tθ · sin ε / sin θ − f2·(1 − cos ε), and |f2| ≤ |t|·π/2.
                let far = ts[j].abs().max(ts[j + 1].abs());
                let near = ts[j].max(-ts[j + 1]).max(0.0);
                let cosine = (near * angles[i]).cos().max(-(far * angles[i + 1]).min(PI).cos());
                (cosine * turn + far * FRAC_PI_2 * sine_of_error.powi(2), 0.0)
            } else {
                // The first weight's error is the second's, mirrored in t.
                let [a, b, c, d] = weight.corners(i, cells[1] - 1 - j).0;
                let pairs = Corners([(c, e.0[0]), (d, e.0[1]), (a, e.0[2]), (b, e.0[3])]);
                let squared = |(e1, e2): (f64, f64)| {
                    squared_length(e1, e2, 1.0 - if e1 * e2 > 0.0 { xs[i] } else { xs[i + 1] })
                };
                (e.most(f64::abs) + weight_slack, pairs.most(squared).sqrt() + 2.0 * weight_slack)
            };
            Bounds {
                weight: largest([weight_error]),
                raw: largest([raw]),
                // The sine stands in for the distance until the loop below.
                direction: largest([sine_of_error]),
                shortfall: largest([d_high, d_low]),
            }
        };
        let mut kept = vec![Bounds::default(); SIDE * SIDE];
        for (j, rows) in in_t.into_iter().enumerate() {
            let mut strip = [Bounds::default(); SIDE];
            for (i, columns) in in_x.iter().enumerate() {
                let bounds = bounds_of(i, j);
                strip[columns.clone()].iter_mut().for_each(|cell| *cell = cell.joined(bounds));
            }
            for row in &mut kept.as_chunks_mut::<SIDE>().0[rows] {
                row.iter_mut().zip(&strip).for_each(|(cell, &bounds)| *cell = cell.joined(bounds));
            }
        }

        // A sine below one everywhere keeps the angle acute if it is acute anywhere.
        let is_acute = RawWeight::new(formula, 0.0).at(0.5.into()).hi() > 0.0
            && kept.iter().all(|cell| cell.direction < 1.0);
        for cell in &mut kept {
            cell.direction = match cell.direction {
                sine if !sine.is_finite() => f64::INFINITY,
                sine if is_acute => chord(sine),
                _ => 2.0,
            };
            if is_warp {
                cell.raw = cell.direction;
            }
        }
        Self(kept)
    }

    /// What holds over the whole domain.
    pub(super) fn overall(&self) -> Bounds {
        self.0.iter().copied().fold(Bounds::default(), Bounds::joined)
    }

    pub(super) fn map(&self, bound: impl Fn(&Bounds) -> f64) -> Map {
        Map(self.0.iter().map(|cell| largest([bound(cell)])).collect())
    }

    pub(super) fn greatest(&self, bound: impl Fn(&Bounds) -> f64) -> f64 {
        self.map(bound).0.into_iter().fold(0.0, f64::max)
    }
}

/// At least the degrees of the raw weight in `x` and in `t`.
fn degrees(formula: &Formula) -> [usize; 2] {
    let terms = formula.shape().terms();
    let in_x = terms.iter().enumerate().map(|(j, terms)| j + terms).max().unwrap_or(0);
    formula.shape().degrees().unwrap_or([in_x, 2 * terms.len() + 1])
}

/// At least the sum of the absolute values of the raw weight's terms.
fn weight_size(formula: &Formula, rectangle: Rectangle) -> f64 {
    let (x, t, v) = (rectangle.x_max, 0.5 + rectangle.t_radius, 2.0 * rectangle.t_radius);
    let z = if formula.shape().form().has_degrees() { v } else { x * t.max(v).powi(2) };
    let horner = |row: &Vec<f64>| row.iter().rev().fold(0.0, |p, value| p * x + value.abs());
    let sum = formula.coefficients().iter().rev().fold(0.0, |sum, row| sum * z + horner(row));
    t + 2.0 * t * t * v * x.max(1.0) * sum
}

/// A bound on the second derivative by the angle of one axis: `Σ |a_ij|·i²` or `Σ |a_ij|·j²`.
fn curvature(surface: &Surface, axis: usize) -> f64 {
    surface.coefficients.map_with_location(|i, j, a| a.abs() * ([i, j][axis] as f64).powi(2)).sum()
}

fn cells_needed(surface: &Surface, axis: usize) -> usize {
    // The maximum is at least half the Euclidean norm of the coefficients.
    let allowed = CURVATURE_SHARE * surface.coefficients.norm();
    ((PI * (curvature(surface, axis) / (8.0 * allowed)).sqrt()) as usize).min(2048)
}

/// A surface at equal steps in angle. Within a cell, the polynomial that the surface was sampled
/// from is within `slack` of the bilinear interpolant of the cell's corners.
struct Grid {
    values: DMatrix<f64>,
    slack: f64,
}

/// Values at the corners of a grid cell, `x` varying fastest.
struct Corners<T>([T; 4]);

impl<T: Copy> Corners<T> {
    #[inline]
    fn most(&self, f: impl Fn(T) -> f64) -> f64 {
        let [a, b, c, d] = self.0;
        largest([f(a), f(b), f(c), f(d)])
    }
}

impl Grid {
    #[inline(always)]
    fn corners(&self, i: usize, j: usize) -> Corners<f64> {
        let (rows, values) = (self.values.nrows(), self.values.as_slice());
        let (below, above) = (&values[j * rows + i..][..2], &values[(j + 1) * rows + i..][..2]);
        Corners([below[0], below[1], above[0], above[1]])
    }

    fn of_each(surfaces: &[Surface; 3], cells: [usize; 2]) -> [Self; 3] {
        let steps = cells.map(|cells| PI / cells as f64);
        let degrees = |surface: &Surface| <[usize; 2]>::from(surface.coefficients.shape());
        let cosines = [0, 1].map(|axis| {
            let most = surfaces.iter().map(|surface| degrees(surface)[axis]).max().unwrap_or(0);
            DMatrix::from_fn(cells[axis] + 1, most, |k, degree| {
                (degree as f64 * (PI - k as f64 * steps[axis])).cos()
            })
        });
        surfaces.each_ref().map(|surface| {
            let [in_x, in_t] =
                [0, 1].map(|axis| cosines[axis].columns(0, degrees(surface)[axis]).into_owned());
            let between = |axis: usize| steps[axis].powi(2) / 8.0 * curvature(surface, axis);
            let rounding = TRANSFORM_ROUNDING * surface.coefficients.abs().sum();
            Self {
                values: in_x * &surface.coefficients * in_t.transpose(),
                slack: between(0) + between(1) + surface.dropped + rounding,
            }
        })
    }
}
