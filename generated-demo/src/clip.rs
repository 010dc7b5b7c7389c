//! Rotation animation, as glTF defines it.

use glam::Quat;
use slerp_gen_macro::Error;

/// The rotation channels of one animation.
#[derive(Clone, Debug)]
pub struct Clip {
    /// Its name, or its number.
    pub name: String,
    /// One for each animated node.
    pub channels: Vec<Channel>,
}

/// How a channel gets from key to key.
#[derive(Clone, Debug, PartialEq)]
pub enum Interpolation {
    /// It holds each key until the next.
    Step,
    /// By slerp.
    Linear,
    /// By a Hermite spline of the four parts, with each key's tangents in and out.
    CubicSpline(Vec<[Quat; 2]>),
}

/// The rotation of one node over time.
#[derive(Clone, Debug)]
pub struct Channel {
    /// The node's index.
    pub node: usize,
    /// Sorted, in seconds.
    pub times: Vec<f32>,
    /// One for each time.
    pub keys: Vec<Quat>,
    /// How to get between them.
    pub interpolation: Interpolation,
}

impl Channel {
    /// Validates a channel, and normalises the keys that slerp will see: its bounds are for unit
    /// inputs, and stored keys are not quite that.
    pub fn new(
        node: usize,
        times: Vec<f32>,
        mut keys: Vec<Quat>,
        interpolation: Interpolation,
    ) -> Result<Self, Error> {
        crate::fine::Track::new(&times, &keys)?;
        if !matches!(interpolation, Interpolation::CubicSpline(_)) {
            keys.iter_mut().for_each(|key| *key = key.normalize());
        }
        Ok(Self { node, times, keys, interpolation })
    }

    /// The keys on either side of `time`, and the fraction of the way between them.
    pub fn bracket(&self, time: f32) -> (usize, usize, f32) {
        let after = self.times.partition_point(|&key| key <= time);
        let (from, to) = (after.saturating_sub(1), after.min(self.times.len() - 1));
        let is_held = from == to || self.interpolation == Interpolation::Step;
        let t = (time - self.times[from]) / (self.times[to] - self.times[from]);
        (from, to, if is_held { 0.0 } else { t })
    }

    /// The rotation of a cubic spline channel, which is no slerp; `None` for other channels.
    pub fn cubic_at(&self, time: f32) -> Option<Quat> {
        let Interpolation::CubicSpline(tangents) = &self.interpolation else { return None };
        let (from, to, t) = self.bracket(time);
        let (duration, s) = (self.times[to] - self.times[from], 1.0 - t);
        let sum = self.keys[from] * (s * s * (1.0 + 2.0 * t))
            + tangents[from][1] * (duration * t * s * s)
            + self.keys[to] * (t * t * (1.0 + 2.0 * s))
            - tangents[to][0] * (duration * t * t * s);
        // The specification leaves a spline through zero to the exporter to avoid.
        let unit = glam::Vec4::from(sum).try_normalize();
        Some(unit.map_or(self.keys[from].normalize(), Quat::from_vec4))
    }
}

impl Clip {
    /// 60 frames a second from 0 to the last key; for a very long clip, 3,600 spread evenly.
    pub fn frame_times(&self) -> Vec<f32> {
        let ends = self.channels.iter().filter_map(|channel| channel.times.last().copied());
        let duration = ends.fold(0.0, f32::max);
        let frames = (duration * 60.0).ceil().clamp(1.0, 3600.0) as u16;
        (0..=frames).map(|frame| duration * (f32::from(frame) / f32::from(frames))).collect()
    }
}

/// Each pair of neighbouring keys of every linear channel.
pub fn key_pairs(clips: &[Clip]) -> impl Iterator<Item = (Quat, Quat)> + Clone {
    let channels = clips.iter().flat_map(|clip| &clip.channels);
    let linear = channels.filter(|channel| channel.interpolation == Interpolation::Linear);
    linear.flat_map(|channel| channel.keys.windows(2).map(|pair| (pair[0], pair[1])))
}
