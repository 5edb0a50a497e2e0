//! Plans that are edited by hand.

use serde_json::{Value, json};

use super::{CONTINUOUS, PROGRAM};
use crate::plan::read_plan;

fn add(number: &mut Value, amount: f64) {
    *number = (number.as_f64().unwrap() + amount).into();
}

#[test]
fn a_motion_is_honoured_in_either_key() {
    for (made, key) in [
        (&CONTINUOUS, "transform"),
        (&CONTINUOUS, "refined_transform"),
        (&PROGRAM, "refined_transform"),
    ] {
        let bench = made.copy();
        bench.edit(|plan| add(&mut plan["pieces"][0][key][2][3], 200.0));
        assert!(bench.check(5, "").contains("Broken limit `coverage`"));
        let [before, after] =
            [&bench.plan, &bench.out].map(|folder| read_plan(folder)["pieces"][0].take());
        for written in ["transform", "refined_transform"] {
            let lift = after[written][2][3].as_f64().unwrap() - before[key][2][3].as_f64().unwrap();
            assert!(lift.abs() < 1e-9, "{key}");
        }
        assert!(after["placement"].is_null());
    }
}

#[test]
fn a_cut_that_is_moved_takes_bone_from_one_part_to_the_other() {
    let bench = CONTINUOUS.copy();
    bench.edit(|plan| {
        let cut = &mut plan["cuts"][0];
        for axis in 0..3 {
            let along = cut["normal"][axis].as_f64().unwrap();
            add(&mut cut["point"][axis], 5.0 * along);
        }
    });
    bench.check(0, "--coverage 50 --max-gap 100");
    let [before, after] = [&bench.plan, &bench.out].map(|folder| {
        let plan = read_plan(folder);
        let is_above =
            |piece: &&Value| piece["region"] == plan["cuts"][0]["region"] && piece["part"] == 0;
        plan["pieces"].as_array().unwrap().iter().find(is_above).unwrap()["area"].as_f64().unwrap()
    });
    assert!(after < before - 50.0, "{before} became {after}");
}

#[test]
fn a_piece_may_be_taken_out_or_given_a_cut_of_its_own() {
    let bench = CONTINUOUS.copy();
    bench.edit(|plan| {
        let pieces = plan["pieces"].as_array_mut().unwrap();
        pieces.retain(|piece| piece["region"] != 0);
        let still = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]];
        pieces.insert(0, json!({ "region": 0, "part": 1, "transform": still }));
        let cuts = plan["cuts"].as_array_mut().unwrap();
        cuts.retain(|cut| cut["region"] != 0);
        cuts.push(json!({ "region": 0, "part": 0, "point": [0, 0, 0], "normal": [2, 0, 0] }));
    });
    bench.check(5, "");
    let frame = calvaria_formats::FrameOverride::default();
    let left_half =
        calvaria_formats::read_mesh(&bench.out.join("pieces/piece-01.ply"), frame).unwrap();
    let [low, high] = left_half.mesh.bounds().unwrap();
    assert!(high.x.abs() < 1e-6 && low.x < -30.0);
}

#[test]
fn a_placements_number_is_honoured() {
    let bench = PROGRAM.copy();
    let number = read_plan(&bench.plan)["pieces"][0]["placement"].as_u64().unwrap() + 1;
    bench.edit(|plan| plan["pieces"][0]["placement"] = number.into());
    bench.check(5, "");
    let [before, after] =
        [&bench.plan, &bench.out].map(|folder| read_plan(folder)["pieces"][0].take());
    assert!(after["placement"] == number && after["transform"] != before["transform"]);
}

#[test]
fn an_edit_that_makes_no_sense_is_refused_and_writes_nothing() {
    type Edit = fn(&mut Value);
    let of_design: [(Edit, &str); 11] = [
        (|plan| plan["pieces"][1]["transform"][0][0] = 2.into(), "piece 2 is no rigid motion"),
        (|plan| plan["pieces"][1]["transform"][3][0] = 5.into(), "its last row"),
        (|plan| plan["pieces"][1]["transform"][0][3] = 1e300.into(), "over a metre"),
        (|plan| plan["pieces"][1]["transform"] = "up".into(), "this is not a plan"),
        (|plan| plan["pieces"][1] = plan["pieces"][0].clone(), "pieces 1 and 2 are the same bone"),
        (|plan| plan["pieces"][1]["region"] = 9.into(), "give one from 0 to 4"),
        (|plan| plan["pieces"][1]["part"] = 7.into(), "or add a cut"),
        (|plan| plan["cuts"][0]["normal"] = json!([0, 0, 0]), "cut 1 is no plane"),
        (|plan| plan["cuts"][0]["point"] = json!([900, 900, 900]), "move the cut back"),
        (|plan| plan["pieces"] = json!([]), "nothing to check"),
        (|plan| plan["format"] = 2.into(), "update Calvaria"),
    ];
    let of_program: [(Edit, &str); 3] = [
        (|plan| plan["pieces"][1] = plan["pieces"][0].clone(), "uses bone twice"),
        (|plan| plan["pieces"][0]["cut"] = 999.into(), "name no piece of the model"),
        (|plan| plan["pieces"][0]["placement"] = 99_999_999.into(), "give one under"),
    ];
    for (made, edits) in [(&CONTINUOUS, &of_design[..]), (&PROGRAM, &of_program)] {
        for (edit, message) in edits {
            let bench = made.copy();
            let said = bench.edit(edit).check(2, "");
            assert!(said.contains("plan.json") && said.contains(message), "{said}");
            assert!(!bench.out.join("plan.json").exists());
        }
    }
}
