//! `plan.json`, which outside scripts read. Everything in it is in the patient's frame.

use calvaria_exhibit::names::{COARSE_IDEAL, piece_file};
use calvaria_exhibit::{Checksums, DISCLAIMER, FORMAT};
use calvaria_formats::Axes;
use calvaria_geometry::{Motion, Point};
use calvaria_placement::Targets;
use nalgebra::{Matrix3, Matrix4, Vector3};
use serde_json::{Value, json};

use crate::{Prepared, Sinus, Summary};

pub(crate) fn describe(
    prepared: &Prepared,
    summary: &Summary,
    axes: Axes,
    files: &Checksums,
) -> Value {
    let to_patient = prepared.skull.vault.to_patient();
    let axis = |index| axes.from_ras(Point::from(Vector3::ith(index, 1.0))).coords;
    let to_axes = Matrix3::from_columns(&[0, 1, 2].map(axis)).to_homogeneous();
    let transform = |motion: &Motion| {
        let motion = to_patient * motion * to_patient.inverse();
        rows(to_axes * motion.to_homogeneous() * to_axes.transpose())
    };
    let pieces = summary.pieces.iter().zip(1..).map(|(piece, number)| {
        json!({
            "number": number,
            "region": piece.region,
            "region_name": prepared.regions.regions[piece.region.index()].name,
            "cut": piece.cut,
            "mesh": piece_file(number, ".ply"),
            "area": piece.area,
            "transform": transform(&piece.motion),
            "refined_transform": transform(&piece.refined_motion),
            "cost": piece.cost,
            "refined_cost": piece.refined_cost,
            "covers": piece.covers,
        })
    });
    let sinus = summary.limits.sinus;
    let sinus_faces = if sinus == Sinus::Forbidden { prepared.ideal.sinus_faces() } else { &[] };
    let on_vertices = prepared.settings.targets == Targets::Vertices;
    let centre = axes.from_ras(to_patient * prepared.ideal.centre());
    let mut limits = summary.limits;
    if summary.continuous.is_some() {
        let kept = limits.on_the_bone();
        (limits.max_gap, limits.max_travel) = (Some(kept.max_gap), Some(kept.max_travel));
    }
    // In two halves, because the macro cannot take so many keys at once.
    let search = json!({
        "format": FORMAT,
        "version": env!("CARGO_PKG_VERSION"),
        "disclaimer": DISCLAIMER,
        "status": summary.status,
        "objective": summary.objective,
        "bound": summary.bound,
        "gap": summary.gap,
        "coverage": summary.coverage,
        "max_overlap": summary.max_overlap,
        "highest_coverage": summary.highest_coverage,
        "bone_share": summary.bone_share,
        "starts": summary.continuous.as_ref().map(|search| search.starts),
        "breaches": summary.continuous.as_ref().map(|search| &search.breaches),
        "placements": summary.placements_built,
        "placements_allowed": summary.placements,
        "nodes": summary.nodes,
        "leaves": summary.leaves,
    });
    let bone = json!({
        "ideal": COARSE_IDEAL,
        "ideal_scale": prepared.ideal.scale(),
        "centre": [centre.x, centre.y, centre.z],
        "reach": prepared.settings.reach,
        "sinus_faces": sinus_faces,
        "sinus_vertices": on_vertices.then(|| prepared.forbidden(sinus)),
        "axes": axes,
        "head_frame": rows(to_axes * to_patient.to_homogeneous()),
        "skull": prepared.skull.vault.measurements(),
        "pieces": pieces.collect::<Vec<_>>(),
        "refined": summary.refined,
        "candidate": summary.candidate,
        "audit": summary.audit,
        "severity": summary.severity,
        "ideals": summary.ideals,
        "certificate": summary.certificate,
        "notices": prepared.notices().iter().chain(&summary.notices).collect::<Vec<_>>(),
        "seconds": summary.seconds,
        "settings": {
            "skull": prepared.heads.skull.mesh.to_string(),
            "ideal": prepared.heads.ideal.mesh.to_string(),
            "limits": limits,
            "model": prepared.settings,
            "solver": summary.solver,
            "refine": summary.refine,
        },
        "files": files,
    });
    [search, bone]
        .iter()
        .filter_map(Value::as_object)
        .flatten()
        .map(|(key, value)| (key, value.clone()))
        .collect()
}

fn rows(matrix: Matrix4<f64>) -> [[f64; 4]; 4] {
    // nalgebra converts to arrays column by column.
    matrix.transpose().into()
}
