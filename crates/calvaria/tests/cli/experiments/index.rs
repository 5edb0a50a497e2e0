//! What a new reader meets in an experiment's index.

use std::collections::BTreeSet;

use super::lab::{Lab, SPEC, edit_json, ends_with};

/// The texts that stand between each `start` and the next `end`.
fn between<'a>(text: &'a str, start: &str, end: &str) -> Vec<&'a str> {
    text.split(start).skip(1).map(|rest| rest.split(end).next().unwrap()).collect()
}

/// Two variants with the same plans, at 40% and 50%.
fn twins() -> Lab {
    let grid =
        "[40, 50]\n[[variants]]\nname = \"a\"\n[[variants]]\nname = \"b\"\nomega = 1\nseed = 7";
    let lab = Lab::new(&SPEC.replace("[40, 50, 60]", grid));
    ends_with(0, &mut lab.run());
    lab
}

fn edit(lab: &Lab, variant: &str, coverage: &str, change: impl FnOnce(&mut serde_json::Value)) {
    let rows = lab.results();
    let row = rows.iter().find(|row| row["variant"] == variant && row["coverage"] == coverage);
    let record = lab.out.join(format!("records/{}.json", row.unwrap()["cell"]));
    edit_json(&record, |record| change(&mut record["summary"]));
}

#[test]
fn the_answer_follows_the_records() {
    let lab = twins();
    let answer = || ends_with(0, &mut lab.ask("report"));
    assert!(answer().contains("the variants come equally close"));

    for (variant, coverage, distance) in
        [("a", "40", 1.0), ("a", "50", 4.0), ("b", "40", 1.5), ("b", "50", 2.0)]
    {
        edit(&lab, variant, coverage, |summary| {
            summary["audit"]["refined"]["head"]["mean_distance"] = distance.into();
        });
    }
    let said = answer();
    assert!(said.contains("“b” comes closest: the head ends 1.75 mm"), "{said}");
    assert!(said.contains("“a”, at 2.50 mm. Another variant is closer in 1 of the 2"), "{said}");

    // A variant gains nothing by having no plan in the hard case.
    let without_plan = |summary: &mut serde_json::Value| {
        summary["status"] = "unknown".into();
        for key in ["audit", "objective", "refined", "gap"] {
            summary[key].take();
        }
    };
    edit(&lab, "a", "50", without_plan);
    let said = answer();
    assert!(said.contains("1 of 2 cases") && said.contains("“b”, at 1.50 mm"), "{said}");
    edit(&lab, "a", "40", without_plan);
    assert!(answer().contains("Only “b” has a plan."));
    edit(&lab, "b", "40", without_plan);
    edit(&lab, "b", "50", without_plan);
    assert!(answer().starts_with("Of 4 cells, all have no plan, though one may exist."));
}

#[test]
fn a_broken_limit_is_said_wherever_the_plan_stands() {
    let lab = Lab::new(&SPEC.replace("[40, 50, 60]", "[40, 50]").replace("\"none\"", "\"plans\""));
    ends_with(0, &mut lab.run());
    for (asked, coverage, overlap) in [("40", 40.0, 1), ("50", 49.99, 2)] {
        edit(&lab, "", asked, |summary| {
            summary["refined"]["coverage"] = coverage.into();
            summary["refined"]["max_overlap"] = overlap.into();
        });
    }
    let said = ends_with(0, &mut lab.ask("report"));
    assert!(said.contains("1 of the 2 refined plans breaks its limits"), "{said}");
    let broken = "sampled coverage 49.9%, 2 pieces overlap";
    assert_eq!(Vec::from_iter(lab.results().iter().map(|row| &row["broken_limits"])), ["", broken]);
    let table = lab.read("tables/s-allowed.md");
    assert!(table.contains("| kept |") && table.contains("| broken: coverage, ω |"));
    assert_eq!(between(&lab.read("index.html"), "it breaks its limits: ", "<"), [broken]);
    for figure in ["overview", "s-allowed-objective"] {
        assert!(lab.read(&format!("figures/{figure}.svg")).contains("that breaks its limits"));
    }
}

#[test]
fn the_answer_and_one_figure_come_before_the_contents() {
    let lab = twins();
    let index = lab.read("index.html");
    let (opening, rest) = index.split_once("<nav").unwrap();
    assert!(opening.contains("equally close") && !opening.contains("<table"));
    assert_eq!(opening.matches("<figure").count(), 1);
    let (contents, sections) = rest.split_once("</nav>").unwrap();
    assert_eq!(between(contents, "href=\"#", "\""), between(sections, "<h2 id=\"", "\""));
    assert!(contents.contains("href=\"results.csv\""));
    for attribute in ["href=\"", "src=\"", "srcset=\""] {
        for path in between(&index, attribute, "\"").iter().filter(|path| !path.starts_with('#')) {
            assert!(lab.out.join(path).is_file(), "{path}");
        }
    }
    let titles = between(&index, "alt=\"", "\"");
    assert_eq!(BTreeSet::from_iter(&titles).len(), titles.len(), "{titles:?}");

    for (word, term) in [
        ("cells", "Cell"),
        ("ω", "ω"),
        ("IP", "IP"),
        ("Widest gap", "Widest gap"),
        ("Optimality gap", "Optimality gap"),
    ] {
        let explained = index.find(&format!(">{term}</dt>")).unwrap() + 1;
        let to_its_meaning = &index[index.find(word).unwrap()..explained];
        assert!(!to_its_meaning.contains("<h2") && !to_its_meaning.contains("</dl>"), "{term}");
    }
}
