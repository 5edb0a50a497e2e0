//! A region as a table over directions: where its surface is, and how far its outline.
//!
//! The table is Lambert's equal-area map of the directions from the skull's centre. An entry holds
//! two planes, so one load gives both distances and their gradients.

use calvaria_geometry::{Bvh, Mesh, Motion, Point, Polyline, Ray, Vector};
use calvaria_system::simd::{Row, Rows, WIDTH, single};
use nalgebra::{Matrix3, Vector2};
use rayon::prelude::*;

use crate::Cut;

/// The side of an entry, in mm: about half that of a vault's triangles.
const PITCH: f64 = 2.2;
/// Adding this to a single-precision number rounds it, and leaves it in the low bits.
const ROUNDER: f32 = 12_582_912.0;
/// The depth of a point that is beyond the table's margin.
pub(super) const NOWHERE: f32 = -1000.0;

/// A region's table reaches this many times further than asked, since bone that is nearer the
/// centre than the mean looks larger.
const PERSPECTIVE: f64 = 1.3;
/// A point this many entries past the end of a segment of the outline is nearest to a corner.
const CORNER: f64 = 0.3;

/// The surface's tangent plane, then a plane along the nearest stretch of outline. Each is a unit
/// normal and an offset.
#[derive(Clone, Copy)]
#[repr(C, align(32))]
pub(super) struct Entry([f32; 8]);

const EMPTY: Entry = Entry([0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, -NOWHERE]);

/// The points x with normal · x ≥ offset.
#[derive(Clone, Copy)]
pub(super) struct HalfSpace {
    pub normal: Vector,
    pub offset: f64,
}

impl HalfSpace {
    /// What the saw leaves above a cut if `sign` is 1, and below it if −1.
    pub fn beside(cut: &Cut, sign: f64, kerf: f64) -> Self {
        Self { normal: cut.normal() * sign, offset: cut.offset * sign + kerf / 2.0 }
    }

    /// How far inside it a point is.
    #[inline]
    pub fn depth(&self, point: &Point) -> f64 {
        self.normal.dot(&point.coords) - self.offset
    }
}

impl Entry {
    fn new(above: HalfSpace, inside: HalfSpace) -> Self {
        let [a, b, c] = single(&above.normal);
        let [x, y, z] = single(&inside.normal);
        Self([a, b, c, above.offset as f32, x, y, z, inside.offset as f32])
    }

    /// What lies above the bone.
    #[inline]
    pub fn above(&self) -> HalfSpace {
        let [x, y, z, offset, ..] = self.0.map(f64::from);
        HalfSpace { normal: Vector::new(x, y, z), offset }
    }

    /// What lies inside the outline.
    #[inline]
    pub fn inside(&self) -> HalfSpace {
        let [.., x, y, z, offset] = self.0.map(f64::from);
        HalfSpace { normal: Vector::new(x, y, z), offset }
    }
}

/// The entries of sixteen points.
pub(super) struct Entries {
    pub normal: Rows,
    pub level: Row,
    pub inward: Rows,
    pub outline: Row,
}

pub(super) struct Field {
    entries: Vec<Entry>,
    /// The rest takes points to columns and rows.
    centre: [f32; 3],
    axes: [[f32; 3]; 3],
    /// The region's mean radius, in entries.
    scale: f32,
    low: [f32; 2],
    size: [usize; 2],
}

impl Field {
    /// The table reaches `margin` beyond the outline.
    pub fn new(region: &Mesh, centre: Point, margin: f64) -> Self {
        let towards = region.centroid().and_then(|middle| (middle - centre).try_normalize(1e-6));
        let axis = towards.unwrap_or_else(Vector::z);
        let up = if axis.z.abs() < 0.9 { Vector::z() } else { Vector::x() };
        let axes: Matrix3<f64> = Motion::face_towards(&Point::origin(), &axis.into(), &up)
            .rotation
            .to_rotation_matrix()
            .into();
        let radii = region.vertices().iter().map(|vertex| (vertex - centre).norm());
        let radius = (radii.sum::<f64>() / region.vertices().len() as f64).max(PITCH);
        let scale = radius / PITCH;

        let mapped = region.vertices().iter().map(|vertex| {
            let local = axes.tr_mul(&(vertex - centre)).try_normalize(0.0).unwrap_or(axis);
            local.xy() * scale * (2.0 / (1.0 + local.z).max(1e-9)).sqrt()
        });
        let mut low = Vector2::repeat(f64::MAX);
        let mut high = Vector2::repeat(f64::MIN);
        for at in mapped {
            low = low.inf(&at);
            high = high.sup(&at);
        }
        let pad = PERSPECTIVE * margin / PITCH;
        let low = low.map(|x| (x - pad).max(-2.0 * scale).floor() - 1.0);
        let size = (high.map(|x| (x + pad).min(2.0 * scale)) - low).map(|x| x as usize + 3);

        let sheet = Sheet::new(region, centre, radius, margin);
        let entries = (0..size.x * size.y).into_par_iter().map(|index| {
            let column = index % size.x;
            let row = index / size.x;
            let at = (low + Vector2::new(column as f64, row as f64)) / scale;
            let square = at.norm_squared();
            let is_border = column % (size.x - 1) == 0 || row % (size.y - 1) == 0;
            if is_border || square >= 4.0 {
                return EMPTY;
            }
            let direction = (at * (1.0 - square / 4.0).sqrt()).push(1.0 - square / 2.0);
            sheet.entry(axes * direction).unwrap_or(EMPTY)
        });
        Self {
            entries: entries.collect(),
            centre: single(&centre.coords),
            axes: axes.cast().into(),
            scale: scale as f32,
            low: low.cast().into(),
            size: size.into(),
        }
    }

