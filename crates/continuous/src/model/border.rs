//! Probes along the edge of the fixed bone, where it really is.

use std::array::from_fn;

use calvaria_audit::{EdgePoint, FixedBone};
use calvaria_system::simd::{Row, Rows, WIDTH};

use super::gather::gather;

pub(super) struct BorderBlock {
    pub points: Rows,
    /// The fixed bone's normal.
    pub normals: Rows,
    /// The length of edge that each probe stands for.
    pub length: Row,
}

#[derive(Default)]
pub(super) struct Border {
    pub blocks: Vec<BorderBlock>,
    pub length: f64,
}

impl Border {
    /// A probe for about every `spacing` of the edge at which steps are limited.
    pub fn new(fixed: &FixedBone, spacing: f64) -> Self {
        let mut probes: Vec<EdgePoint> = Vec::new();
        for point in fixed.edge().iter().filter(|edge| !fixed.is_under_bandeau(&edge.point)) {
            let joins = |last: &EdgePoint| {
                let apart = (last.point - point.point).norm();
                apart < spacing / 2.0 || (apart < spacing && last.length + point.length < spacing)
            };
            match probes.last_mut() {
                Some(last) if joins(last) => last.length += point.length,
                _ => probes.push(*point),
            }
        }
        gather(&mut probes, |probe| probe.point);
        let block = |probes: &[EdgePoint]| {
            let at = |lane: usize| probes[lane.min(probes.len() - 1)];
            BorderBlock {
                points: Rows::from_lanes(|lane| at(lane).point.coords),
                normals: Rows::from_lanes(|lane| at(lane).normal),
                length: Row(from_fn(|lane| {
                    probes.get(lane).map_or(0.0, |probe| probe.length as f32)
                })),
            }
        };
        Self {
            blocks: probes.chunks(WIDTH).map(block).collect(),
            length: probes.iter().map(|probe| probe.length).sum(),
        }
    }
}
