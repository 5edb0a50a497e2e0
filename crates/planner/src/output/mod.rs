//! The files of a plan.

mod folder;
mod plan_file;

use std::path::{Path, PathBuf};

use calvaria_formats::{Curve, FileError, Overlay, write_atomically, write_markups};
use calvaria_geometry::Mesh;
use calvaria_intake::MeshSource;
use calvaria_ip_model::{Model, write_mps};

pub use folder::check_folder;
use folder::{COARSE_IDEAL, CUTS, FULL_IDEAL, PAGE, PICTURE, PLAN, Stage, piece_file};

use crate::show::Cast;
use crate::{Picture, PlanError, Prepared, Summary};

impl Prepared {
    /// Writes a plan, or the reason why there is none, in place of any earlier one in `folder`.
    /// Returns the earlier plan's files that someone has since changed, which are left there.
    pub fn write(&self, summary: &Summary, folder: &Path) -> Result<Vec<PathBuf>, PlanError> {
        check_folder(folder, &self.heads)?;
        let cast = Cast::new(self, summary)?;
        let mut stage = Stage::new(folder)?;
        let overlay = match &self.heads.skull.mesh {
            MeshSource::File(scan) => Overlay::on(scan, self.skull.axes),
            MeshSource::Synthetic(_) => Overlay::RAS,
        };
        self.stage_meshes(&cast, overlay, &mut stage)?;
        self.stage_cuts(&cast, overlay, &mut stage)?;

        let picture = self.draw(Picture::Sheet(summary))?;
        stage.add(PICTURE, |path| write_atomically(path, picture))?;
        let page = self.page(&self.title(), &[(self.title(), summary)])?;
        stage.add(PAGE, |path| write_atomically(path, page))?;
        let plan = plan_file::describe(self, summary, overlay.plain_axes(), stage.checksums());
        stage.add(PLAN, |path| write_atomically(path, format!("{plan:#}\n")))?;
        Ok(stage.commit()?)
    }

    /// PLY files go with the transforms. STL files go with the patient's scan.
    fn stage_meshes(
        &self,
        cast: &Cast<'_>,
        overlay: Overlay,
        stage: &mut Stage,
    ) -> Result<(), FileError> {
        let to_patient = self.skull.vault.to_patient();
        let mut add = |name: &str, mesh: &Mesh| {
            let is_ply = name.ends_with(".ply");
            let write = if is_ply { Overlay::write_plain } else { Overlay::write_like_scan };
            stage.add(name, |path| write(overlay, path, &mesh.moved(&to_patient)))
        };
        add(COARSE_IDEAL, self.ideal.coarse())?;
        add(FULL_IDEAL, self.ideal.mesh())?;
        for ((piece, mesh), number) in cast.placed.iter().zip(1..) {
            add(&piece_file(number, ".ply"), mesh)?;
            add(&piece_file(number, "-before.stl"), mesh)?;
            add(&piece_file(number, "-after.stl"), &mesh.moved(&piece.refined_motion))?;
        }
        Ok(())
    }

    /// A region's outline is cut as well: that is how its bone comes off the skull.
    fn stage_cuts(
        &self,
        cast: &Cast<'_>,
        overlay: Overlay,
        stage: &mut Stage,
    ) -> Result<(), FileError> {
        if cast.placed.is_empty() {
            return Ok(());
        }
        let to_patient = self.skull.vault.to_patient();
        let outlines = self.regions.regions.iter().flat_map(|region| {
            let name = format!("outline of {}", region.name);
            region.mesh.boundaries().into_iter().map(move |line| (name.clone(), line))
        });
        let cuts =
            cast.cuts.iter().map(|(region, line)| (format!("cut of {region}"), line.clone()));
        let trims =
            cast.trims.iter().map(|(piece, line)| (format!("trim of piece {piece}"), line.clone()));
        let curves = cuts.chain(trims).chain(outlines).map(|(name, line)| {
            let closing = line.points.first().filter(|_| line.closed);
            let points = line.points.iter().chain(closing).map(|point| to_patient * point);
            Curve { name, points: points.map(|point| overlay.in_scene(point)).collect() }
        });
        stage.add(CUTS, |path| write_markups(path, &curves.collect::<Vec<_>>()))
    }
}

/// Writes the whole integer program as MPS. It can run to gigabytes, so it is streamed.
pub fn write_model(model: &Model<'_>, path: &Path) -> Result<(), PlanError> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let folder = folder.unwrap_or(Path::new("."));
    let failed = |error: std::io::Error| {
        FileError::new(path, format!("cannot be written ({}); choose another path", error.kind()))
    };
    let aside = std::fs::create_dir_all(folder)
        .and_then(|()| tempfile::Builder::new().prefix(".calvaria-").tempdir_in(folder))
        .map_err(|error| PlanError::Folder(failed(error)))?;
    let draft = aside.path().join("model.mps");
    std::fs::File::create(&draft).and_then(|file| write_mps(model, file)).map_err(failed)?;
    std::fs::rename(draft, path).map_err(|error| PlanError::Folder(failed(error)))
}
