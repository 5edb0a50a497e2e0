//! `calvaria library`, and a library as an ideal and as a measure.

use std::fs;
use std::path::Path;
use std::process::Command;

use calvaria_anatomy::Synthetic;
use calvaria_formats::write_atomically;
use calvaria_geometry::Mesh;
use serde_json::{Value, json};

use crate::calvaria;
use crate::experiments::lab::{Lab, ends_with};
use crate::plan::read_plan;

/// Of `synthetic:normal,seed=1` to `10`.
pub const STORED: &str = include_str!("library-1.json");
const TINY: &str = "--skull synthetic:metopic --cuts 1 --rotations 1 --sites 24 --coverage 40";

struct Desk(tempfile::TempDir);

impl Desk {
    /// A folder that holds `normal.json`.
    fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        desk.write("normal.json", STORED);
        desk
    }

    fn path(&self) -> &Path {
        self.0.path()
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        write_atomically(&self.path().join(name), contents).unwrap();
    }

    fn command(&self, line: &str) -> Command {
        let mut command = calvaria();
        command.current_dir(self.path()).args(line.split_whitespace());
        command
    }

    #[track_caller]
    fn says(&self, code: i32, line: &str, phrases: &[&str]) -> String {
        let said = ends_with(code, &mut self.command(line));
        phrases.iter().for_each(|phrase| assert!(said.contains(phrase), "{phrase}: {said}"));
        said
    }

    fn inspect(&self, flags: &str) -> Value {
        let output = self.command(&format!("inspect --json {flags}")).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        serde_json::from_slice(&output.stdout).unwrap()
    }

    /// As OBJ in centimetres, which the file does not state.
    fn save(&self, name: &str, mesh: &Mesh) {
        let points = mesh.vertices().iter().map(|point| point / 10.0);
        let points = points.map(|point| format!("v {} {} {}\n", point.x, point.y, point.z));
        let faces = mesh.triangles().iter().map(|corners| corners.map(|corner| corner + 1));
        let faces = faces.map(|[a, b, c]| format!("f {a} {b} {c}\n"));
        self.write(name, points.chain(faces).collect::<String>());
    }
}

fn skull(name: &str) -> Mesh {
    name.parse::<Synthetic>().unwrap().mesh()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value}"))
}

#[test]
fn every_head_that_is_not_simply_used_is_named_with_its_fate() {
    let desk = Desk::new();
    for seed in 1..=10 {
        desk.save(&format!("in/Doe{seed}.obj"), &skull(&format!("normal,seed={seed}")));
    }
    desk.save("in/long.obj", &skull("sagittal"));
    desk.save("in/twin.OBJ", &skull("normal,seed=2"));
    desk.write("in/torn.ply", "ply\n");
    desk.write("in/notes.txt", "no head");
    let whole = skull("normal,seed=11");
    let holed = whole.subset(|face| whole.face_centre(face).coords.xy().norm() > 10.0);
    desk.save("in/holed.obj", &holed);
    let said = desk.says(
        0,
        "library in --units cm --out made.json",
        &[
            "heads: 0 of 14",
            "left out, unreadable: in/torn.ply",
            "left out, a copy: in/twin.OBJ",
            "left out, far from the rest: in/long.obj",
            "kept, doubtful: in/holed.obj",
            "11 of 14 used",
        ],
    );
    assert!(!said.contains("Doe1"), "{said}");
    let text = fs::read_to_string(desk.path().join("made.json")).unwrap();
    assert!(text.contains("\"format\":1") && !text.contains("Doe") && !text.contains("obj"));
    assert_eq!(desk.inspect("synthetic:normal --library made.json")["shape_rank"]["heads"], 11);
}

