//! The ideal, probed finely enough to measure bone against it.

use calvaria_geometry::{Bvh, Closest, Mesh, Plane, Point, Ray};

use crate::bone::Laid;
use crate::edge::Sheet;
use crate::samples::samples;
use crate::{Audit, Bone, Goal};

/// No sample stands for more than one part in this many of the ideal's area.
const RESOLUTION: f64 = 10_000.0;

/// What is done to a skull.
#[derive(Clone, Copy)]
pub struct Surgery<'a> {
    /// The bone that is put back.
    pub placed: &'a [Bone<'a>],
    /// The area of all regions, placed or not.
    pub available_area: f64,
    /// The length of the cuts that free the pieces.
    pub cut_length: f64,
}

/// A line along the ideal's normal, and the area that it stands for.
struct Probe {
    line: Ray,
    area: f64,
    /// Whether it is left out of the coverage, and whether it must stay bare.
    over_sinus: bool,
    is_closed: bool,
}

/// A small part of the ideal with too much bone over it.
#[derive(Clone, Copy, Debug)]
pub struct Clash {
    /// Its middle.
    pub point: Point,
    /// Its area.
    pub area: f64,
}

/// The surface that bone should lie on.
pub struct Target {
    pub(crate) sheet: Sheet,
    probes: Vec<Probe>,
    area: f64,
    reach: f64,
}

impl Target {
    /// Bone covers a point of `ideal` if it crosses the normal there within `reach` on either side,
    /// and faces the same way: the far wall of the skull does not.
    pub fn new(ideal: &Mesh, reach: f64, over_sinus: impl Fn(&Point) -> bool) -> Self {
        let area = ideal.area();
        let sheet = Sheet::new(Bvh::new(ideal));
        let probes = samples(ideal, area / RESOLUTION).map(|sample| {
            let line = Ray::new(sample.point, sheet.blend(sample.triangle, sample.weights));
            let over_sinus = over_sinus(&sample.point);
            Probe { line, area: sample.area, over_sinus, is_closed: over_sinus }
        });
        let probes = probes.collect();
        Self { sheet, probes, area, reach }
    }

    /// The same, where bone must also stay off other parts that still count in the coverage.
    pub fn closing(mut self, is_closed: impl Fn(&Point) -> bool) -> Self {
        self.probes.iter_mut().for_each(|probe| probe.is_closed |= is_closed(&probe.line.origin()));
        self
    }

    /// The area of those parts.
    pub fn out_of_reach(&self) -> f64 {
        let probes = self.probes.iter().filter(|probe| probe.is_closed && !probe.over_sinus);
        probes.fold(0.0, |sum, probe| sum + probe.area)
    }

    /// The ideal, ready for rays and closest points.
    pub fn surface(&self) -> &Bvh {
        &self.sheet.surface
    }

    /// The distance from a point to the ideal.
    pub fn distance(&self, point: &Point) -> f64 {
        self.surface().closest(point).map_or(0.0, |closest| closest.distance)
    }

