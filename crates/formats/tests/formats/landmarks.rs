//! Landmark files: the clean file's result, or a message that names the cause.

use calvaria_formats::{
    Axes, FileError, FrameOverride, Landmarks, SaidBy, Units, read_landmark_choices,
};
use calvaria_geometry::Point;

use crate::{LandmarkFile, assert_refused, read_landmarks, utf16, with_file};

pub const CSV: &str =
    "name,x,y,z\nnasion,0.5,70.25,1\nleft_tragus,-55.125,2,-3\nright_tragus,54,1.5,-4\n";
pub const FCSV: &str = "# Markups fiducial file version = 5.6\n# CoordinateSystem = LPS\n\
    # columns = id,x,y,z,ow,ox,oy,oz,vis,sel,lock,label,desc,associatedNodeID\n\
    1,-0.5,-70.25,1,0,0,0,1,1,1,0,N,\"root, of nose\",,2,0\n2,55.125,-2,-3,0,0,0,1,1,1,0,PoL,,,2,0\n\
    3,-54,-1.5,-4,0,0,0,1,1,1,0,PoR,,,2,0\n4,,,,0,0,0,1,1,1,0,sellion,,,0,0\n";
pub const JSON: &str = r#"{"markups": [{"coordinateSystem": "LPS", "coordinateUnits": "mm",
    "controlPoints": [{"label": "Sellion", "position": [-0.5, -70.25, 1]},
    {"label": "L tragion", "position": [55.125, -2, -3], "positionStatus": "defined"},
    {"label": "vertex", "position": ""}, {"label": "R tragion", "position": [-54, -1.5, -4]}]}]}"#;
/// A table that Slicer exported.
pub const TABLE: &str = "label,l,p,s,defined,selected,visible,locked,description\n\
    Nz,-0.5,-70.25,1,1,1,1,0,\nLPA,55.125,-2,-3,1,0,0,0,\nRPA,-54,-1.5,-4,1,1,1,0,\n";
pub const PICKED: &str = r#"<!DOCTYPE PickedPoints>
<PickedPoints> <DocumentData> <DataFileName name="a > b.ply"/> </DocumentData>
 <point z="1" active="1" name="N" y="70.25" x="0.5"/> <point name="0" x="" active="0"/>
 <point x = '-55.125' y='2' z='-3' active='1' name='LPo' /> <point x="54" y="1.5" z="-4" name="RPo"/>
</PickedPoints>"#;
pub const NAMED: &str = r#"{"target": "cranium", "n": 3, "landmarks": {"sellion": [0.5, 70.25, 1],
    "left_tragus": [-55.125, 2, -3], "right_tragus": {"x": 54, "y": 1.5, "z": -4}},
    "settings": {"landmarks": [{"x": 9, "y": 9, "z": 9}]}, "circumference": {"units": "cm"}}"#;
const LISTED: &str = r#"[{"name": "nasion", "x": 0.5, "y": 70.25, "z": 1},
    {"name": "LH tragus", "position": [-55.125, 2, -3]}, {"label": "RH tragus", "xyz": ["54", 1.5, -4]}]"#;
pub const ALL: [&str; 7] = [CSV, FCSV, JSON, TABLE, PICKED, NAMED, LISTED];

pub const EXPECTED: Landmarks = Landmarks {
    nasion: Point::new(0.5, 70.25, 1.0),
    left: Point::new(-55.125, 2.0, -3.0),
    right: Point::new(54.0, 1.5, -4.0),
};

fn read(contents: impl AsRef<[u8]>) -> Result<LandmarkFile, FileError> {
    with_file("points", contents, |path| read_landmarks(path, FrameOverride::default()))
}

#[track_caller]
fn same(contents: impl AsRef<[u8]>) {
    assert_eq!(read(contents).unwrap().landmarks, EXPECTED);
}

#[test]
fn encodings_and_line_ends() {
    for text in ALL {
        let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        same(text);
        same(text.replace('\n', "\r"));
        same(utf16(&marked, u16::to_le_bytes));
        same(utf16(&marked, u16::to_be_bytes));
        assert_refused(read(utf16(text, u16::to_le_bytes)), "save it as UTF-8");
        same(marked);
    }
    same([b"Sch\xe4del\n", CSV.as_bytes()].concat());
}

