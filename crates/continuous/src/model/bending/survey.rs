//! Points spread over a region, at which its strain and its movement inwards are taken.

use std::f64::consts::SQRT_2;

use calvaria_geometry::{Mesh, Point, Vector};
use nalgebra::{Matrix2, Matrix3x2, Matrix6xX, Vector2, Vector3, Vector6};

use super::Basis;
use crate::bend::{MOST_DEGREE, Polynomials};
use crate::design::Side;
use crate::model::field::HalfSpace;

/// Strain is greatest at an edge, so samples lie closer along the outline by this factor.
const ON_OUTLINE: f64 = 0.7;
/// An outline has a corner where it leaves a straight line by this many spacings.
const CORNER: f64 = 0.2;
/// A part counts in full the samples up to the first of these many spacings beyond a cut, and
/// none from the second on.
const HELD: f64 = 0.1;
const FREE: f64 = 0.9;

pub(in crate::model) struct Survey {
    pub samples: Vec<Sample>,
    spacing: f64,
}

/// Symmetric tensors are the vectors (xx, yy, √2 xy), in the frame of `tangents`.
pub(in crate::model) struct Sample {
    /// Where the bone was, and its normal there.
    pub origin: Point,
    pub outward: Vector,
    /// The same point, once the region is folded at any kerfs.
    pub point: Point,
    /// The area of the bone that is nearest to it.
    pub area: f64,
    /// The smooth surface there.
    pub tangents: [Vector; 2],
    pub curvature: Vector3<f64>,

    /// For each term: its value, its slopes along the tangents, and its curvature.
    pub terms: Matrix6xX<f64>,
}

/// A sample that lies in a part, or so near that it tells of the part's edge.
#[derive(Clone, Copy)]
pub(in crate::model) struct Held<'a> {
    pub sample: &'a Sample,
    /// How much it counts, and how that grows as the nearest side moves off.
    pub share: f64,
    pub slope: f64,
    pub side: Option<Side>,
    /// The part's area that it stands for.
    pub area: f64,
}

impl Survey {
    /// `folded` has the vertices of `region`, once that is folded at any kerfs.
    pub fn new(region: &Mesh, folded: &Mesh, basis: &Basis, spacing: f64) -> Self {
        let normals = region.vertex_normals();
        // The sharpest corners come first, since a bend is wildest there.
        let corners = Vec::from_iter(
            region.boundaries().iter().flat_map(|line| line.simplified(CORNER * spacing).points),
        );
        let mut outline = Vec::from_iter(
            region.boundary_loops().into_iter().flatten().map(|vertex| vertex as usize),
        );
        let sharpness = |vertex: &usize| {
            let Some(at) = corners.iter().position(|corner| *corner == region.vertices()[*vertex])
            else {
                return 0.0;
            };
            let [before, after] =
                [at + corners.len() - 1, at + 1].map(|other| corners[other % corners.len()]);
            (corners[at] - before).angle(&(after - corners[at]))
        };
        outline.sort_by(|a, b| sharpness(b).total_cmp(&sharpness(a)));
        let outline = outline.into_iter().map(|vertex| (vertex, ON_OUTLINE));
        let mut samples: Vec<Sample> = Vec::new();
        for (vertex, closeness) in outline.chain((0..normals.len()).map(|vertex| (vertex, 1.0))) {
            let origin = region.vertices()[vertex];
            if samples.iter().all(|other| (other.origin - origin).norm() >= closeness * spacing) {
                samples.extend(Sample::new(
                    basis,
                    origin,
                    normals[vertex],
                    folded.vertices()[vertex],
                ));
            }
        }
        for face in 0..region.triangles().len() {
            let centre = region.face_centre(face);
            let apart = |sample: &Sample| (sample.origin - centre).norm_squared();
            if let Some(nearest) = samples.iter_mut().min_by(|a, b| apart(a).total_cmp(&apart(b))) {
                nearest.area += region.area_vector(face).norm();
            }
        }
        Self { samples, spacing }
    }

    /// The area that a sample stands for on average.
    pub fn mean_area(&self) -> f64 {
        self.samples.iter().map(|sample| sample.area).sum::<f64>()
            / self.samples.len().max(1) as f64
    }

    /// Those of the part that has these sides, and `planes` along them.
    pub fn held(&self, sides: &[Side], planes: &[HalfSpace]) -> Vec<Held<'_>> {
        let fade = (FREE - HELD) * self.spacing;
        let held = self.samples.iter().filter_map(|sample| {
            let depths = planes.iter().map(|plane| plane.depth(&sample.point)).zip(sides);
            let nearest = depths.min_by(|a, b| a.0.total_cmp(&b.0));
            let depth = nearest.map_or(f64::MAX, |(depth, _)| depth);
            let t = ((depth + FREE * self.spacing) / fade).min(1.0);
            (t > 0.0).then(|| Held {
                sample,
                share: t * t * (3.0 - 2.0 * t),
                slope: 6.0 * t * (1.0 - t) / fade,
                side: nearest.map(|(_, side)| *side),
                area: sample.area * (depth / self.spacing + 0.5).clamp(0.0, 1.0),
            })
        });
        held.collect()
    }
}

impl Sample {
    /// `None` where the smooth surface has no tangent plane.
    fn new(basis: &Basis, origin: Point, outward: Vector, point: Point) -> Option<Self> {
        let polynomials = Polynomials::at(basis.chart.place(&point), [MOST_DEGREE; 2]);
        let in_chart: Vec<Vector6<f64>> =
            basis.degrees.iter().map(|&of| polynomials.term(of)).collect();
        let surface = &basis.surface * Matrix6xX::from_columns(&in_chart).transpose();
        let slopes: Matrix3x2<f64> = surface.fixed_columns::<2>(1).into_owned();
        // From the chart's axes to orthonormal ones.
        let straighten: Matrix2<f64> =
            slopes.tr_mul(&slopes).cholesky()?.l().transpose().try_inverse()?;
        let frame = slopes * straighten;
        let tangents = [0, 1].map(|axis| frame.column(axis).into_owned());
        let normal = tangents[0].cross(&tangents[1]);

        let tensor = |of: Vector6<f64>| {
            let second = straighten.tr_mul(&Matrix2::new(of[3], of[5], of[5], of[4])) * straighten;
            Vector3::new(second.m11, second.m22, SQRT_2 * second.m12)
        };
        let turning = tangents.map(|tangent| tensor(surface.tr_mul(&tangent)));
        let terms = in_chart.iter().map(|&term| {
            let slope = straighten.tr_mul(&Vector2::new(term[1], term[2]));
            let curve = tensor(term) - turning[0] * slope.x - turning[1] * slope.y;
            Vector6::new(term[0], slope.x, slope.y, curve.x, curve.y, curve.z)
        });
        Some(Self {
            origin,
            outward,
            point,
            area: 0.0,
            tangents,
            curvature: tensor(surface.tr_mul(&normal)),

            terms: Matrix6xX::from_columns(&Vec::from_iter(terms)),
        })
    }
}
