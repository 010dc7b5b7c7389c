//! A rig to play when there is no file.

use crate::clip::{Channel, Clip, Interpolation};
use glam::{Quat, Vec3};
use slerp_oracle::Random;

const JOINTS: usize = 64;

/// A gentle clip with dense keys, like motion capture, and a wild one with sparse keys of mixed sign.
pub fn clips() -> Vec<Clip> {
    let mut random = Random::new(1);
    let mut clip = |name: &str, keys_per_second: f32, widest_swing: f64| {
        let times: Vec<f32> = (0..=48_u8).map(|key| f32::from(key) / keys_per_second).collect();
        let channel = |node: usize| {
            let rest = Quat::from_array(slerp_oracle::narrow(random.unit()));
            let axis = Vec3::from_array(slerp_oracle::narrow(random.unit()));
            let [swing, phase] = [widest_swing, 6.0].map(|most| random.between(0.0, most) as f32);
            let key = |time: &f32| {
                let key = rest * Quat::from_axis_angle(axis, swing * (4.0 * time + phase).sin());
                if widest_swing > 1.0 {
                    key.normalize() * random.sign() as f32
                } else {
                    key.normalize()
                }
            };
            let keys = times.iter().map(key).collect();
            Channel { node, times: times.clone(), keys, interpolation: Interpolation::Linear }
        };
        Clip { name: name.to_owned(), channels: (0..JOINTS).map(channel).collect() }
    };
    vec![clip("sway", 24.0, 0.5), clip("tumble", 4.0, 3.0)]
}
