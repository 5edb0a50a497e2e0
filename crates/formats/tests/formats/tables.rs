//! Tables of numbers, and TOML.

use calvaria_formats::{FileError, spreadsheet_text};
use serde::Deserialize;

use crate::{assert_refused, read_number_columns, read_toml, utf16, with_file};

fn curve(contents: impl AsRef<[u8]>) -> Result<Vec<Vec<f64>>, FileError> {
    with_file("curve.csv", contents, |path| read_number_columns(path, &["x", "y"]))
}

pub const CURVES: [&str; 12] = [
    "x,y\n1.5,-2.5\n1200,4\n",
    "1.5,-2.5\n1.2e3,+4",
    "1,5;-2,5\n1.200,0;4\n",
    "My curve\n\n1.5\t-2.5\n1,200.0\t4\n",
    "# x y\n1.5 -2.5\n1200 4\n",
    "Y , note, X\n-2.5,\"two\nlines\",1.5\n# checked\n4,,1200\n",
    "\"x\" \"y\"\n\"1\" 1.5 -2.5\n\"7\" 1200 4\n",
    "\"x\",\"y\"\n\"1\",1.5,-2.5\n\"2\",1200,4\n",
    "x\ty\n1\t1.5\t-2.5\n2\t1200\t4\n",
    "####\nx,y\n1.5,-2.5\n#7,8\n# N/A here!\n1200,4\n",
    "x (cm),y (cm)\n0.15,-0.25\n120,0.4\n",
    "x;y\ncm;cm\n0,15;-0,25\n120;0,4\n",
];

#[test]
fn a_curve_is_the_same_however_it_is_saved() {
    for contents in CURVES {
        assert_eq!(curve(contents).unwrap(), [[1.5, -2.5], [1200.0, 4.0]], "{contents:?}");
    }
}

#[test]
fn no_row_of_a_curve_is_dropped_or_guessed() {
    assert_refused(curve("x,y\n"), "no rows of numbers");
    assert_refused(curve("1,oops\n2,3\n4,5\n"), "line 1");
    assert_refused(curve("x,y\n1,2\n3\n4,5\n"), "line 3: column 2 holds nothing");
    for error in ["#N/A", "#DIV/0!", "#NAME?", "#NV", "#¡VALOR!", "#ЗНАЧ!", "#####"] {
        let words = format!("line 3: column 1 holds `{error}`");
        assert_refused(curve(format!("x,y\n1,2\n{error},3\n4,5\n")), &words);
        assert_refused(curve(format!("{error};3\n1;2\n4;5\n")), "line 1");
    }
    assert_refused(curve(b"x (\xb5m),y (\xb5m)\n1,2\n"), "legacy code page");
    assert_refused(curve("x,y\n1,2\n#N/A,#N/A\n4,5\n"), "line 3");
    assert_refused(curve("x,y\n1,5,2\n2,5,4\n"), "3 cells, not 2");
    assert_refused(curve("1,5,2,5\n3,5,4,5\n"), "4 cells, not 2");
    assert_refused(curve("x,y\n\"1,200\",2\n"), "`1,200` has a comma, so it is ambiguous");
}

#[derive(Debug, Deserialize, PartialEq)]
#[serde(deny_unknown_fields)]
struct Spec {
    name: String,
    solver: Solver,
}

#[derive(Debug, Deserialize, PartialEq)]
#[serde(deny_unknown_fields)]
struct Solver {
    time_limit: f64,
    method: Method,
}

#[derive(Debug, Deserialize, PartialEq)]
#[serde(rename_all = "kebab-case")]
enum Method {
    Cbc,
    BranchAndPrice,
}

pub const SPEC: &str = "name = \"crâne\"\n\n[solver]\ntime_limit = 0.5\nmethod = \"cbc\"\n";

fn spec(contents: impl AsRef<[u8]>) -> Result<Spec, FileError> {
    with_file("spec.toml", contents, read_toml)
}

#[test]
fn a_spec_is_the_same_in_utf_8_and_utf_16() {
    let expected =
        Spec { name: "crâne".into(), solver: Solver { time_limit: 0.5, method: Method::Cbc } };
    let notepad = format!("\u{feff}{}", SPEC.replace('\n', "\r\n"));
    assert_eq!(spec(&notepad).unwrap(), expected);
    assert_eq!(spec(utf16(&notepad, u16::to_le_bytes)).unwrap(), expected);
    let latin: Vec<u8> = SPEC.chars().map(|character| character as u8).collect();
    assert_refused(spec(latin), "line 1: the text is in a legacy code page");
}

#[test]
fn a_mistake_in_a_spec_gets_its_line_and_remedy() {
    for (from, to, words) in [
        ("time_limit", "timelimt", "line 4: unknown key `timelimt`; did you mean `time_limit`?"),
        ("[solver]", "[Solver]", "line 3: unknown key `Solver`; did you mean `solver`?"),
        (
            "method",
            "zzz",
            "line 5: unknown key `zzz`; remove or rename it. The keys here are time_limit, method",
        ),
        ("cbc", "branch and price", "did you mean `branch-and-price`?"),
        ("0.5", "0,5", "write a decimal with a point"),
        ("0.5", "\"soon\"", "line 4: invalid type"),
        ("\"cbc\"", "cbc", "put text in double quotes"),
        ("\"cbc\"", "“cbc”", "straight quotes"),
        ("crâne", "C:\\scans", "single quotes"),
        ("name", "My study\nname", "begin a title or comment with #"),
        ("name = \"crâne\"", "", "missing field `name`"),
    ] {
        assert_refused(spec(SPEC.replace(from, to)), words);
    }
}

#[test]
fn text_that_looks_like_a_formula_is_marked_as_text() {
    for text in ["=1+1", "+a", "-a", "@a", " =a", "\ta"] {
        assert_eq!(spreadsheet_text(text), format!("'{text}"));
    }
    assert_eq!(spreadsheet_text("a = b"), "a = b");
}
