//! What is said of a plan is true of its exported pieces, on the patient's own bone.

use std::fs;

use calvaria_anatomy::Synthetic;
use calvaria_formats::{Axes, FrameOverride, read_mesh, write_mesh};
use calvaria_geometry::{Bvh, Ray};
use serde_json::Value;

use crate::calvaria;
use crate::experiments::lab::ends_with;
use crate::plan::{free_plan, plan, read_plan, written};

const HEADS: &str = "--ideal synthetic:normal --skull synthetic:metopic";

#[test]
fn a_thesis_plan_gets_one_verdict_however_its_pieces_come_in() {
    let root = tempfile::tempdir().unwrap();
    let path = |name: &str| root.path().join(name);
    let model = "--cuts 3 --sites 60 --rotations 2";
    let flags = format!("{HEADS} --sinus forbidden --coverage 70");
    let (made, output) =
        written(&mut plan(&path("made"), &format!("{flags} {model}")), &path("made"), 0);
    let coverage = made["audit"]["refined"]["coverage"].as_f64().unwrap();
    let words = format!(
        "optimal in the 60-point model; on the bone it covers {coverage:.0}% of the 70% asked"
    );
    let first_line = String::from_utf8(output.stdout).unwrap().lines().next().unwrap().to_owned();
    assert!(first_line.contains(&words) && made["keeps_limits"] == false, "{first_line}");
    let page = fs::read_to_string(path("made/plan.html")).unwrap();
    assert!(page.split_once("</header>").unwrap().0.contains(&words));

    let check = |exit, line: String| {
        ends_with(exit, calvaria().current_dir(&root).arg("check").args(line.split(' ')));
        read_plan(&path("checked"))
    };
    let broken = |plan: &Value| {
        Vec::from_iter(
            plan["breaches"].as_array().unwrap().iter().map(|breach| breach["limit"].clone()),
        )
    };
    assert_eq!(broken(&check(5, "made --out checked".into())), broken(&made));
    assert_eq!(broken(&check(5, format!("--pieces made {flags} --out checked"))), broken(&made));

    let placements = made["pieces"].as_array().unwrap().iter().map(|piece| &piece["placement"]);
    fs::write(path("list.json"), serde_json::to_string(&Vec::from_iter(placements)).unwrap())
        .unwrap();
    let listed = check(0, format!("list.json {flags} {model} --out checked"));
    assert!(
        listed["keeps_limits"] == true
            && listed["verdict"].as_str().unwrap().contains("on the bone")
    );
}

#[test]
fn no_setting_lets_a_piece_lie_over_the_patients_own_strip() {
    for sinus in ["allowed", "forbidden"] {
        let out = tempfile::tempdir().unwrap();
        let flags = format!("{HEADS} --solver continuous --starts 8 --sinus {sinus}");
        ends_with(0, &mut free_plan(out.path(), &flags));
        let mesh =
            |name: &str| read_mesh(&out.path().join(name), FrameOverride::default()).unwrap().mesh;
        let count = read_plan(out.path())["pieces"].as_array().unwrap().len();
        let pieces = (1..=count).map(|number| mesh(&format!("pieces/piece-{number:02}-after.stl")));
        let pieces: Vec<Bvh> = pieces.map(|piece| Bvh::new(&piece)).collect();
        let fixed = mesh("fixed.stl");
        let is_crossed = |&face: &usize| {
            let line = Ray::new(fixed.face_centre(face), fixed.area_vector(face));
            pieces.iter().any(|piece| piece.first_hit(&line, -15.0..=15.0).is_some())
        };
        let crossed = (0..fixed.triangles().len()).filter(is_crossed);
        let area = crossed.fold(0.0, |sum, face| sum + fixed.area_vector(face).norm());
        assert!(area < 30.0, "{sinus}: {area} mm²");
    }
}

#[test]
fn a_step_that_was_asked_for_draws_no_advice_to_ask_for_it() {
    let out = tempfile::tempdir().unwrap();
    let flags = "--ideal synthetic:normal --skull synthetic:sagittal --max-step 9 --starts 8";
    let said = ends_with(0, &mut plan(out.path(), flags));
    let step = read_plan(out.path())["audit"]["refined"]["head"]["largest_step"].as_f64().unwrap();
    assert!(step > 5.0 && !said.contains("leaves a step"), "{step}: {said}");
}

#[test]
fn a_shape_score_that_stays_high_is_given_with_the_reason() {
    let root = tempfile::tempdir().unwrap();
    fs::write(root.path().join("library.json"), crate::library::STORED).unwrap();
    let mut command =
        plan(&root.path().join("plan"), "--skull synthetic:sagittal --starts 8 --ideal");
    let said = ends_with(0, command.arg(root.path().join("library.json")));
    let line = said.lines().find(|line| line.starts_with("Shape score")).unwrap();
    assert!(line.contains("every step, gap and fixed bone"), "{line}");
}

#[test]
fn regions_that_share_a_little_bone_get_no_plan() {
    let root = tempfile::tempdir().unwrap();
    let mesh = "metopic".parse::<Synthetic>().unwrap().mesh();
    let mut command = plan(&root.path().join("plan"), HEADS);
    for (name, side) in [("front.ply", 1.0), ("back.ply", -1.0)] {
        let region = mesh.subset(|face| side * mesh.face_centre(face).y > -4.0);
        write_mesh(&root.path().join(name), &region, Axes::RAS).unwrap();
        command.arg("--region").arg(root.path().join(name));
    }
    assert!(ends_with(2, &mut command).contains("regions front and back overlap"));
}