#[test]
fn landmarks_go_by_their_stem_and_a_few_heads_give_a_mean_alone() {
    let desk = Desk::new();
    desk.save("a.b.obj", &skull("normal"));
    // In the mesh's centimetres, 2 cm up the wall and a little inside it.
    desk.write("a.b.CSV", "name,x,y,z\nnasion,0,6.8,2\nlpa,-5.8,0,2\nrpa,5.8,0,2\n");
    desk.write("a.csv", "of another head");
    desk.save("c.obj", &skull("normal,seed=1"));
    desk.write("c.csv", "name,x,y,z\nnasion,0,6.8,2\nlpa,-5.8,0,2\nrpa,5.8,0,2\n");
    desk.says(
        0,
        "library a.b.CSV a.b.obj c.obj --units cm --base-offset 0 --out a.b.json",
        &["2 of 2 used; 2 with a landmark file", "too few heads"],
    );
    let height = |flags| number(&desk.inspect(flags)["vault"]["height"]);
    assert!((height("synthetic:normal") - height("a.b.json") - 20.0).abs() < 2.0);
    let scored = desk.inspect("synthetic:normal --library a.b.json --picture a.png");
    assert!(scored["shape_score"].is_null() && desk.path().join("a.png").exists());
    assert!(scored["notices"].to_string().contains("too few heads"));
    let plan = format!("plan {TINY} --ideal a.b.json --out plan");
    desk.says(2, &format!("{plan} --ideal-shape nearest"), &["a.b.json", "at least 10 heads"]);
}

#[test]
fn mistakes_are_refused_and_cost_no_file() {
    let desk = Desk::new();
    let edited = |key: &str, value: Value| {
        let mut library: Value = serde_json::from_str(STORED).unwrap();
        *library.pointer_mut(key).unwrap() = value;
        library.to_string()
    };
    desk.write("scan.ply", "precious");
    desk.write("cut.json", &STORED[..5000]);
    desk.write("newer.json", edited("/format", json!(2)));
    desk.write("short.json", edited("/variation/modes/0/pattern", json!([1.0])));
    desk.write("flat.json", edited("/variation/rest", json!(0)));
    let plan = "plan --out plan --skull synthetic:metopic --ideal";
    for (line, phrase) in [
        ("library synthetic:normal --out scan.ply", "scan.ply: it is there already"),
        ("library scan.ply --out new.json", "no head could be used"),
        ("library synthetic:normal --out normal.json", "normal.json: it is there already"),
        ("library synthetic:normal --base-offset 9 --out new.json", "no mesh has any"),
        ("inspect synthetic:normal --library scan.ply", "scan.ply: it is not a library"),
        ("inspect synthetic:normal --library gone.json", "gone.json: there is no such file"),
        (&format!("{plan} cut.json"), "cut.json: this library is damaged"),
        (&format!("{plan} short.json"), "short.json: this library is damaged"),
        (&format!("{plan} flat.json"), "flat.json: this library is damaged"),
        (&format!("{plan} newer.json"), "install a newer Calvaria"),
        (&format!("{plan} normal.json --ideal-axes LPS"), "leave out its axes"),
        (&format!("{plan} synthetic:normal --ideal-shape nearest"), "only a library"),
        ("plan --out plan --skull normal.json --ideal synthetic:normal", "is no skull"),
    ] {
        desk.says(2, line, &[phrase]);
    }
    let read = |name| fs::read_to_string(desk.path().join(name)).unwrap();
    assert!(read("scan.ply") == "precious" && read("normal.json") == STORED);
}

#[test]
fn a_plan_has_the_score_before_and_after_and_is_checked_on_the_same_shape() {
    let desk = Desk::new();
    let inspected = desk.inspect("synthetic:metopic --library normal.json");
    assert_eq!(inspected["shape_rank"]["percentile"], 100.0);
    let plan = |shape: &str| {
        let line = format!(
            "plan --skull synthetic:metopic --ideal normal.json --ideal-shape {shape} --out {shape} \
             --solver continuous --operate front --scale volume --coverage 70 --starts 2"
        );
        desk.says(0, &line, &["Shape score", "after", "no diagnosis"]);
        read_plan(&desk.path().join(shape))
    };
    let [mean, nearest] = ["mean", "nearest"].map(plan);
    let score = &nearest["shape_score"];
    assert_eq!(score["before"], inspected["shape_score"]);
    assert!(number(&score["after"]) < number(&score["before"]), "{score}");
    let distance = |plan: &Value| number(&plan["audit"]["unmoved"]["head"]["mean_distance"]);
    assert!(distance(&nearest) < distance(&mean));

    desk.says(0, "check nearest --out checked", &[]);
    let checked = read_plan(&desk.path().join("checked"));
    assert_eq!(distance(&checked), distance(&nearest));
    assert!((number(&checked["shape_score"]["after"]) - number(&score["after"])).abs() < 1e-3);
}

