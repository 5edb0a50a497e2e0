use std::collections::HashSet;
use std::fs;

use super::*;

const SPEC: &str = r#"name = "example"
ideal = "synthetic:normal"

[[skulls]]
name = "sagittal"
mesh = "skull.ply"

[grid]
omega = [1, 2]
coverage = [70, 75, 80]
sinus = ["allowed", "forbidden"]

[model]
cuts = 100

[solver]
time_limit = 60
"#;

/// Resolves a spec in a folder of its own. Nothing here parses the mesh.
fn resolve_with(spec: &[u8], mesh: &str) -> Result<Manifest, String> {
    let folder = tempfile::tempdir().unwrap();
    for name in ["skull.ply", "renamed.ply"] {
        fs::write(folder.path().join(name), mesh).unwrap();
    }
    let path = folder.path().join("spec.toml");
    fs::write(&path, spec).unwrap();
    let spec = SpecText::read(&path).and_then(|text| Spec::resolve(&text));
    spec.map(|spec| spec.manifest).map_err(|error| error.to_string())
}

fn edited(from: &str, to: &str) -> Result<Manifest, String> {
    assert!(SPEC.contains(from));
    resolve_with(SPEC.replacen(from, to, 1).as_bytes(), "mesh")
}

fn ids(manifest: &Manifest) -> HashSet<Digest> {
    manifest.cells.iter().map(|cell| cell.id).collect()
}

#[test]
fn identity_follows_parameters_and_contents_only() {
    let before = ids(&edited("", "").unwrap());
    assert_eq!(before.len(), 12);
    for (from, to, kept) in [
        ("\"sagittal\"", "\"renamed\"", 12),
        ("skull.ply", "renamed.ply", 12),
        ("time_limit = 60", "time_limit = 600", 12),
        ("cuts = 100", "rotations = 4", 12),
        ("[70, 75, 80]", "[80.0,70,85]", 8),
        ("cuts = 100", "cuts = 99", 0),
        ("time_limit = 60", "seed = 1", 0),
        ("mesh = \"skull.ply\"", "mesh = \"skull.ply\"\nunits = \"cm\"", 0),
        ("synthetic:normal", "synthetic:normal,seed=1", 0),
    ] {
        assert_eq!(ids(&edited(from, to).unwrap()).intersection(&before).count(), kept, "{to}");
    }
    assert!(ids(&resolve_with(SPEC.as_bytes(), "another mesh").unwrap()).is_disjoint(&before));
}

#[test]
fn any_setting_is_an_axis() {
    let axes = "[[variants]]\nname = \"a\"\n[[variants]]\nname = \"b\"\nrefine = \"none\"\n\
                [grid]\nsolver = [\"cbc\", \"branch-and-price\"]\ntime_limit = [1, 2]\nseed = [0, 1]";
    let manifest = edited("[grid]", axes).unwrap();
    assert_eq!(ids(&manifest).len(), 12 * 16);
    assert_eq!(
        manifest.describer()(manifest.cells.last().unwrap()),
        "sagittal, b, solver = branch-and-price, time_limit = 2, seed 1, sinus forbidden, ω = 2, 80%"
    );
}

#[test]
fn a_spec_saved_by_any_editor_means_the_same() {
    let clean = edited("", "").unwrap();
    let marked = format!("\u{feff}{}", SPEC.replace('\n', "\r\n\r\n"));
    let utf16: Vec<_> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let respelt = SPEC.replace("[grid]", "[ Grid ]").replace("time_limit", "\"Time limit\"");
    let respelt = respelt.replace("mesh =", "MESH =").replace("allowed", "Allowed");
    for bytes in [marked.as_bytes(), &utf16, respelt.as_bytes()] {
        assert_eq!(resolve_with(bytes, "mesh").unwrap(), clean);
    }
}

#[test]
fn mistakes_are_named_with_their_line_and_remedy() {
    for (from, to, place, remedy) in [
        ("omega", "omgea", "line 9", "`omega`"),
        ("cuts", "cutts", "line 14", "`cuts`"),
        ("[solver]", "[sovler]", "line 16", "`solver`"),
        ("mesh =", "landmark = \"a.csv\"\nmesh =", "line 6", "`landmarks`"),
        ("cuts", "seed", "line 14", "[solver]"),
        ("[70, 75, 80]", "[0.8]", "line 10", "did you mean 80?"),
        ("[70, 75, 80]", "[]", "line 10", "empty"),
        ("[70, 75, 80]", "[70, 70.0]", "line 10", "twice"),
        ("[70, 75, 80]", "[70, 72,5]", "line 10", "72.5"),
        ("[70, 75, 80]", "'70%'", "line 10", "expected a number"),
        ("= 100", "= 1.5", "line 14", "expected a whole number"),
        ("[[skulls]]", "[skulls]", "spec.toml", "[[skulls]]"),
        ("[1, 2]", "0", "line 9", "from 1"),
        ("\"forbidden\"", "\"forbiden\"", "line 11", "forbidden"),
        ("= 60", "= -1", "line 17", "time"),
        ("= 60", "= nan", "line 17", "finite"),
        ("= 60", "= 0,5", "line 17", "0.5"),
        ("= 100", "= [1, 2]", "line 14", "[grid]"),
        ("skull.ply", "absent.ply", "line 4", "relative to the spec"),
        (
            "[grid]",
            "[[skulls]]\nname = \"sagittal\"\nmesh = \"renamed.ply\"\n[grid]",
            "line 8",
            "taken",
        ),
        ("[grid]", "[[variants]]\nname = \"a\"\nomega = 1\n[grid]", "line 12", "variant"),
        ("[grid]", "[limits]\nwall_time = 5\n[grid]", "line 8", "60 seconds"),
        ("name", "format = 2\nnovelty = 1\nname", "spec.toml", "newer Calvaria"),
        ("ideal = \"synthetic:normal\"", "", "spec.toml", "no ideal"),
    ] {
        let error = edited(from, to).unwrap_err();
        assert!(error.contains(place) && error.contains(remedy), "{to}: {error}");
    }
}
