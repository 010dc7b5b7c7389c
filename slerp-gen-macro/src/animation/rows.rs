//! How a clip's moving channels lie in memory, and how to find the rows around a time.
//!
//! Channels that share their times form a group, which has a row for each time. A row starts with the
//! greatest `x` between its rotations and the next row's, and then each `x`. Its values follow: every
//! rotation, and then every translation and scale. A cubic row has three sets of values: the
//! tangents in, the keys and the tangents out.

use super::channel::Interpolation;
use crate::simd::float::Float;
use alloc::boxed::Box;
use slerp_gen_macro_impl::inlined;

#[derive(Clone, Debug)]
pub(super) struct Rows<F> {
    pub(super) groups: Box<[Group]>,
    /// The joint of each channel.
    pub(super) joints: Box<[u32]>,
    pub(super) times: Box<[F]>,
    /// The rows, and then enough zeros that a block may start anywhere in them.
    pub(super) values: Box<[F]>,
}

/// Where a group starts in each slice of [`Rows`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Offsets {
    pub(super) joints: usize,
    pub(super) times: usize,
    pub(super) values: usize,
}

/// The number of channels of each part.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Counts {
    pub(super) rotations: u32,
    pub(super) translations: u32,
    pub(super) scales: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Group {
    pub(super) interpolation: Interpolation,
    pub(super) counts: Counts,
    pub(super) start: Offsets,
    rows: usize,
    /// The floats in a row.
    pub(super) stride: usize,
    /// On average.
    rows_per_time: f64,
    /// Counts rows from the first time, and leaves [`FRACTION_BITS`] below their number. That is
    /// quicker than a conversion to an integer.
    bias: f64,
}

const FRACTION_BITS: u32 = 20;

/// Two rows, which are the same one outside the group's times.
#[derive(Clone, Copy)]
pub(super) struct Segment<F> {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) t: F,
    pub(super) duration: F,
}

impl Counts {
    #[inlined]
    pub(super) fn channels(self) -> usize {
        self.rotations as usize + self.translations as usize + self.scales as usize
    }

    /// The floats in one value of every channel.
    #[inlined]
    pub(super) fn width(self) -> usize {
        3 * self.channels() + self.rotations as usize
    }

    /// The floats before a row's values.
    #[inlined]
    pub(super) fn head(self) -> usize {
        1 + self.rotations as usize
    }

    pub(super) fn stride(self, interpolation: Interpolation) -> usize {
        self.head() + self.width() * interpolation.values_per_key()
    }
}

impl Group {
    pub(super) fn new<F: Float>(
        interpolation: Interpolation,
        counts: Counts,
        start: Offsets,
        times: &[F],
    ) -> Self {
        let (rows, stride) = (times.len(), counts.stride(interpolation));
        let (first, last): (f64, f64) = (times[0].into(), times[rows - 1].into());
        let rows_per_time = (rows - 1) as f64 / (last - first);
        let bias =
            (1_u64 << (f64::MANTISSA_DIGITS - 1 - FRACTION_BITS)) as f64 - first * rows_per_time;
        Self { interpolation, counts, start, rows, stride, rows_per_time, bias }
    }

    /// In f64, which cannot overflow for f32 times and adds nothing to their error.
    #[inlined]
    pub(super) fn locate<F: Float>(&self, all_times: &[F], time: f64) -> Segment<F> {
        let times = &all_times[self.start.times..][..self.rows];
        let between = |from: usize| {
            let &[start, end] = times.get(from..)?.first_chunk()?;
            let (start, end): (f64, f64) = (start.into(), end.into());
            (start <= time && time < end).then(|| {
                let (t, duration) = ((time - start) / (end - start), end - start);
                Segment { from, to: from + 1, t: F::from_f64(t), duration: F::from_f64(duration) }
            })
        };
        // Exporters mostly sample evenly, and then this is right without a search.
        let guess = ((time * self.rows_per_time + self.bias).to_bits() >> FRACTION_BITS) as u32;
        between(guess as usize).unwrap_or_else(|| {
            let from = times.partition_point(|&key| key.into() <= time).saturating_sub(1);
            between(from).unwrap_or(Segment { from, to: from, t: F::ZERO, duration: F::ZERO })
        })
    }
}
