//! Units and scales, as files state them.

use calvaria_formats::{
    FrameOverride, MeshFile, MeshFormat, SaidBy, Units, read_lengths, read_mesh,
};
use proptest::prelude::*;

use crate::samples::{OBJ, ascii_ply, ascii_stl, binary_stl};
use crate::vtk_samples::{CellList, ascii_vtp, legacy};
use crate::{assert_refused, mesh, seeded, with_file};

fn vtk() -> String {
    String::from_utf8(legacy(MeshFormat::AsciiVtk, CellList::Offsets)).unwrap()
}

/// The pyramid in each format, with these words where the format has room for a comment.
fn commented(words: &str) -> [(&'static str, Vec<u8>); 6] {
    [
        ("a.stl", binary_stl(words)),
        ("a.stl", ascii_stl().replace("a vertex SPACE=LPS", words).into()),
        ("a.ply", ascii_ply().replace("SPACE=LPS", words).into()),
        ("a.obj", format!("# {words}\n{OBJ}").into()),
        ("a.vtk", vtk().replacen("\n\n", &format!("\n{words}\n"), 1).into()),
        ("a.vtp", ascii_vtp().replace("<Piece> SPACE=LPS", words).into()),
    ]
}

#[track_caller]
fn assert_unit(file: &MeshFile, millimetres: f64, case: &str) {
    let [low, high] = file.mesh.bounds().unwrap();
    assert!(((high.x - low.x) / 6.0 / millimetres - 1.0).abs() < 1e-12, "{case}: {}", file.frame);
    assert!((file.stored_area() - 96.0).abs() < 1e-9, "{case}");
}

#[test]
fn a_stated_unit_or_scale_is_obeyed_in_every_format() {
    for (words, millimetres) in [
        ("3D Slicer output. SPACE=LPS;SCALE=1.2", 1.0 / 1.2),
        ("3D Slicer output. SPACE=LPS;SCALE=1e-03", 1000.0),
        ("3D Slicer output. SPACE=LPS;SCALE=0.0393701", 25.4),
        ("SCALE=0,5", 2.0),
        ("vertex coordinates are measured in units, where 1 unit = 1000.000000 mm", 1000.0),
        ("vertex coordinates are measured in units, where 1 unit = 0,500000 mm", 0.5),
        ("1 unit = 2cm", 20.0),
        ("This file uses centimeters as units for non-parametric coordinates.", 10.0),
        ("File units = inches", 25.4),
        ("File units = feet", 304.8),
        ("UNITS=in SPACE=LPS", 25.4),
        ("Unit: in", 25.4),
        ("length_unit: µm", 0.001),
        ("units meters", 1000.0),
        ("units are in cm", 10.0),
        ("Coordinates in m", 1000.0),
        ("UNITS=cm SCALE=1", 10.0),
        ("Calvaria output in mm. SPACE=LPS", 1.0),
    ] {
        for (name, bytes) in commented(words) {
            let file = mesh(name, bytes).unwrap();
            assert_unit(&file, millimetres, words);
            assert_eq!((file.frame.units_basis, file.warnings.len()), (SaidBy::Declared, 0));
        }
    }
}

#[test]
fn vtk_states_units_in_a_field_or_on_its_points() {
    let field = r#"<FieldData><Array type="String" Name="Units" format="ascii">99 109 0</Array>
        </FieldData><Piece "#;
    let key = r#"<InformationKey name="UNITS_LABEL">cm</InformationKey></DataArray></Points>"#;
    let range = "L2_NORM_RANGE LOCATION vtkDataArray\nDATA 2 0 1";
    for contents in [
        vtk().replace("Age 1 1 int\n9", "units 1 1 string\ncm"),
        vtk().replace(range, "UNITS_LABEL LOCATION vtkDataArray\nDATA cm"),
        ascii_vtp().replacen("<Piece ", field, 1),
        ascii_vtp().replace("</DataArray></Points>", key),
    ] {
        assert_unit(&mesh("a", &contents).unwrap(), 10.0, &contents);
    }
}

#[test]
fn other_words_change_nothing_and_unclear_ones_get_a_warning() {
    for (words, warnings) in [
        ("unit sphere made in m", 0),
        ("2453 vertices in 3 groups", 0),
        ("texture coordinates in pixels", 0),
        ("units in the scanner's frame", 0),
        ("units: unknown", 0),
        ("TEXTURE_SCALE=2 scale 1:1 grey scale", 0),
        ("SPACE=LPS;SCALE=1", 0),
        ("scale: 0.5", 1),
        ("scale 1:2", 1),
        ("SCALE=1 1 2", 1),
        ("print SCALE=2", 1),
        ("units = furlongs", 1),
    ] {
        let file = mesh("a.obj", format!("# {words}\n{OBJ}")).unwrap();
        assert_unit(&file, 1.0, words);
        assert_eq!(
            (file.frame.units_basis, file.warnings.len()),
            (SaidBy::Assumed, warnings),
            "{words}"
        );
    }
}

#[test]
fn an_unusable_or_second_unit_is_refused_unless_the_user_gives_one() {
    for (words, cause) in [
        ("SCALE=0", "`SCALE=0`, which cannot be used"),
        ("SPACE=LPS;SCALE=-1", "`SCALE=-1`, which cannot be used"),
        ("SPACE=LPS;SCALE=nan", "`SCALE=nan`, which cannot be used"),
        ("units: voxels", "`units: voxels`, which cannot be used"),
        ("SPACE=LPS;SCALE=2 UNITS=cm", "`SCALE=2`, but also as `UNITS=cm`"),
    ] {
        assert_refused(mesh("a.stl", binary_stl(words)), cause);
        let given = FrameOverride { axes: None, units: Some(Units::Centimetres) };
        let file = with_file("a.stl", binary_stl(words), |path| read_mesh(path, given));
        assert_unit(&file.unwrap(), 10.0, words);
    }
}

#[test]
fn the_users_unit_replaces_the_files_with_a_warning_if_they_differ() {
    for (units, warnings) in [(Units::Metres, 0), (Units::Millimetres, 1)] {
        let given = FrameOverride { axes: None, units: Some(units) };
        let contents = binary_stl("SPACE=LPS;SCALE=0.001");
        let file = with_file("a.stl", contents, |path| read_mesh(path, given)).unwrap();
        assert_unit(&file, units.in_millimetres(), "given");
        assert_eq!(file.warnings.len(), warnings);
    }
}

#[test]
fn a_table_is_converted_once() {
    let read =
        |text, given| with_file("a.csv", text, |path| read_lengths(path, &["x", "y"], given));
    for text in [
        "x (cm),y (cm)\n1,2\n",
        "x,y\n[cm],[cm]\n1,2\n",
        "x,y,unit\n1,2,cm\n",
        "# units: cm\n1,2\n",
        "Coordinates in cm\nx,y\n1,2\n",
    ] {
        for given in [None, Some(Units::Centimetres)] {
            assert_eq!(read(text, given).unwrap().rows, [[10.0, 20.0]], "{text}");
        }
    }
    assert_eq!(read("x [in],y [in]\n1,2\n", None).unwrap().rows, [[25.4, 50.8]]);
    assert_refused(read("x (px),y (px)\n1,2\n", None), "`px`, which cannot be used");
    assert_refused(read("x (m),y (m)\n1,1e308\n", None), "line 2: a number is too large");
}

#[test]
fn units_are_written_as_they_are_typed() {
    for text in ["mm", "cm", "m", "in", "um", "0.3mm", "mm/1.2", "304.8mm"] {
        assert_eq!(text.parse::<Units>().unwrap().to_string(), text);
    }
    assert_eq!("2.54 cm".parse(), Ok(Units::Inches));
    for text in ["", "2", "0mm", "-1mm", "mm/0", "nanmm", "1e99m", "é/é", "yd"] {
        assert!(text.parse::<Units>().is_err(), "{text}");
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    /// Specs and records store a unit as its text.
    #[test]
    fn any_unit_survives_being_stored(scale in 1e-3..1e3_f64, digits in 3..17_usize) {
        for text in [format!("{scale:.digits$}mm"), format!("mm/{scale:.digits$}")] {
            let units: Units = text.parse().unwrap();
            prop_assert_eq!(units.to_string().parse(), Ok(units));
        }
    }
}
