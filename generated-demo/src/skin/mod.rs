//! Skinning by slerp, beside linear blend skinning.

mod cylinder;
mod picture;

pub use cylinder::twisted_cylinder;
pub use picture::draw;

use crate::fine;
use glam::{Mat4, Quat, Vec3};
use std::{collections::BTreeMap, fmt};

/// A triangle mesh in its bind pose.
#[derive(Clone, Debug, Default)]
pub struct Mesh {
    /// The vertices.
    pub positions: Vec<Vec3>,
    /// Each vertex's joints and their weights, which sum to one.
    pub influences: Vec<[(usize, f32); 4]>,
    /// Indices of vertices, anticlockwise seen from outside.
    pub triangles: Vec<[usize; 3]>,
}

/// A posed joint.
#[derive(Clone, Copy, Debug)]
pub struct Joint {
    /// From the bind pose to this pose.
    pub matrix: Mat4,
    /// Where the joint is in the bind pose.
    pub pivot: Vec3,
    /// Greater for a child than for its parent.
    pub depth: usize,
}

/// A mesh in a pose.
#[derive(Clone, Debug)]
pub struct Subject {
    /// What to call it.
    pub name: String,
    /// The mesh.
    pub mesh: Mesh,
    /// The pose.
    pub joints: Vec<Joint>,
}

impl Mesh {
    pub(crate) fn validate(&self, joints: usize) -> Result<(), &'static str> {
        let is_sound = !self.triangles.is_empty()
            && self.influences.len() == self.positions.len()
            && self.positions.iter().all(|position| position.is_finite())
            && self.triangles.iter().flatten().all(|&vertex| vertex < self.positions.len())
            && self
                .influences
                .iter()
                .flatten()
                .all(|&(joint, weight)| joint < joints && weight >= 0.0);
        is_sound
            .then_some(())
            .ok_or("its mesh has no triangles, or an invalid index, weight or position")
    }

    /// The enclosed volume, by the divergence theorem.
    fn volume(&self, positions: &[Vec3]) -> f64 {
        let centre =
            positions.iter().map(|p| p.as_dvec3()).sum::<glam::DVec3>() / positions.len() as f64;
        let cone = |triangle: &[usize; 3]| {
            let [a, b, c] = triangle.map(|vertex| positions[vertex].as_dvec3() - centre);
            a.dot(b.cross(c)) / 6.0
        };
        self.triangles.iter().map(cone).sum()
    }
}

impl Subject {
    /// Each vertex as the weighted mean of where its joints would take it.
    pub fn skin_linearly(&self) -> Vec<Vec3> {
        let skin = |(&position, influences): (&Vec3, &[(usize, f32); 4])| {
            let moved = |&(joint, weight): &(usize, f32)| {
                weight * self.joints[joint].matrix.transform_point3(position)
            };
            influences.iter().map(moved).sum()
        };
        self.mesh.positions.iter().zip(&self.mesh.influences).map(skin).collect()
    }

    /// Each vertex turned about the joint between its two main bones, by the slerp of their
    /// rotations. Many vertices share a pair of bones, and so share the work on their dot product.
    pub fn skin_by_slerp(&self) -> Vec<Vec3> {
        let mut by_pair: BTreeMap<[usize; 2], (Vec<usize>, Vec<f32>)> = BTreeMap::new();
        for (vertex, mut influences) in self.mesh.influences.iter().copied().enumerate() {
            influences.sort_by(|a, b| b.1.total_cmp(&a.1));
            influences[..2].sort_by_key(|&(joint, _)| (self.joints[joint].depth, joint));
            let [(parent, parent_weight), (child, child_weight), ..] = influences;
            let (vertices, ts) = by_pair.entry([parent, child]).or_default();
            vertices.push(vertex);
            ts.push(child_weight / (parent_weight + child_weight));
        }
        let mut skinned = self.mesh.positions.clone();
        for (pair, (vertices, ts)) in by_pair {
            let pivot = self.joints[pair[1]].pivot;
            let [(scale_a, a, centre_a), (scale_b, b, centre_b)] = pair.map(|joint| {
                let matrix = self.joints[joint].matrix;
                let (scale, rotation, _) = matrix.to_scale_rotation_translation();
                (scale, rotation.normalize(), matrix.transform_point3(pivot))
            });
            let mut rotations = vec![Quat::IDENTITY; ts.len()];
            fine::Path::new(a, b).sample(&ts, &mut rotations);
            for ((vertex, t), rotation) in vertices.into_iter().zip(ts).zip(rotations) {
                let offset = scale_a.lerp(scale_b, t) * (skinned[vertex] - pivot);
                skinned[vertex] = centre_a.lerp(centre_b, t) + rotation * offset;
            }
        }
        skinned
    }
}

/// A subject skinned both ways.
#[derive(Debug)]
pub struct Comparison<'a> {
    subject: &'a Subject,
    /// In the order of [`METHODS`].
    skins: [Vec<Vec3>; 2],
}

const METHODS: [&str; 2] = ["linear blend", "slerp"];

impl<'a> Comparison<'a> {
    /// Skins the subject both ways.
    pub fn new(subject: &'a Subject) -> Self {
        Self { subject, skins: [subject.skin_linearly(), subject.skin_by_slerp()] }
    }

    /// The volumes by linear blending and by slerp, as shares of that of the bind pose.
    pub fn volumes(&self) -> [f64; 2] {
        let Subject { mesh, joints, .. } = self.subject;
        let at_rest = mesh.volume(&mesh.positions) * f64::from(joints[0].matrix.determinant());
        self.skins.each_ref().map(|skin| mesh.volume(skin) / at_rest)
    }

    fn captions(&self) -> [String; 2] {
        let volumes = self.volumes();
        [0, 1].map(|k| format!("{}: {:+.1}% volume", METHODS[k], 100.0 * (volumes[k] - 1.0)))
    }
}

impl fmt::Display for Comparison<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}; {}", self.subject.name, self.captions().join("; "))
    }
}
