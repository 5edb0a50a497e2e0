//! The rays of the ideal, packed sixteen to a block.

use std::ops::RangeInclusive;

use calvaria_geometry::{Point, Ray};
use calvaria_system::simd::{Row, WIDTH};

use super::order::compact_order;

/// A ray from a point of the ideal, so that a hit's distance is its gap to that point.
#[derive(Clone, Debug, PartialEq)]
pub struct Probe {
    /// The line, measured from the ideal's point.
    pub ray: Ray,
    /// The distances at which a hit counts.
    pub span: RangeInclusive<f64>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Block {
    /// From the bundle's centre, so that single precision suffices wherever the meshes lie.
    pub(super) origin: [Row; 3],
    pub(super) direction: [Row; 3],
    pub(super) span: [Row; 2],
}

/// Probes, and the same again in blocks of neighbours.
#[derive(Clone, Debug)]
pub(crate) struct Bundle {
    pub(crate) probes: Vec<Probe>,
    /// How far from the centre the probes begin.
    pub(crate) radius: f64,
    /// The probe in each lane of each block.
    pub(super) order: Vec<usize>,
    pub(super) blocks: Vec<Block>,
}

impl Bundle {
    pub(crate) fn new(probes: Vec<Probe>, centre: &Point) -> Self {
        let mut order = compact_order(probes.iter().map(|probe| probe.ray.origin()));
        order.retain(|&index| probes[index].ray.direction().iter().all(|x| x.is_finite()));
        let block = |indices: &[usize]| {
            // Spare lanes have an empty span.
            let mut block =
                Block { span: [1.0, -1.0].map(|end| Row([end; WIDTH])), ..Block::default() };
            for (lane, Probe { ray, span }) in
                indices.iter().map(|&index| &probes[index]).enumerate()
            {
                for axis in 0..3 {
                    block.origin[axis].0[lane] = (ray.origin() - centre)[axis] as f32;
                    block.direction[axis].0[lane] = ray.direction()[axis] as f32;
                }
                block.span[0].0[lane] = *span.start() as f32;
                block.span[1].0[lane] = *span.end() as f32;
            }
            block
        };
        let blocks = order.chunks(WIDTH).map(block).collect();
        let radius =
            probes.iter().map(|probe| (probe.ray.origin() - centre).norm()).fold(0.0, f64::max);
        Self { probes, radius, order, blocks }
    }
}
