//! Splits polygons into triangles: convex ones as fans, others by ear clipping.

use calvaria_geometry::{Point, Vector};

use crate::error::Fault;

/// A polygon's corner, projected on the polygon's plane.
#[derive(Clone, Copy)]
struct Corner {
    vertex: u32,
    at: [f64; 2],
}

/// Twice the area of a triangle, positive if it runs anticlockwise.
fn turn([a, b, c]: [[f64; 2]; 3]) -> f64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

pub(super) struct Splitter {
    ring: Vec<Corner>,
    /// Ear clipping can take cubic time, so a file gets an allowance linear in its size.
    steps_left: usize,
}

impl Splitter {
    pub fn for_triangles(count: usize) -> Self {
        Self { ring: Vec::new(), steps_left: 30_000_000 + 100 * count }
    }

    /// Rewrites a polygon's fan as the same number of triangles that lie inside it.
    pub fn mend(&mut self, fan: &mut [[u32; 3]], vertices: &[Point]) -> Result<(), Fault> {
        self.project(fan, vertices);
        if (0..self.ring.len()).all(|tip| self.turn_at(tip) > 0.0) {
            return Ok(());
        }
        let mut tip = 0;
        for triangle in fan {
            tip = self.next_ear(tip)?;
            *triangle = self.around(tip).map(|corner| corner.vertex);
            self.ring.remove(tip);
        }
        Ok(())
    }

    fn project(&mut self, fan: &[[u32; 3]], vertices: &[Point]) {
        let point = |vertex: u32| vertices[vertex as usize];
        let area = |&[a, b, c]: &[u32; 3]| (point(b) - point(a)).cross(&(point(c) - point(a)));
        let normal: Vector = fan.iter().map(area).sum();
        let axis = normal.iamax();
        let (u, v) = ((axis + 1) % 3, (axis + 2) % 3);
        let (u, v) = if normal[axis] < 0.0 { (v, u) } else { (u, v) };
        let outline = fan[0][..2].iter().chain(fan.iter().map(|triangle| &triangle[2]));
        self.ring.clear();
        self.ring
            .extend(outline.map(|&vertex| Corner { vertex, at: [u, v].map(|i| point(vertex)[i]) }));
    }

    fn around(&self, tip: usize) -> [Corner; 3] {
        let count = self.ring.len();
        [tip + count - 1, tip, tip + 1].map(|index| self.ring[index % count])
    }

    fn turn_at(&self, tip: usize) -> f64 {
        turn(self.around(tip).map(|corner| corner.at))
    }

    fn next_ear(&mut self, from: usize) -> Result<usize, Fault> {
        let count = self.ring.len();
        for tip in (from..from + count).map(|index| index % count) {
            self.steps_left = self.steps_left.checked_sub(count).ok_or_else(|| {
                Fault::new(
                    "it has concave polygons with too many corners to split; export it as triangles",
                )
            })?;
            if self.is_ear(tip) {
                return Ok(tip);
            }
        }
        // A flat or self-crossing polygon has no ear: cut off what changes it least.
        let size = |tip: &usize| self.turn_at(*tip).abs();
        Ok((0..count).min_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(0))
    }

    fn is_ear(&self, tip: usize) -> bool {
        let ear @ [a, b, c] = self.around(tip).map(|corner| corner.at);
        // The bridge to a hole visits its ends twice; those visits block nothing.
        let blocks = |&Corner { at, .. }: &Corner| {
            [[a, b, at], [b, c, at], [c, a, at]].into_iter().all(|side| turn(side) >= 0.0)
                && !ear.contains(&at)
        };
        turn(ear) > 0.0 && !self.ring.iter().any(blocks)
    }
}