#[test]
fn spreadsheet_habits() {
    let continental = CSV.replace(',', ";").replace('.', ",");
    same(&continental);
    same(format!("sep=;\nPatient 7, 9 months;;;\n;;;\n{continental};;;\n\n"));
    same(continental.replace(';', "\t"));
    same(
        continental
            .lines()
            .map(|row| format!("\"{}\"\n", row.replace(';', "\",\"")))
            .collect::<String>(),
    );
    same(CSV.replace(',', "   "));
    same(CSV.replace(',', " , ").replace('\n', ",,\n\n").replace('-', "\u{2212}"));
    same(CSV.replace("name,x,y,z", " Landmark ,X (mm), Y [mm],Position Z"));
    same(CSV.replace("name,x,y,z\n", ""));
    // R names no column for the names of its rows.
    for delimiter in [" ", "\t", ","] {
        same(CSV.replace("name,", "").replace(',', delimiter));
    }
    same(format!("{CSV}#N/A,1,2,3\n"));
    same(format!("{CSV}{CSV}vertex,n/a,,\nMeasured twice\n"));
    same("z,id,y,point,x\n1,1,70.25,nasion,0.5\n-3,2,2,tragus L,-55.125\n-4,3,1.5,tragus R,54");
    same("0.5,70.25,1,nasion\n-55.125,2,-3,left tragus\n54,1.5,-4,right tragus");
    same("name,side,x,y,z\nnasion,mid,0.5,70.25,1\nporion,L,-55.125,2,-3\nporion,R,54,1.5,-4");
}

#[test]
fn usual_names() {
    for (left, right) in [
        ("Left Porion", "Right Porion"),
        ("tragion_l", "tragion_r"),
        ("Lt. tragus-1", "Tragus (right)"),
        ("LPo", "RPo"),
        ("LPA", "RPA"),
        ("Left pre-auricular point", "preauricular_R"),
    ] {
        same(CSV.replace("left_tragus", left).replace("right_tragus", right));
    }
    // A pair of one kind beats a lone point of a preferred kind, and sellion beats nasion.
    same(CSV.replace("tragus", "porion") + "left_tragus,9,9,9\n");
    same(CSV.replace("nasion", "sellion") + "nasion,9,9,9\n");
}

#[test]
fn a_point_on_the_skin_is_another_than_that_on_the_bone() {
    for soft in ["N'", "N′", "Na’", "soft tissue nasion", "Nasion (skin)"] {
        same(CSV.replace("nasion", soft));
        let both = format!("{CSV}{soft},0.5,76,1\n");
        let mesh = (Axes::RAS, Units::Millimetres);
        let all = |path: &_| read_landmark_choices(path, FrameOverride::default(), mesh);
        let (_, choices) = with_file("points", both, all).unwrap();
        let noses = Vec::from_iter(choices.iter().map(|choice| choice.landmarks.nasion.y));
        assert_eq!(noses, [70.25, 76.0]);
        assert_eq!(choices[1].labels[0], format!("`{soft}`"));
    }
}

#[test]
fn of_a_bids_file_the_anatomical_landmarks_are_used() {
    let coils = r#""MEGCoordinateUnits": "m", "MEGCoordinateSystem": "CTF",
        "HeadCoilCoordinateUnits": "cm", "HeadCoilCoordinates":
        {"NAS": [0, 7, 1], "LPA": [-5, 0, 1], "RPA": [5, 0, 1]}"#;
    let anatomy = r#""AnatomicalLandmarkCoordinateUnits": "mm", "AnatomicalLandmarkCoordinates":
        {"NAS": [0.5, 70.25, 1], "LPA": [-55.125, 2, -3], "RPA": [54, 1.5, -4]}"#;
    same(format!("{{{coils}, {anatomy}}}"));
    same(format!("{{{anatomy}, {coils}}}"));
    assert_eq!(read(format!("{{{coils}}}")).unwrap().landmarks.nasion.y, 70.0);
}

