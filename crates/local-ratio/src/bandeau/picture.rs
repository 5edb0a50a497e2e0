//! One SVG of three panels, to one scale: as it is, rearranged, and bent.

use svg::node::element::{Circle, Path};

use crate::bandeau::{Bandeau, BandeauPiece, Bending, PlanePoint, Rearrangement};
use crate::drawing::{COLOURS, Drawing, Set, rounded, through};
use crate::geometry::Extent;

const PANEL: f64 = 400.0;
const PADDING: f64 = 32.0;
const HEADING: f64 = 64.0;
/// The last colour is too faint for a line.
const LINE_COLOURS: usize = COLOURS.len() - 1;

struct Canvas<'a> {
    bandeau: &'a Bandeau,
    /// The top left of everything drawn, in mm.
    corner: PlanePoint,
    pixels_per_mm: f64,
    /// The left edge of the current panel.
    left: f64,
    svg: Drawing,
}

impl Canvas<'_> {
    fn at(&self, [x, y]: PlanePoint) -> PlanePoint {
        let [across, down] =
            [x - self.corner[0], self.corner[1] - y].map(|d| d * self.pixels_per_mm);
        [self.left + PADDING + across, HEADING + PADDING + down]
    }

    fn path<'p>(&self, points: impl IntoIterator<Item = &'p PlanePoint>) -> Path {
        Path::new().set("d", through(points.into_iter().map(|&point| self.at(point))))
    }

    fn panel(&mut self, number: u8, title: &str, lines: [String; 2], pieces: &[&BandeauPiece]) {
        self.left = PANEL * f64::from(number);
        self.svg.text([self.left + PADDING, 26.0], Set::AsHeading, title);
        for (line, y) in lines.iter().zip([45.0, 61.0]) {
            self.svg.text([self.left + PADDING, y], Set::FromStart, line);
        }
        let ideal = &self.bandeau.ideal;
        for piece in pieces {
            let target = ideal.stretch(piece.onto);
            let between = self.path(piece.points.iter().chain(target.iter().rev()));
            self.svg.add(between.set("fill", "#ddd"));
        }
        let line = self.path(ideal.points()).set("fill", "none").set("stroke", "black");
        self.svg.add(line.set("stroke-dasharray", (4, 3)));
    }

    fn bone(&mut self, points: &[PlanePoint], colour: usize) {
        let line = self.path(points).set("fill", "none").set("stroke-width", 2.5);
        self.svg.add(line.set("stroke", COLOURS[colour % LINE_COLOURS]));
    }

    /// Writes beside a point, on the outer side of a chord.
    fn label(&mut self, point: PlanePoint, [from, to]: [PlanePoint; 2], text: &str) {
        let outward = self.bandeau.ideal.bulge().signum();
        let (sin, cos) = (to[1] - from[1]).atan2(to[0] - from[0]).sin_cos();
        let [x, y] = self.at(point);
        let place = [x + 22.0 * outward * sin, y + 14.0 * outward * cos + 4.0];
        self.svg.text(place, Set::Centred, text);
    }

    fn segment(&mut self, points: &[PlanePoint], number: usize) {
        self.bone(points, number);
        let (first, last) = (points[0], points[points.len() - 1]);
        let middle = [0, 1].map(|axis| f64::midpoint(first[axis], last[axis]));
        let middle = if points.len() > 4 { points[points.len() / 2] } else { middle };
        self.label(middle, [first, last], &number.to_string());
    }
}

impl Bandeau {
    /// Draws the bandeau as it is, rearranged and bent, each against the ideal.
    pub fn to_svg(&self, rearranged: &Rearrangement, bent: &Bending) -> String {
        let whole = self.untouched();
        let placed: Vec<_> = rearranged.placed.iter().map(|placed| &placed.piece).collect();
        let pieces = placed.iter().copied().chain(&bent.pieces).chain([&whole]);
        let points = pieces.flat_map(|piece| &piece.points).chain(self.ideal.points());
        let Extent { low: [left, bottom], high: [right, top] } =
            Extent::around(&Vec::from_iter(points.copied()));
        let pixels_per_mm = (PANEL - 2.0 * PADDING) / (right - left).max(top - bottom);
        let mut canvas = Canvas {
            bandeau: self,
            corner: [left, top],
            pixels_per_mm,
            left: 0.0,
            svg: Drawing::new("Bandeau"),
        };

        let area = |area: f64| format!("area between the curves {area:.1} mm²");
        let length = format!("length {:.1} mm; ideal scaled by {:.3}", whole.from[1], self.scale);
        canvas.panel(0, "As it is", [area(whole.area), length], &[&whole]);
        let in_place = crate::bandeau::Curve::through(whole.points.clone());
        for (number, &segment) in rearranged.segments.iter().enumerate() {
            canvas.segment(&in_place.stretch(segment), number);
        }

        let (used, all) = (placed.len(), rearranged.segments.len());
        let covered =
            format!("{used} of {all} segments cover {:.0}% of the ideal", rearranged.coverage);
        canvas.panel(1, "Segments rearranged", [area(rearranged.area), covered], &placed);
        rearranged.placed.iter().for_each(|p| canvas.segment(&p.piece.points, p.segment));

        let kerfs = format!("kerfs: {}, each with its bend", bent.kerfs.len());
        canvas.panel(2, "Bent at kerfs", [area(bent.area), kerfs], &Vec::from_iter(&bent.pieces));
        bent.pieces.iter().for_each(|piece| canvas.bone(&piece.points, 0));
        for (kerf, pair) in bent.kerfs.iter().zip(bent.pieces.windows(2)) {
            let [x, y] = canvas.at(pair[1].points[0]).map(rounded);
            let dot = Circle::new().set("cx", x).set("cy", y).set("r", 3.5);
            canvas.svg.add(dot.set("fill", COLOURS[1]));
            let across =
                [-0.01, 0.01].map(|step| self.ideal.at(pair[1].onto[0] + step * whole.onto[1]));
            canvas.label(pair[1].points[0], across, &format!("{:+.0}°", kerf.bend));
        }

        let (width, floor) = (3.0 * PANEL, (canvas.at([left, bottom])[1] + PADDING + 16.0).round());
        let ruler = 10f64.powf((PANEL / 3.0 / pixels_per_mm).log10().floor());
        let end = PADDING + ruler * pixels_per_mm;
        canvas.svg.line([PADDING, floor - 4.0], [end, floor - 4.0], "black");
        canvas.svg.text([end + 6.0, floor], Set::FromStart, &format!("{ruler} mm"));
        let note =
            "Dashed: the ideal. Grey: the area between. Research software, not a medical device.";
        canvas.svg.text([width - PADDING, floor], Set::ToEnd, note);
        canvas.svg.finish([width, floor + 16.0])
    }
}
