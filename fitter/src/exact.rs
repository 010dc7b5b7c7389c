//! The target and a formula's errors at one point, in double-double arithmetic (about 31
//! digits), so that errors near f64's rounding are still known to many digits.

use crate::chebyshev_series::{Point, Rectangle};
use slerp_tables::{Form, Formula};
use twofloat::TwoFloat;

/// Enough terms of the series to reach double-double rounding everywhere.
const ALL_TERMS: usize = 100;

/// The terms of `f1` and `f2` for one `t`, side by side, so that the CPU sums both at once.
///
/// `f2 = Σ a_i` for `i ≤ terms`, with `a_0 = t` and `a_i = a_(i−1)·x·(i² − t²) / (i·(2i + 1))`
/// (Eberly). It is a polynomial of degree `terms` in `x` and `2·terms + 1` in `t`.
struct Series(Vec<[TwoFloat; 2]>);

impl Series {
    fn new(t: f64, terms: usize) -> Self {
        let mut all = vec![parameters(t); terms + 1];
        let t_squared = all[0].map(|t| t * t);
        for k in 1..=terms {
            let i = k as f64;
            let ratio = t_squared.map(|square| (i * i - square) / (i * (2.0 * i + 1.0)));
            all[k] = [all[k - 1][0] * ratio[0], all[k - 1][1] * ratio[1]];
        }
        Self(all)
    }

    fn at(&self, point @ [x, _]: Point) -> Target {
        // Terms below 1e-16 of the first need no second double, and those below 1e-34 no first.
        let reach = |size: f64| ((size.ln() / (x / 2.0).ln()) as usize + 2).min(self.0.len());
        let (large, small) = self.0[..reach(1e-34)].split_at(reach(1e-17));
        let add_small = |(f1, f2), [a1, a2]: &[TwoFloat; 2]| (f1 * x + a1.hi(), f2 * x + a2.hi());
        let (f1, f2): (f64, f64) = small.iter().rev().fold((0.0, 0.0), add_small);
        let add =
            |(f1, f2): (TwoFloat, TwoFloat), &[a1, a2]: &[TwoFloat; 2]| (f1 * x + a1, f2 * x + a2);
        let (f1, f2) = large.iter().rev().fold((f1.into(), f2.into()), add);
        Target { point, f1, f2 }
    }
}

/// Where `f1` and `f2` evaluate the one function that they are.
fn parameters(t: f64) -> [TwoFloat; 2] {
    [1.0 - TwoFloat::from(t), t.into()]
}

/// The exact weights at one point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Target {
    pub(crate) point: Point,
    pub(crate) f1: TwoFloat,
    pub(crate) f2: TwoFloat,
}

impl Target {
    /// At each of [`Rectangle::nodes`].
    pub(crate) fn at_nodes(rectangle: Rectangle, counts: [usize; 2]) -> Vec<Self> {
        Self::cut_short(rectangle, counts, ALL_TERMS)
    }

    /// The same with only so many terms of the series.
    pub(crate) fn cut_short(rectangle: Rectangle, counts: [usize; 2], terms: usize) -> Vec<Self> {
        let mut targets = Vec::new();
        for same_t in rectangle.nodes(counts).chunks(counts[0]) {
            let series = Series::new(same_t[0][1], terms);
            targets.extend(same_t.iter().map(|&point| series.at(point)));
        }
        targets
    }
}

/// A bound on what a [`Series`] leaves out, for `x ≤ x_max < 2` and `|t| ≤ 2`.
pub(crate) fn series_tail(x_max: f64, terms: usize) -> f64 {
    // |a_1| ≤ 2x, and each later term is at most x/2 times the one before.
    let ratio = x_max / 2.0;
    4.0 * ratio.powi(terms as i32 + 1) / (1.0 - ratio)
}

/// The sine of the angle between the quaternions.
#[inline]
pub(crate) fn sine(x: f64) -> f64 {
    (x * (2.0 - x)).max(0.0).sqrt()
}

