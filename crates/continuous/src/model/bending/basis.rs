//! The polynomials by which the parts of one region are bent.

use std::f64::consts::PI;

use calvaria_geometry::{Mesh, Point, Vector};
use nalgebra::{DMatrix, DVector, Matrix3, Matrix3xX, Vector2};

use crate::bend::{Chart, MOST_DEGREE, Polynomials, Term};
use crate::{Bend, Placement};

/// The roughness of a bend is taken at so many places along each axis. They crowd towards the
/// ends, as the polynomials' waves do.
const GRID: usize = 24;
/// In fitting the smooth surface, a curvature counts as a distance does that is this many mm² times it.
const FAIRING: f64 = 0.5;
/// The degrees along two sides are in the ratio of their lengths to this power.
const EVENNESS: f64 = 0.6;
/// No chart is narrower than this, so that a sliver of a region has one too.
const LEAST_HALF_WIDTH: f64 = 0.02;

pub(in crate::model) struct Basis {
    pub chart: Chart,
    /// Those of each term, the longest waves first.
    pub degrees: Vec<[usize; 2]>,
    /// The coefficients of a smooth surface that follows the bone, a column for each term.
    pub surface: Matrix3xX<f64>,
    /// The mean square of a bend's second derivatives over the chart, as a form in its coefficients.
    pub roughness: DMatrix<f64>,
    /// That of the region.
    pub area: f64,
}

impl Basis {
    /// `centre` sees the region from behind.
    pub fn new(region: &Mesh, centre: Point, terms: usize) -> Self {
        let radii = region.vertices().iter().map(|vertex| (vertex - centre).norm());
        let radius = (radii.sum::<f64>() / region.vertices().len() as f64).max(1.0);
        let chart = chart(region, centre, radius);
        // A stereographic map halves the angles at its middle.
        let half_sides = chart.half_width.map(|half| 2.0 * radius * half.atan());
        let degrees = longest_waves(half_sides, terms);
        let roughness = roughness(&degrees, half_sides);

        let centres = (0..region.triangles().len()).map(|face| region.face_centre(face));
        let points: Vec<Point> = region.vertices().iter().copied().chain(centres).collect();
        let mut values = DMatrix::zeros(degrees.len(), points.len());
        for (mut column, point) in values.column_iter_mut().zip(&points) {
            let polynomials = Polynomials::at(chart.place(point), [MOST_DEGREE; 2]);
            column.iter_mut().zip(&degrees).for_each(|(value, &of)| *value = polynomials.value(of));
        }
        let targets = DMatrix::from_fn(points.len(), 3, |point, axis| points[point][axis]);
        let fairing = &roughness * (FAIRING.powi(2) * points.len() as f64);
        let fitted = (&values * values.transpose() + fairing).lu().solve(&(&values * targets));
        // The surface is stored in single precision, so the model must have the same.
        let coefficient = |axis, term| {
            fitted.as_ref().map_or(0.0, |fitted| f64::from(fitted[(term, axis)] as f32))
        };
        Self {
            chart,
            surface: Matrix3xX::from_fn(degrees.len(), coefficient),
            degrees,
            roughness,
            area: region.area(),
        }
    }

    /// The highest along each axis, among the first so many terms.
    pub fn highest(&self, terms: usize) -> [usize; 2] {
        [0, 1].map(|axis| self.degrees[..terms].iter().map(|of| of[axis]).fold(1, usize::max))
    }

    /// The first so many terms of a bend that [`Self::bend`] has made.
    pub fn shifts(&self, bend: Option<&Bend>, terms: usize) -> Matrix3xX<f64> {
        Matrix3xX::from_fn(terms, |axis, term| {
            bend.map_or(0.0, |bend| bend.terms[term].shift[axis].into())
        })
    }

    /// Terms beyond the `shifts` get none.
    pub fn bend(&self, of: &Placement, shifts: &Matrix3xX<f64>) -> Bend {
        let term = |(index, &degrees): (usize, &[usize; 2])| Term {
            degrees,
            surface: self.surface.column(index).into_owned().cast().into(),
            shift: std::array::from_fn(|axis| {
                shifts.get((axis, index)).map_or(0.0, |&shift| shift as f32)
            }),
        };
        let terms = self.degrees.iter().enumerate().map(term).collect();
        Bend { region: of.region, part: of.part, chart: self.chart, terms }
    }
}

/// It lies along the region's principal axes, so that a band is straight in it and fills it.
fn chart(region: &Mesh, centre: Point, radius: f64) -> Chart {
    let middle = region.centroid().unwrap_or(centre);
    let moment = |face: usize| {
        let arm = region.face_centre(face) - middle;
        arm * arm.transpose() * region.area_vector(face).norm()
    };
    let moments: Matrix3<f64> = (0..region.triangles().len()).map(moment).sum();
    let axes = moments.symmetric_eigen().eigenvectors;
    let facing: Vector = (0..region.triangles().len()).map(|face| region.area_vector(face)).sum();
    let alignments = axes.tr_mul(&facing);
    let outmost = alignments.iamax();
    let out = axes.column(outmost) * alignments[outmost].signum();
    let right = axes.column((outmost + 1) % 3).into_owned();
    let mut chart = Chart {
        origin: (middle - out * radius).into(),
        right: right.into(),
        up: out.cross(&right).into(),
        middle: [0.0; 2],
        half_width: [1.0; 2],
    };
    let places = || region.vertices().iter().map(|vertex| Vector2::from(chart.place(vertex)));
    let low = places().reduce(|a, b| a.inf(&b)).unwrap_or_default();
    let high = places().reduce(|a, b| a.sup(&b)).unwrap_or_default();
    chart.middle = ((low + high) / 2.0).into();
    chart.half_width = ((high - low) / 2.0).map(|half| half.max(LEAST_HALF_WIDTH)).into();
    chart
}

/// Low degrees come early however narrow the region is, since they let it twist and follow its own camber.
fn longest_waves(half_sides: [f64; 2], count: usize) -> Vec<[usize; 2]> {
    let shortness = |degrees: &[usize; 2]| {
        let waves = [0, 1].map(|axis| degrees[axis] as f64 / half_sides[axis].powf(EVENNESS));
        waves[0] + waves[1]
    };
    let mut all: Vec<[usize; 2]> =
        (0..=MOST_DEGREE).flat_map(|i| (0..=MOST_DEGREE).map(move |j| [i, j])).collect();
    let is_curved = |[i, j]: &[usize; 2]| i + j > 1;
    all.sort_by(|a, b| is_curved(a).cmp(&is_curved(b)).then(shortness(a).total_cmp(&shortness(b))));
    all.truncate(count);
    all
}

fn roughness(degrees: &[[usize; 2]], [width, height]: [f64; 2]) -> DMatrix<f64> {
    let mut sum = DMatrix::zeros(degrees.len(), degrees.len());
    let scales = [(3, width.powi(-4)), (4, height.powi(-4)), (5, 2.0 / (width * height).powi(2))];
    for cell in 0..GRID * GRID {
        let place =
            [cell % GRID, cell / GRID].map(|step| (PI * step as f64 / (GRID - 1) as f64).cos());
        let polynomials = Polynomials::at(place, [MOST_DEGREE; 2]);
        for (derivative, scale) in scales {
            let curves = DVector::from_fn(degrees.len(), |term, _| {
                polynomials.term(degrees[term])[derivative]
            });
            sum.ger(scale / (GRID * GRID) as f64, &curves, &curves, 1.0);
        }
    }
    sum
}
