//! Solves a damped step's equations.

use calvaria_system::simd::{Numbers, Simd};
use nalgebra::{Cholesky, DMatrix, Dyn};

/// `None` unless the matrix, of which the lower triangle is read, is positive definite.
///
/// Pieces that do not touch leave zeros, which are skipped. That, and vector instructions, make it
/// several times as fast as nalgebra's, with the same result.
pub(crate) fn factors(mut matrix: DMatrix<f64>) -> Option<Cholesky<f64, Dyn>> {
    let size = matrix.nrows();
    Simd::<Numbers>::widest().run(
        #[inline(always)]
        || factorise(matrix.as_mut_slice(), size),
    )?;
    Some(Cholesky::pack_dirty(matrix))
}

/// The entries run column by column.
#[inline(always)]
fn factorise(entries: &mut [f64], size: usize) -> Option<()> {
    for index in 0..size {
        let (done, rest) = entries.split_at_mut(index * size);
        let column = &mut rest[index..size];
        for earlier in done.chunks_exact(size) {
            let factor = earlier[index];
            if factor != 0.0 {
                for (entry, other) in column.iter_mut().zip(&earlier[index..]) {
                    *entry -= factor * other;
                }
            }
        }
        let pivot = Some(column[0].sqrt()).filter(|pivot| *pivot > 0.0)?;
        column.iter_mut().for_each(|entry| *entry /= pivot);
        column[0] = pivot;
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_nalgebra() {
        let mut random = fastrand::Rng::with_seed(0);
        for size in [1, 2, 7, 40, 75] {
            let mut sparse = || if random.f64() < 0.2 { random.f64() - 0.5 } else { 0.0 };
            let factor = DMatrix::from_fn(size, size, |_, _| sparse());
            let matrix = &factor * factor.transpose() + DMatrix::identity(size, size) * 0.01;
            let right = nalgebra::DVector::from_fn(size, |row, _| row as f64);
            let expected = matrix.clone().cholesky().unwrap().solve(&right);
            assert_eq!(factors(matrix.lower_triangle()).unwrap().solve(&right), expected);
            assert!(factors(-matrix).is_none());
        }
    }
}