/// A formula's weight before any normalisation, at one `x`, from the definition of its form.
pub(crate) struct RawWeight {
    form: Form,
    x: f64,
    /// The value of each row's polynomial.
    rows: Vec<TwoFloat>,
}

impl RawWeight {
    pub(crate) fn new(formula: &Formula, x: f64) -> Self {
        let horner = |row: &Vec<f64>| row.iter().rev().fold(0.0.into(), |p: TwoFloat, a| p * x + a);
        let rows = formula.coefficients().iter().map(horner).collect();
        Self { form: formula.shape().form(), x, rows }
    }

    pub(crate) fn at(&self, t: TwoFloat) -> TwoFloat {
        let (x, s, v) = (self.x, 1.0 - t, 2.0 * t - 1.0);
        let sum =
            |z: TwoFloat| self.rows.iter().rev().fold(0.0.into(), |sum: TwoFloat, p| sum * z + p);
        match self.form {
            Form::Plain => sum(v),
            Form::Pinned => t + t * s * x * sum(v),
            Form::Compact => t + t * (1.0 - t * t) * x * sum(t * t * x),
            Form::Warp => t + t * s * v * x * sum(v * v * x),
        }
    }
}

/// Each of the targets at some nodes, with the formula's raw weights `[P1, P2]` there.
pub(crate) fn raw_weights(formula: &Formula, nodes: &[Target]) -> Vec<(Target, [TwoFloat; 2])> {
    // Every `t` has the same values of `x`, and most of the work depends on `x` alone.
    let first_t = nodes.iter().take_while(|node| node.point[1] == nodes[0].point[1]);
    let in_x: Vec<RawWeight> = first_t.map(|node| RawWeight::new(formula, node.point[0])).collect();
    let both = |(k, &node): (usize, &Target)| {
        (node, parameters(node.point[1]).map(|t| in_x[k % in_x.len()].at(t)))
    };
    nodes.iter().enumerate().map(both).collect()
}

/// How a formula's raw weights `P1, P2` differ from the exact `f1, f2` at one point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Deviation {
    /// The error of the table's second weight, which the warp form normalises first.
    pub(crate) weight: f64,
    /// `f1·P2 − f2·P1`. Times `sin θ / |q|` it is the sine of the error in direction.
    pub(crate) cross: f64,
    /// `1 − |q|²`, where `q = P1·a + P2·b`.
    pub(crate) shortfall: f64,
}

impl Deviation {
    pub(crate) fn at(form: Form, target: Target, [p1, p2]: [TwoFloat; 2]) -> Self {
        let Target { point: [x, _], f1, f2 } = target;
        let length_squared = (p1 + p2) * (p1 + p2) - 2.0 * x * p1 * p2;
        let weight = if form == Form::Warp {
            let root = length_squared.hi().sqrt();
            let length = root + (length_squared - TwoFloat::new_mul(root, root)) / (2.0 * root);
            (p2 - f2 * length).hi() / root
        } else {
            (p2 - f2).hi()
        };
        Self { weight, cross: (f1 * p2 - f2 * p1).hi(), shortfall: (1.0 - length_squared).hi() }
    }

    /// The sine of the error in direction over `sin θ`: smooth at `x = 0`, unlike the error.
    pub(crate) fn turn(self) -> f64 {
        self.cross / (1.0 - self.shortfall).sqrt()
    }
}

/// The distance between unit vectors at an acute angle with the given sine.
pub(crate) fn chord(sine: f64) -> f64 {
    if sine < 1.0 { 2.0 * (sine.asin() / 2.0).sin() } else { 2.0 }
}

/// `|p·a + q·b|` for unit `a` and `b` with dot product `c`.
#[inline]
pub(crate) fn combined_length(p: f64, q: f64, c: f64) -> f64 {
    squared_length(p, q, c).sqrt()
}

/// Its square.
#[inline]
pub(crate) fn squared_length(p: f64, q: f64, c: f64) -> f64 {
    (p * p + q * q + 2.0 * c * p * q).max(0.0)
}
