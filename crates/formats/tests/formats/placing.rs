//! Landmarks that are not placed are never used, and the user is told which.

use calvaria_formats::{Axes, FileError, FrameOverride, Units, read_landmark_choices};

use crate::landmarks::{CSV, EXPECTED, FCSV, JSON, NAMED, PICKED, TABLE};
use crate::{LandmarkFile, assert_refused, with_file};

fn read(contents: &str) -> Result<(LandmarkFile, Vec<String>), FileError> {
    let mesh = (Axes::RAS, Units::Millimetres);
    let read = |path: &std::path::Path| read_landmark_choices(path, FrameOverride::default(), mesh);
    let (frame, mut choices) = with_file("points", contents, read)?;
    let first = choices.swap_remove(0);
    Ok((LandmarkFile { landmarks: first.landmarks, frame }, first.warnings))
}

/// Files whose left ear is not placed, each with what the message must say.
fn without_left_ear() -> Vec<(String, &'static str)> {
    let fcsv = |status: &str| FCSV.replace("PoL,,,2", &format!("PoL,,,{status}"));
    let json = |status: &str| JSON.replace("\"defined", &format!("\"{status}"));
    let (csv_ear, json_ear) = ("-55.125,2,-3", "[-55.125, 2, -3]");
    vec![
        (fcsv("0"), "`PoL` (not placed)"),
        (fcsv("1"), "`PoL` (not placed, only previewed)"),
        (fcsv("3"), "`PoL` (skipped)"),
        (fcsv("7"), "`PoL` (of unknown status)"),
        (fcsv("0").replace(',', ";"), "`PoL` (not placed)"),
        (fcsv("0").replace("# Markups fiducial file version = 5.6\n", ""), "`PoL` (not placed)"),
        (FCSV.replace("55.125,-2,-3", "-0,-0,0"), "`PoL` (at zero"),
        (json("undefined"), "`L tragion` (not placed)"),
        (json("preview"), "`L tragion` (not placed, only previewed)"),
        (json("missing"), "`L tragion` (skipped)"),
        (JSON.replace("[55.125, -2, -3]", "[0, 0.0, -0.0]"), "`L tragion` (at zero"),
        (JSON.replace("\"position\": [55.125, -2, -3],", ""), "`L tragion` (not placed)"),
        (TABLE.replace("-3,1,", "-3,0,"), "`LPA` (not placed)"),
        (TABLE.replace("-3,1,", "-3,FALSE,"), "`LPA` (not placed)"),
        (TABLE.replace("defined", "Status").replace("-3,1,", "-3,Skipped,"), "`LPA` (skipped)"),
        (CSV.replace(csv_ear, "0,0,0"), "`left_tragus` (at zero"),
        (CSV.replace(csv_ear, ",,"), "`left_tragus` (not placed)"),
        (CSV.replace(csv_ear, "NA,NA,NA"), "`left_tragus` (not placed)"),
        (PICKED.replace("active='1'", "active='0'"), "`LPo` (not placed)"),
        (NAMED.replace(json_ear, "null"), "`left_tragus` (not placed)"),
        (NAMED.replace(json_ear, "[]"), "`left_tragus` (not placed)"),
        (NAMED.replace(json_ear, "[0, 0, 0]"), "`left_tragus` (at zero"),
    ]
}

#[test]
fn a_needed_point_that_is_not_placed_is_named_with_advice_to_place_it() {
    for (contents, words) in without_left_ear() {
        assert_refused(read(&contents), words);
        let message = read(&contents).unwrap_err().to_string();
        assert!(
            message.contains("place that point") && !message.contains("name three"),
            "{message}"
        );
    }
}

#[test]
fn a_placed_point_stands_in_for_a_preferred_one_that_is_not() {
    for (row, why) in [
        ("9,9,9,0,0,0,1,1,1,0,sellion,,,3", "skipped"),
        ("9,9,9,0,0,0,1,1,1,0,sellion,,,0", "not placed"),
        ("0,0,0,0,0,0,1,1,1,0,sellion,,,2", "at zero"),
    ] {
        let (file, warnings) = read(&FCSV.replace(",,,0,0,0,1,1,1,0,sellion,,,0", row)).unwrap();
        assert_eq!(file.landmarks, EXPECTED);
        let [warning] = warnings.as_slice() else { panic!("{warnings:?}") };
        assert!(
            warning.starts_with(&format!("`sellion` ({why}")) && warning.contains("`N` is used")
        );
    }
}

#[test]
fn only_doubtful_files_get_warnings() {
    for contents in [CSV, JSON, TABLE, PICKED, NAMED] {
        assert_eq!(read(contents).unwrap().1, [""; 0]);
    }
    let (_, warnings) = read(&CSV.replace("left_tragus", "left_porion")).unwrap();
    assert!(warnings[0].contains("`left_porion` and `right_tragus` are different kinds"));
}
