//! Seeded tables in which blobs are packed on a torus, as pieces are on a skull.

use calvaria_ip_model::*;
use fastrand::Rng;

#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub columns: usize,
    pub rows: usize,
    pub regions: usize,
    pub cuts: usize,
    pub pieces_a_cut: usize,
    /// Placements of each piece.
    pub poses: usize,
    /// All the bone, as a share of the faces.
    pub bone: f64,
}

/// A second's work for CBC, and hundreds of nodes without enumeration.
pub const MEDIUM: Shape =
    Shape { columns: 10, rows: 8, regions: 5, cuts: 2, pieces_a_cut: 2, poses: 24, bone: 1.05 };
/// Too hard to finish in a test.
pub const HARD: Shape =
    Shape { columns: 14, rows: 10, regions: 5, cuts: 6, pieces_a_cut: 2, poses: 150, bone: 1.0 };

pub struct Instance {
    pub table: Table,
    pub sinus: Vec<FaceId>,
}

impl Instance {
    pub fn new(shape: Shape, random: &mut Rng) -> Self {
        let faces = shape.columns * shape.rows;
        // Whole numbers bring ties, and coverages that are met exactly.
        let (unit_weights, whole_costs) = (random.u8(..4) == 0, random.u8(..4) == 0);
        let weights = (0..faces)
            .map(|_| if unit_weights { 1.0 } else { 150.0 + 100.0 * random.f64() })
            .collect();
        let mut parts = TableParts { weights, starts: vec![0], ..TableParts::default() };
        let region_size = shape.bone * faces as f64 / shape.regions as f64;
        for region in 0..shape.regions {
            let mut pieces = vec![(None, region_size)];
            for cut in 0..shape.cuts {
                let shares: Vec<_> = (0..shape.pieces_a_cut).map(|_| 0.5 + random.f64()).collect();
                let id = Some(CutId((region * shape.cuts + cut) as u32));
                pieces.extend(
                    shares
                        .iter()
                        .map(|share| (id, region_size * share / shares.iter().sum::<f64>())),
                );
            }
            for (cut, size) in pieces {
                parts.pieces.push(Piece { region: RegionId(region as u32), cut });
                for pose in 0..shape.poses {
                    let cost = size.powf(1.3) * (1.0 + 2.0 * random.f64());
                    parts
                        .costs
                        .push(if whole_costs { (cost / 4.0).floor() } else { 100.0 * cost } as f32);
                    parts.covers.extend(blob(shape, (size + random.f64()) as usize, random));
                    parts.poses.push(Pose(pose as u32));
                }
                parts.starts.push(parts.costs.len() as u32);
            }
        }
        let sinus = (0..shape.rows / 2).map(|row| FaceId((row * shape.columns) as u32)).collect();
        Self { table: Table::new(parts).unwrap(), sinus }
    }

    /// The same instance with other numbers.
    pub fn changed(&self, change: impl FnOnce(&mut TableParts)) -> Self {
        let mut parts = self.table.parts().clone();
        change(&mut parts);
        Self { table: Table::new(parts).unwrap(), sinus: self.sinus.clone() }
    }

    pub fn model(&self, omega: &str, percent: f64, sinus_forbidden: bool) -> Model<'_> {
        let forbidden = if sinus_forbidden { &self.sinus[..] } else { &[] };
        Model::new(
            &self.table,
            omega.parse().unwrap(),
            Coverage::percent(percent).unwrap(),
            forbidden,
        )
    }
}

/// A piece's region and cut, and the cost and cover of each placement.
pub type Written<'w> = (u32, Option<CutId>, &'w [(f32, u64)]);

/// A table written out in full, on faces of weight 1.
pub fn table_of(faces: usize, pieces: &[Written<'_>]) -> Table {
    let mut parts =
        TableParts { weights: vec![1.0; faces], starts: vec![0], ..TableParts::default() };
    for &(region, cut, placements) in pieces {
        parts.pieces.push(Piece { region: RegionId(region), cut });
        for &(cost, cover) in placements {
            parts.costs.push(cost);
            parts.covers.push(cover);
            parts.poses.push(Pose(0));
        }
        parts.starts.push(parts.costs.len() as u32);
    }
    Table::new(parts).unwrap()
}

/// The faces nearest a random point, in a randomly stretched metric.
fn blob(shape: Shape, size: usize, random: &mut Rng) -> Vec<u64> {
    let (width, height) = (shape.columns as f64, shape.rows as f64);
    let (x, y, stretch) = (random.f64() * width, random.f64() * height, 0.4 + 1.6 * random.f64());
    let around = |offset: f64, length: f64| offset.abs().min(length - offset.abs());
    let distance = |face: usize| {
        let (column, row) = ((face % shape.columns) as f64, (face / shape.columns) as f64);
        (stretch * around(column - x, width)).hypot(around(row - y, height))
    };
    let mut faces: Vec<_> =
        (0..shape.columns * shape.rows).map(|face| (distance(face), face)).collect();
    faces.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut words = vec![0; faces.len().div_ceil(64)];
    faces.iter().take(size).for_each(|(_, face)| words[face / 64] |= 1 << (face % 64));
    words
}
