//! Between the head frame and that of `plan.json`.

use calvaria_formats::Axes;
use calvaria_geometry::{Motion, Point, Vector};
use calvaria_kabsch::rotation_from_covariance;
use nalgebra::{Matrix3, Matrix4};

/// A 4×4 matrix, row by row.
pub(super) type Rows = [[f64; 4]; 4];

/// A rotation that is typed with three decimals is orthogonal to this.
const TYPED: f64 = 3e-3;
/// No bone is carried this far, in mm.
const FURTHEST: f64 = 1000.0;

pub(super) struct FileFrame {
    to_patient: Motion,
    /// From RAS to the file's axes. It may be a reflection.
    to_axes: Matrix3<f64>,
}

impl FileFrame {
    pub fn new(to_patient: Motion, axes: Axes) -> Self {
        let axis = |index| axes.from_ras(Point::from(Vector::ith(index, 1.0))).coords;
        Self { to_patient, to_axes: Matrix3::from_columns(&[0, 1, 2].map(axis)) }
    }

    pub fn head_frame(&self) -> Rows {
        rows(self.to_axes.to_homogeneous() * self.to_patient.to_homogeneous())
    }

    pub fn write_point(&self, point: &Point) -> [f64; 3] {
        (self.to_axes * (self.to_patient * point)).into()
    }

    pub fn write_direction(&self, direction: &Vector) -> [f64; 3] {
        (self.to_axes * (self.to_patient * direction)).into()
    }

    pub fn write_motion(&self, motion: &Motion) -> Rows {
        let motion = self.to_patient * motion * self.to_patient.inverse();
        let to_axes = self.to_axes.to_homogeneous();
        rows(to_axes * motion.to_homogeneous() * to_axes.transpose())
    }

    pub fn read_point(&self, point: [f64; 3]) -> Point {
        self.to_patient.inverse() * (self.to_axes.transpose() * Point::from(point))
    }

    pub fn read_direction(&self, direction: [f64; 3]) -> Vector {
        self.to_patient.inverse() * (self.to_axes.transpose() * Vector::from(direction))
    }

    /// The error says why the rows are no rigid motion of a piece.
    pub fn read_motion(&self, rows: &Rows) -> Result<Motion, &'static str> {
        if rows[3] != [0.0, 0.0, 0.0, 1.0] {
            return Err(
                "its last row is not 0, 0, 0, 1; write it as four rows, with the shift in the last column",
            );
        }
        let to_axes = self.to_axes.to_homogeneous();
        let matrix = to_axes.transpose() * Matrix4::from(*rows).transpose() * to_axes;
        let turn = matrix.fixed_view::<3, 3>(0, 0).into_owned();
        if !turn.is_orthogonal(TYPED) || turn.determinant() < 0.0 {
            return Err(
                "it stretches, shears or mirrors the bone; its first three columns must be a rotation",
            );
        }
        let shift: Vector = matrix.fixed_view::<3, 1>(0, 3).into_owned();
        let rotation = rotation_from_covariance(&turn.transpose());
        let motion = Motion::from_parts(shift.into(), rotation.into());
        let motion = self.to_patient.inverse() * motion * self.to_patient;
        let is_near = motion.translation.vector.norm() < FURTHEST;
        is_near.then_some(motion).ok_or("it takes the bone over a metre away; give the shift in mm")
    }
}

fn rows(matrix: Matrix4<f64>) -> Rows {
    // nalgebra converts to arrays column by column.
    matrix.transpose().into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_written_reads_back_in_any_axes() {
        let posture = Motion::new(Vector::new(200.0, -90.0, 40.0), Vector::new(1.0, 0.3, -0.5));
        let motion = Motion::new(Vector::new(3.0, 1.0, -2.0), Vector::new(0.2, 2.5, 0.1));
        let point = Point::new(10.0, 20.0, 30.0);
        for axes in ["RAS", "LAS", "IPR"] {
            let frame = FileFrame::new(posture, axes.parse().unwrap());
            let read = frame.read_motion(&frame.write_motion(&motion)).unwrap();
            assert!((read * point - motion * point).norm() < 1e-10);
            assert!((frame.read_point(frame.write_point(&point)) - point).norm() < 1e-10);
            let direction = frame.read_direction(frame.write_direction(&point.coords));
            assert!((direction - point.coords).norm() < 1e-10);
        }
    }
}