    #[inline(always)]
    pub fn entries(&self, points: Rows) -> Entries {
        let Self { centre, axes, scale, low, size, .. } = *self;
        let local = (points - Rows::splat(centre)).turned(axes);
        let radius = local.dot(local).sqrt();
        let stretch = Row::from(scale) / (radius * (radius + local.0[2]) * 0.5).sqrt();
        let column = (local.0[0] * stretch - low[0]).max(0.0).min(size[0] as f32 - 1.0);
        let row = (local.0[1] * stretch - low[1]).max(0.0).min(size[1] as f32 - 1.0);
        let index = (row + ROUNDER - ROUNDER) * size[0] as f32 + (column + ROUNDER);
        // All sixteen are fetched before any is used, so that their cache misses overlap.
        let mut entries = [EMPTY; WIDTH];
        for (entry, index) in entries.iter_mut().zip(index.0) {
            let index = index.to_bits().wrapping_sub(ROUNDER.to_bits()) as usize;
            *entry = *self.entries.get(index).unwrap_or(&EMPTY);
        }
        let mut rows = [Row::ZERO; 8];
        for (lane, entry) in entries.iter().enumerate() {
            for (row, value) in rows.iter_mut().zip(&entry.0) {
                row.0[lane] = *value;
            }
        }
        let [a, b, c, level, x, y, z, outline] = rows;
        Entries { normal: Rows([a, b, c]), level, inward: Rows([x, y, z]), outline }
    }

    /// The entry of one point.
    #[inline]
    pub fn entry(&self, point: &Point) -> &Entry {
        let Self { centre, axes, scale, low, size, .. } = *self;
        let from = nalgebra::Vector3::from(single(&point.coords)) - nalgebra::Vector3::from(centre);
        let local = Matrix3::from(axes).tr_mul(&from);
        let radius = local.norm();
        let stretch = scale / (radius * (radius + local.z) * 0.5).sqrt();
        let [column, row] =
            [0, 1].map(|k| ((local[k] * stretch - low[k] + 0.5) as usize).min(size[k] - 1));
        &self.entries[row * size[0] + column]
    }
}

/// A region while its table is filled.
struct Sheet {
    surface: Bvh,
    outline: Bvh,
    /// The surface's normal at each segment of the outline.
    normals: Vec<Vector>,
    centre: Point,
    radius: f64,
    margin: f64,
}

impl Sheet {
    fn new(region: &Mesh, centre: Point, radius: f64, margin: f64) -> Self {
        let surface = Bvh::new(region);
        let lines = region.boundaries();
        let segments = || lines.iter().flat_map(Polyline::segments);
        let smooth = region.vertex_normals();
        let normals = segments().map(|[from, to]| {
            let face = surface.closest(&from.lerp(&to, 0.5)).map_or(0, |on| on.triangle);
            let sum: Vector = region.triangles()[face].iter().map(|&v| smooth[v as usize]).sum();
            sum.try_normalize(0.0).unwrap_or_else(|| (from - centre).normalize())
        });
        let normals = normals.collect();
        let outline = Bvh::new(&Mesh::of_segments(segments()));
        Self { surface, outline, normals, centre, radius, margin }
    }

    fn entry(&self, direction: Vector) -> Option<Entry> {
        let ray = Ray::new(self.centre, direction);
        let hit = self.surface.last_hit(&ray, 0.0..=f64::INFINITY);
        let point = match hit {
            Some(hit) => hit.point,
            None => {
                let near = self.outline.closest_within(&ray.at(self.radius), 2.0 * self.margin)?;
                ray.at((near.point - self.centre).norm())
            }
        };
        let edge = self.outline.closest_within(&point, self.margin);
        let tangent = |anchor: Point, normal: Vector| HalfSpace {
            normal,
            offset: normal.dot(&anchor.coords),
        };
        let above = match hit {
            Some(hit) => tangent(hit.point, self.surface.mesh().face_normal(hit.triangle)),
            None => tangent(edge?.point, self.normals[edge?.triangle]),
        };
        let deep_inside = HalfSpace { normal: Vector::zeros(), offset: -self.margin };
        let inside = edge.map_or(deep_inside, |edge| {
            let [from, to, _] = self.outline.mesh().corners(edge.triangle);
            let away = point - edge.point;
            let away = away - above.normal * above.normal.dot(&away);
            // A corner has no side, so there the way to the point gives the direction.
            let is_corner = away.dot(&(to - from)).abs() > CORNER * PITCH * (to - from).norm();
            let sign = if hit.is_some() { 1.0 } else { -1.0 };
            let inward = if is_corner { away * sign } else { above.normal.cross(&(to - from)) };
            tangent(edge.point, inward.try_normalize(0.0).unwrap_or_default())
        });
        Some(Entry::new(above, inside))
    }
}
