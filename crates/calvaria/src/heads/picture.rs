//! The picture that `calvaria inspect` draws.

use calvaria_anatomy::{Regions, Vault};
use calvaria_geometry::{Mesh, Plane, Point};
use calvaria_render::{Colour, Scene, Sheet, View};

/// What lies further than this from the middle of the base is not head, and would shrink it.
const SHOWN: f64 = 200.0;
const VIEWS: [View; 6] =
    [View::Left, View::Top, View::Right, View::Front, View::BackLeft, View::Back];

/// The regions above the base plane, and the scan below it, as a PNG file.
pub fn draw(title: &str, scan: &Mesh, vault: &Vault, regions: &Regions) -> Vec<u8> {
    let mut scene = Scene::new();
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
    for view in VIEWS {
        sheet = sheet.panel(view.name(), &scene, view);
    }
    let sheet = sheet.key(Colour::INK, "base plane").key(Colour::GREY, "left out");
    sheet.note("Research software, not a medical device").png()
}
