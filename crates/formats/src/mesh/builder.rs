//! Gathers what a reader finds, and checks it.

use calvaria_geometry::{Mesh, Point};

use super::polygon::Splitter;
use super::scalar::whole;
use crate::error::Fault;
use crate::frame::{Declarations, Frame};

/// The most triangles, and the most vertices, in a file.
pub(super) const LIMIT: usize = 50_000_000;
/// Beyond this, a coordinate is bytes misread as a number, and areas lose all precision.
const FARTHEST: f64 = 1e12;

/// How a list of corners makes triangles.
#[derive(Clone, Copy)]
pub(super) enum Cell {
    Polygon,
    Strip,
}

#[derive(Default)]
pub(super) struct Builder {
    pub declared: Declarations,
    vertices: Vec<Point>,
    triangles: Vec<[u32; 3]>,
    /// Polygons wait as fans in these ranges of `triangles`, since their vertices may come later.
    fans: Vec<std::ops::Range<u32>>,
}

impl Builder {
    pub fn vertices(&self) -> &[Point] {
        &self.vertices
    }

    pub fn vertex(&mut self, coordinates: [f64; 3]) -> Result<(), Fault> {
        if let Some(bad) = coordinates.iter().find(|x| x.is_nan() || x.abs() > FARTHEST) {
            return Err(Fault::new(format!(
                "vertex {} (from 0) has the coordinate {bad:?}, which is not a finite number of \
                 a usable size; remove that vertex in a mesh editor, or export the mesh again",
                self.vertices.len()
            )));
        }
        check_limit(self.vertices.len() + 1, "vertices")?;
        self.vertices.push(coordinates.into());
        Ok(())
    }

    /// Fewer than three corners have no surface, and add nothing.
    pub fn cell(&mut self, cell: Cell, corners: &[u32]) -> Result<(), Fault> {
        let start = self.triangles.len();
        check_limit(start + corners.len().saturating_sub(2), "triangles")?;
        self.triangles.extend(corners.windows(3).enumerate().map(|(index, three)| match cell {
            Cell::Polygon => [corners[0], three[1], three[2]],
            Cell::Strip if index % 2 == 0 => [three[0], three[1], three[2]],
            Cell::Strip => [three[1], three[0], three[2]],
        }));
        if matches!(cell, Cell::Polygon) && corners.len() > 3 {
            self.fans.push(start as u32..self.triangles.len() as u32);
        }
        Ok(())
    }

    /// The mesh in RAS and millimetres.
    pub fn finish(mut self, frame: &Frame) -> Result<Mesh, Fault> {
        let vertices = self.vertices.len();
        if self.triangles.is_empty() {
            return Err(Fault::no_faces(vertices));
        }
        if let Some(index) = self.triangles.iter().flatten().find(|&&v| v as usize >= vertices) {
            return Err(Fault::damaged(format!(
                "a face has the vertex index {index} (from 0), which is out of range for its \
                 {vertices} vertices"
            )));
        }
        let mut splitter = Splitter::for_triangles(self.triangles.len());
        for fan in self.fans {
            splitter
                .mend(&mut self.triangles[fan.start as usize..fan.end as usize], &self.vertices)?;
        }
        self.vertices.iter_mut().for_each(|vertex| *vertex = frame.to_ras(*vertex));
        if !frame.axes.is_right_handed() {
            self.triangles.iter_mut().for_each(|corners| corners.swap(1, 2));
        }
        Mesh::new(self.vertices, self.triangles).map_err(Fault::damaged)
    }
}

pub(super) fn check_limit(count: usize, things: &str) -> Result<(), Fault> {
    if count > LIMIT {
        return Err(Fault::new(format!(
            "it has more than the limit of {} million {things}; decimate it first",
            LIMIT / 1_000_000
        )));
    }
    Ok(())
}

/// VTK's list of cells: all their corners, and where each cell ends.
#[derive(Default)]
pub(super) struct Cells {
    pub corners: Vec<u32>,
    pub ends: Vec<u32>,
}

impl Cells {
    pub fn new(corners: &[f64], ends: &[f64]) -> Result<Self, Fault> {
        let indices = |values: &[f64]| values.iter().map(|&v| whole(v)).collect::<Result<_, _>>();
        let cells = Self { corners: indices(corners)?, ends: indices(ends)? };
        let last = cells.ends.last().map_or(0, |&end| end as usize);
        if !cells.ends.is_sorted() || last != cells.corners.len() {
            return Err(Fault::damaged("the offsets of its cells do not match their corners"));
        }
        Ok(cells)
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u32]> {
        let starts = std::iter::once(&0).chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| &self.corners[start as usize..end as usize])
    }
}