#[test]
fn stated_axes_and_units() {
    let axes =
        |text: &str| read(text).map(|file| (file.frame.axes, file.frame.axes_basis)).unwrap();
    assert_eq!(axes(CSV), (Axes::RAS, SaidBy::Assumed));
    assert_eq!(axes(&FCSV.replace("LPS", "0")), (Axes::RAS, SaidBy::Declared));
    assert_eq!(axes(&format!("# SPACE=LPS\n{CSV}")), (Axes::LPS, SaidBy::Declared));
    assert_eq!(axes(&CSV.replace("x,y,z", "l,p,s")), (Axes::LPS, SaidBy::Declared));
    same(FCSV.replace("LPS", "1"));
    same(FCSV.replace("# columns", "# ").replace("id,x,y,z", ""));
    same(JSON.replace(r#""mm""#, r#"["mm", "UCUM", "millimeter"]"#));
    // What Slicer assumes of its own files.
    let (bare_json, bare_fcsv) =
        (JSON.replace("coordinateSystem", "x"), FCSV.replace("CoordinateSystem", ""));
    assert_eq!(axes(&bare_json), (Axes::LPS, SaidBy::Assumed));
    assert_eq!(axes(&bare_fcsv), (Axes::LPS, SaidBy::Assumed));
    assert_eq!(axes(&bare_fcsv.replace("5.6", "4.10")), (Axes::RAS, SaidBy::Assumed));
    for (text, millimetres) in [
        (JSON.replace("\"mm", "\"um"), 0.001),
        (NAMED.replace("\"target\": \"cranium", "\"units\": \"m"), 1000.0),
        (format!("# units: inches\n{CSV}"), 25.4),
        (CSV.replace("z\n", "z\n,cm,cm,cm\n"), 10.0),
    ] {
        assert_eq!(read(text).unwrap().landmarks, EXPECTED.mapped(|point| point * millimetres));
    }
    let in_centimetres = read(CSV.replace("x,y,z", "x_cm,y_cm,z_cm")).unwrap();
    assert_eq!(in_centimetres.landmarks, EXPECTED.mapped(|point| point * 10.0));
    let given = FrameOverride { axes: Some(Axes::RAS), units: None };
    let overridden = with_file("a.fcsv", FCSV, |path| read_landmarks(path, given)).unwrap();
    assert_eq!(overridden.landmarks.nasion, Point::new(-0.5, -70.25, 1.0));
}

#[test]
fn ambiguities_are_named() {
    for (contents, words) in [
        (String::new(), "empty"),
        (
            CSV.replace('.', ","),
            "line 2: the row has 6 cells, not 4; if commas are also its decimal",
        ),
        (
            CSV.replace(',', ";").replace("55.125", "55,125"),
            "line 3: `-55,125` has a comma but `0.5`",
        ),
        (
            CSV.replace("\nright_tragus,54", "\n\n\nright_tragus,NaN"),
            "line 6: column 2 holds `NaN`",
        ),
        (
            CSV.replace(",-4", ""),
            "line 4: column 4 holds nothing; give a finite number (for `right_tragus`)",
        ),
        (CSV.replace("x,y,z", "ml,ap,si"), "line 1: `name,ml,ap,si` is neither a header"),
        (CSV.replace("x,y,z", "x,y,z,X"), "two columns are named x"),
        (CSV.replace("x,y,z", "x (cm),y (mm),z"), "as `cm`, but also as `mm`"),
        (CSV.replace("left_", ""), "no left tragus among its 3 points (`nasion`, `tragus`,"),
        (format!("{CSV}Nasion,1,2,3"), "line 5: `Nasion` and the earlier `nasion`"),
        (CSV.replace("left_", "\"left_"), "line 3: a quotation mark is never closed"),
        (FCSV.replace("LPS", "2"), "states its axes as `IJK`"),
        (JSON.replace("\"defined", "\"undefined"), "`L tragion` (not placed)"),
        (JSON.replace("\"mm", "\"px"), "states its units as `px`"),
        (
            JSON.replace("}]}]}", r#"}]}, {"controlPoints": [{"label": "N"}]}]}"#)
                .replace("LPS", "RAS"),
            "as `RAS`, but also as `LPS`",
        ),
        (NAMED.replace("\"sellion\"", "\"sellion\": [1, 2, 3], \"sellion\""), "in two places"),
        (NAMED.replace("70.25, 1", "70.25, 1, 1"), "the position of `sellion`"),
        (CSV.replace("x,y,z", "x_m,y_m,z_m").replace("54", "1e308"), "`right_tragus` is too large"),
        (PICKED.replace("70.25", "a"), "the position of `N` is `0.5 a 1`"),
        (PICKED.replace("</PickedPoints>", ""), "cut short"),
        ("<?xml version='1.0'?><points/>".to_owned(), "not MeshLab's picked points"),
        (JSON.replace("-70.25", "null"), "the position of `Sellion` is `[-0.5,null,1]`"),
        (format!("// notes\n{JSON}"), "not a Slicer markups file"),
        (format!("// notes\n{NAMED}"), "nor other JSON"),
        (LISTED.replace("position", "at"), "the position of `LH tragus`"),
        (
            JSON.replace("Sellion", "F-1")
                .replace("}]}]}", r#"}], "display": {"color": [1, 1, 0]}}]}"#),
            "(`F-1`, `L tragion`, `R tragion`)",
        ),
        (JSON[..90].to_owned(), "not a Slicer markups file"),
        ("PK\x03\x04\x14\0\0\0\x08".to_owned(), "save the sheet as CSV"),
    ] {
        assert_refused(read(contents), words);
    }
}
