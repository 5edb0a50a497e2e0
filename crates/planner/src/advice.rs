//! What can be said of a cell before it is planned.

use calvaria_continuous::Limit;
use calvaria_geometry::Mesh;

use crate::method::{Method, method};
use crate::{Limits, Prepared, Settings};

/// A message lists no more regions than this.
const MOST_NAMED: usize = 5;

impl Prepared {
    /// What the user should know before one cell is planned. Its outcome's notices repeat it.
    pub fn advice(&self, limits: &Limits, settings: &Settings) -> Vec<String> {
        let method = method(settings.solver.method);
        let bone = self.bone_share(limits, method);
        let asked = limits.coverage;
        let scarce = (asked.get() > bone).then(|| {
            format!(
                "{asked}% coverage is asked, but the regions' bone is only {bone:.1}% of the area \
                 to cover, so bone must sink inside the ideal or the true coverage fall short; \
                 ask for less, or scale the ideal otherwise"
            )
        });
        let scarce = scarce.or_else(|| self.too_large(limits, bone));
        [settings.unused(limits), self.small_regions(method), scarce]
            .into_iter()
            .flatten()
            .collect()
    }

    /// A larger head has more to cover, with no more bone.
    fn too_large(&self, limits: &Limits, bone: f64) -> Option<String> {
        let gain = limits.get(Limit::VolumeGain)?;
        let wanted = self.vault().measurements().volume * (1.0 + gain / 100.0);
        let bone = bone / (wanted / self.ideal.vault().measurements().volume).powf(2.0 / 3.0);
        (limits.coverage.get() > bone).then(|| {
            format!(
                "a head that gains {gain}% in volume has bone for only {bone:.1}% of the area to \
                 cover, and {}% is asked; lower --coverage or --volume-gain",
                limits.coverage
            )
        })
    }

    /// Names the regions that give a method no piece.
    pub(crate) fn small_regions(&self, method: &dyn Method) -> Option<String> {
        let least = method.smallest_piece();
        let small = self.regions.regions.iter().filter(|region| region.mesh.area() < least);
        let names: Vec<&str> = small.map(|region| region.name.as_str()).collect();
        let listed = match names.len() {
            0 => return None,
            count if count <= MOST_NAMED => names.join(", "),
            count => format!("{} and {} more", names[..MOST_NAMED].join(", "), count - MOST_NAMED),
        };
        Some(format!(
            "the least size of a piece is {} cm², so these regions cannot be placed: {listed}; join them into larger ones",
            least / 100.0
        ))
    }

    /// The area of the regions that a method can place, as a percentage of the area to cover.
    pub(crate) fn bone_share(&self, limits: &Limits, method: &dyn Method) -> f64 {
        let uncounted = self.operation_in_thesis(limits).forbidden.map_or(0.0, Mesh::area);
        let wanted = self.ideal.mesh().area() - uncounted;
        let areas =
            self.meshes.iter().map(Mesh::area).filter(|area| *area >= method.smallest_piece());
        100.0 * areas.fold(0.0, |sum, area| sum + area) / wanted
    }
}
