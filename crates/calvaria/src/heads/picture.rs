//! The picture that `calvaria inspect` draws.

use calvaria_anatomy::{Landmarks, Regions, Vault};
use calvaria_geometry::{Mesh, Motion, Plane, Point, Vector};
use calvaria_views::render::{Colour, Scene, Sheet, View};

/// What lies further than this from the middle of the base is not head, and would shrink it.
const SHOWN: f64 = 200.0;
const VIEWS: [View; 6] =
    [View::Left, View::Top, View::Right, View::Front, View::BackLeft, View::Back];

/// The six sides of a mesh that may lie any way up.
const SIDES: [View; 6] =
    [View::Left, View::Top, View::Right, View::Front, View::Bottom, View::Back];
const NOT_A_DEVICE: &str = "Research software, not a medical device";
/// Landmarks get a pin that stands out this far, so that one inside the surface shows too.
const PIN: f64 = 18.0;

/// The landmarks to show, in the coordinates of the scan.
pub struct Marks {
    pub given: Option<Landmarks>,
    pub inferred: Option<Landmarks>,
}

impl Marks {
    fn draw(&self, scene: &mut Scene, mut sheet: Sheet, motion: &Motion) -> Sheet {
        let second = if self.given.is_some() { Colour::GAP } else { Colour::INK };
        let sets = [
            (self.given, Colour::INK, "nasion and ears, as given"),
            (self.inferred, second, "nasion and ears, as inferred"),
        ];
        for (landmarks, colour, meaning) in sets {
            let Some(Landmarks { nasion, left, right }) = landmarks else { continue };
            let middle = motion * (left + (right - left) / 2.0);
            for (point, name) in [(nasion, "N"), (left, "ear"), (right, "ear")] {
                let point = motion * point;
                let out = (point - middle).try_normalize(0.0).unwrap_or(Vector::z());
                // Slanted, so that from the side its label does not hide the point.
                let head = point + (out - Vector::z()) * PIN;
                scene.line(&[point, head], colour, 2.0).dot(point, colour).label(head, name);
            }
            sheet = sheet.key(colour, meaning);
        }
        sheet
    }
}

/// A scan that gave no vault, as its axes have it, with what is no smooth dome, as a PNG file.
pub fn draw_refused(problem: &str, scan: &Mesh, outliers: &[Point], marks: &Marks) -> Vec<u8> {
    let (mut scene, mut sheet) = (Scene::default(), Sheet::new(3).title("Refused"));
    scene.mesh(scan, Colour::GREY);
    for &outlier in outliers {
        scene.dot(outlier, Colour::OVERLAP);
    }
    if !outliers.is_empty() {
        sheet = sheet.key(Colour::OVERLAP, "off a smooth dome, or missing from it");
    }
    sheet = marks.draw(&mut scene, sheet, &Motion::identity());
    for view in SIDES {
        sheet = sheet.panel(format!("{}, by the axes", view.name()), &scene, view);
    }
    sheet.note(problem).note(NOT_A_DEVICE).png()
}

/// The regions above the base plane, and the scan below it, as a PNG file.
pub fn draw(title: &str, scan: &Mesh, vault: &Vault, regions: &Regions, marks: &Marks) -> Vec<u8> {
    let mut scene = Scene::default();
    let scan = scan.moved(&vault.to_patient().inverse());
    let near = |corner: &Point| corner.coords.norm() < SHOWN;
    let scan = scan.subset(|face| scan.corners(face).iter().all(near));
    scene.mesh(&scan.split(&Plane::horizontal(0.0)).below, Colour::GREY);

    let mut sheet = Sheet::new(3).title(title);
    for (index, region) in regions.regions.iter().enumerate() {
        scene.mesh(&region.mesh, Colour::piece(index)).outline(&region.mesh, Colour::INK);
        sheet = sheet.key(Colour::piece(index), &region.name);
    }
    if regions.strip.triangles().is_empty() {
        // Shrunk, so that it does not show through the user's regions.
        scene.mesh(vault.scaled(0.985).mesh(), Colour::BONE);
        sheet = sheet.key(Colour::BONE, "in no region");
    } else {
        scene.mesh(&regions.strip, Colour::SINUS);
        sheet = sheet.key(Colour::SINUS, "sinus strip");
    }
    for rim in vault.scaled(1.08).mesh().boundaries() {
        let closed: Vec<Point> = rim.points.iter().chain(rim.points.first()).copied().collect();
        scene.line(&closed, Colour::INK, 2.0);
    }
    sheet = marks.draw(&mut scene, sheet, &vault.to_patient().inverse());
    for view in VIEWS {
        sheet = sheet.panel(view.name(), &scene, view);
    }
    let sheet = sheet.key(Colour::INK, "base plane").key(Colour::GREY, "left out");
    sheet.note(NOT_A_DEVICE).png()
}