#[test]
fn the_other_commands_take_a_library_too() {
    let desk = Desk::new();
    let wide: Vec<u8> =
        format!("\u{feff}{STORED}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    desk.write("wide.library", wide);
    desk.says(0, "bandeau --skull synthetic:metopic --ideal wide.library", &["library"]);
    let export =
        format!("export {TINY} --ideal normal.json --ideal-shape nearest-fixed --out a.mps");
    desk.says(0, &export, &["Wrote a.mps"]);
}

#[test]
fn a_cell_is_known_by_its_librarys_contents_and_shape() {
    let spec = |ideal: &str| {
        format!(
            "ideal = {ideal}\n\
             skulls = ['synthetic:metopic,severity=0.5', 'synthetic:metopic']\n\
             grid = {{ coverage = 40, cuts = 1, rotations = 1, sites = 24 }}\n\
             report = {{ pictures = 'none', skulls = ['metopic'] }}"
        )
    };
    let lab = Lab::new(&spec("'a.json'"));
    fs::write(lab.path("a.json"), STORED).unwrap();
    fs::write(lab.path("renamed.json"), STORED).unwrap();
    fs::write(lab.path("other.json"), STORED.replacen("\"volume\":7", "\"volume\":8", 1)).unwrap();
    ends_with(0, &mut lab.run());
    assert!(lab.read("results.csv").contains("shape_score_before,shape_score_after"));
    assert!(lab.read("figures/shape-score.svg").contains("Shape score"));
    for (ideal, to_run) in [
        ("{ mesh = 'renamed.json', shape = 'mean' }", 0),
        ("{ mesh = 'a.json', shape = 'nearest' }", 2),
        ("'other.json'", 2),
    ] {
        lab.write_spec(&spec(ideal));
        let said = ends_with(0, lab.run().arg("--dry-run"));
        assert!(said.contains(&format!("2 cells, {to_run} to run")), "{ideal}: {said}");
    }
}

#[test]
fn a_head_and_a_library_are_cut_at_one_base_offset() {
    let root = tempfile::tempdir().unwrap();
    for seed in 0..3 {
        let skull = format!("normal,seed={seed}").parse::<calvaria_anatomy::Synthetic>().unwrap();
        let mesh = skull.mesh();
        let rim = mesh.boundaries().remove(0).points;
        let furthest = |along: fn(&calvaria_geometry::Point) -> f64| {
            let point = rim.iter().max_by(|a, b| along(a).total_cmp(&along(b))).unwrap();
            format!("{},{},{}", point.x, point.y, point.z)
        };
        let [nasion, left, right] = [furthest(|p| p.y), furthest(|p| -p.x), furthest(|p| p.x)];
        let landmarks =
            format!("name,x,y,z\nnasion,{nasion}\nleft tragus,{left}\nright tragus,{right}\n");
        std::fs::write(root.path().join(format!("{seed}.csv")), landmarks).unwrap();
        let path = root.path().join(format!("{seed}.ply"));
        calvaria_formats::write_mesh(&path, &mesh, calvaria_formats::Axes::RAS).unwrap();
    }
    let run =
        |exit, line: &str| ends_with(exit, calvaria().current_dir(&root).args(line.split(' ')));
    run(0, "library 1.ply 2.ply --base-offset 10 --out library.json");
    let inspect = "inspect 0.ply --landmarks 0.csv --library library.json";
    assert_eq!(run(0, inspect), run(0, &format!("{inspect} --base-offset 10")));
    let plan = "plan --skull 0.ply --skull-landmarks 0.csv --ideal library.json --out plan";
    for line in [inspect, plan] {
        assert!(run(2, &format!("{line} --base-offset 22")).contains("same base offset"));
    }
}