    /// How many pieces lie over the centre of each face of the ideal.
    pub fn layers(&self, placed: &[Bone<'_>]) -> Vec<usize> {
        let mesh = self.surface().mesh();
        let lines =
            (0..mesh.triangles().len()).map(|t| Ray::new(mesh.face_centre(t), mesh.area_vector(t)));
        let placed = Laid::all(placed);
        lines.map(|line| self.pieces_on(&line, &placed)).collect()
    }

    /// Takes the measures of distance, cover and motion. Gaps and the whole head take longer.
    pub fn audit(&self, surgery: &Surgery<'_>, goal: Goal) -> Audit {
        let mut audit =
            Audit { ideal_area: self.area, cut_length: surgery.cut_length, ..Audit::default() };
        self.measure_cover(surgery.placed, goal, &mut audit);
        let moved: Vec<Mesh> = surgery.placed.iter().map(Bone::placed).collect();
        self.measure_bone(&Mesh::merged(&moved), &mut audit);
        audit.mean_travel = self.mean_travel(surgery.placed);
        let turns =
            surgery.placed.iter().map(|bone| bone.overall_motion().rotation.angle().to_degrees());
        audit.largest_turn = turns.reduce(f64::max);
        audit.pieces = Some(moved.len());
        audit.largest_inward = surgery.placed.iter().map(Bone::inward).reduce(f64::max);
        audit.smallest_piece = moved.iter().map(Mesh::area).reduce(f64::min);
        audit.unused_area = (surgery.available_area - audit.bone_area).max(0.0);
        debug_assert!((0.0..=100.0 + 1e-9).contains(&audit.coverage));
        debug_assert!(audit.mean_distance <= audit.max_distance + 1e-9);
        audit
    }

    /// Where the ideal has two pieces over it, or one where it must stay bare.
    pub fn clashes(&self, placed: &[Bone<'_>]) -> Vec<Clash> {
        let placed = Laid::all(placed);
        let is_clash = |probe: &&Probe| {
            self.pieces_on(&probe.line, &placed) + usize::from(probe.is_closed) > 1
        };
        let clashes = self.probes.iter().filter(is_clash);
        clashes.map(|probe| Clash { point: probe.line.origin(), area: probe.area }).collect()
    }

    /// The distance to the ideal, integrated over one piece.
    pub fn volume(&self, bone: &Bone<'_>) -> f64 {
        let samples = samples(bone.shape().mesh(), self.area / RESOLUTION);
        samples.map(|sample| sample.area * self.distance(&(bone.motion * sample.point))).sum()
    }

    /// The mean distance of a surface from the ideal; 0 if it has no area.
    pub(crate) fn mean_distance(&self, bone: &Mesh) -> f64 {
        let samples = samples(bone, self.area / RESOLUTION);
        let integral: f64 = samples.map(|sample| sample.area * self.distance(&sample.point)).sum();
        if integral > 0.0 { integral / bone.area() } else { 0.0 }
    }

    /// The point of the ideal nearest to `point`, and the line along the normal there.
    pub fn normal_under(&self, point: &Point) -> Option<Ray> {
        let Closest { point, triangle, .. } = self.surface().closest(point)?;
        Some(Ray::new(point, self.sheet.blend_at(triangle, &point)))
    }

    /// How far from the ideal bone still covers it.
    pub fn reach(&self) -> f64 {
        self.reach
    }

    fn mean_travel(&self, placed: &[Bone<'_>]) -> Option<f64> {
        let mut moment = 0.0;
        let mut area = 0.0;
        for bone in placed {
            for sample in samples(bone.surface.mesh(), self.area / RESOLUTION) {
                let bent = bone.bent.map_or(sample.point, |bent| sample.on(bent.surface.mesh()));
                moment += sample.area * (bone.motion * bent - sample.point).norm();
                area += sample.area;
            }
        }
        (area > 0.0).then(|| moment / area)
    }

    pub(crate) fn pieces_on(&self, line: &Ray, placed: &[Laid<'_>]) -> usize {
        placed.iter().filter(|bone| bone.covers(line, self.reach)).count()
    }

    fn measure_cover(&self, placed: &[Bone<'_>], goal: Goal, audit: &mut Audit) {
        let mut wanted = 0.0;
        let mut covered = 0.0;
        let placed = Laid::all(placed);
        for probe in &self.probes {
            let pieces = self.pieces_on(&probe.line, &placed);
            let area_if = |condition: bool| if condition { probe.area } else { 0.0 };
            let is_wanted = goal == Goal::Everything || !probe.over_sinus;
            wanted += area_if(is_wanted);
            covered += area_if(is_wanted && pieces > 0);
            audit.overlap_area += area_if(pieces > 1);
            audit.sinus_area += area_if(probe.is_closed && pieces > 0);
        }
        audit.coverage = if wanted > 0.0 { 100.0 * covered / wanted } else { 100.0 };
    }

    fn measure_bone(&self, bone: &Mesh, audit: &mut Audit) {
        let Some([low, high]) = bone.bounds() else { return };
        for sample in samples(bone, self.area / RESOLUTION) {
            let distance = self.distance(&sample.point);
            audit.bone_area += sample.area;
            audit.volume += distance * sample.area;
            audit.max_distance = audit.max_distance.max(distance);
        }
        let corners = bone.vertices().iter().map(|vertex| self.distance(vertex));
        audit.max_distance = corners.fold(audit.max_distance, f64::max);
        audit.overhang_area = bone.split(&Plane::horizontal(0.0)).below.area().abs();
        if audit.bone_area > 0.0 {
            audit.mean_distance = audit.volume / audit.bone_area;
        }
        if high.y > low.y {
            audit.cephalic_index = 100.0 * (high.x - low.x) / (high.y - low.y);
        }
    }
}
