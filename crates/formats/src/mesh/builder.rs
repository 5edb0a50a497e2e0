//! Gathers what a reader finds, and checks it.

use calvaria_geometry::{Mesh, Point};

use super::polygon::Splitter;
use super::scalar::whole;
use crate::Frame;
use crate::declared::Declarations;
use crate::error::Fault;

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
    pub notes: Vec<String>,
    /// The line being read, from a reader that counts them.
    pub line: Option<usize>,
    vertices: Vec<Point>,
    /// The index and line of each vertex that is not usable. It is a fault only if a face uses it.
    unusable: Vec<(u32, Option<usize>)>,
    triangles: Vec<[u32; 3]>,
    /// Polygons wait as fans in these ranges of `triangles`, since their vertices may come later.
    fans: Vec<std::ops::Range<u32>>,
}

impl Builder {
    pub fn vertices(&self) -> &[Point] {
        &self.vertices
    }

    pub fn vertex(&mut self, coordinates: [f64; 3]) -> Result<(), Fault> {
        if !is_usable(&coordinates.into()) {
            self.unusable.push((self.vertices.len() as u32, self.line));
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
        self.drop_unusable()?;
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

    /// Scanners write NaN for the points that they missed, and leave those out of the faces.
    fn drop_unusable(&mut self) -> Result<(), Fault> {
        if self.unusable.is_empty() {
            return Ok(());
        }
        for corner in self.triangles.iter_mut().flatten() {
            match self.unusable.binary_search_by_key(corner, |&(index, _)| index) {
                Err(dropped_before) => *corner -= dropped_before as u32,
                Ok(found) => {
                    let fault = unusable_vertex(*corner as usize, &self.vertices[*corner as usize]);
                    return Err(fault.with_line(self.unusable[found].1));
                }
            }
        }
        self.vertices.retain(is_usable);
        Ok(())
    }
}

pub(super) fn is_usable(vertex: &Point) -> bool {
    vertex.iter().all(|x| x.abs() <= FARTHEST)
}

pub(super) fn unusable_vertex(index: usize, vertex: &Point) -> Fault {
    let bad = vertex.iter().find(|x| x.is_nan() || x.abs() > FARTHEST).unwrap_or(&f64::NAN);
    Fault::new(format!(
        "vertex {index} (from 0) has the coordinate {bad:?}, which is not a finite number of a \
         usable size; remove that vertex in a mesh editor, or export the mesh again"
    ))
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
