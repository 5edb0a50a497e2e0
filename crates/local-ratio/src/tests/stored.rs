//! Stored formats, the experiment and the pictures.

use super::problem;
use crate::experiment::{TrialSpec, Trials, figures, run};
use crate::gallery::separately;
use crate::{Error, Problem, Settings, Shape, schedule};

#[test]
fn files_of_format_1_still_open() {
    let problem = Problem::from_json(include_str!("../../fixtures/problem.json")).unwrap();
    assert_eq!(problem.activities().map(<[_]>::len).collect::<Vec<_>>(), [2, 1, 1]);
    let record = Trials::from_json(include_str!("../../fixtures/record.json")).unwrap();
    assert!(record.to_markdown().contains("| intervals | 1 | 0.500 | 0.750 | 0.750 | 0.600 |"));
}

#[test]
fn the_experiment_keeps_its_guarantees_and_repeats() {
    let spec = TrialSpec::from_toml("format = 1\nkind = 'local-ratio'\ntrials = 2\nactivities = 8")
        .unwrap();
    let record = run(&spec).unwrap();
    for trial in record.families.iter().flat_map(|results| &results.trials) {
        assert!(trial.ratio <= trial.certified() + 1e-12);
        assert!(trial.certified() <= trial.achieved() && trial.achieved() <= 1.0 + 1e-12);
    }
    let again = Trials::from_json(&run(&spec).unwrap().to_json()).unwrap();
    assert_eq!(again, record);
    let figure = figures().into_iter().find(|figure| figure.name == "figure-3-3").unwrap();
    assert!(figure.svg.contains("overlap number 12"));
    assert_eq!(figure.svg.matches("<title>activity").count(), 13);
}

#[test]
fn a_bad_spec_is_refused() {
    for (text, cause) in [
        ("trails = 3", "line 1"),
        ("families = ['sqares']", "squares"),
        ("families = []", "empty"),
        ("trials = 0", "trials"),
        ("activities = 5000", "2000"),
        ("kind = 'skulls'", "kind"),
    ] {
        let message = TrialSpec::from_toml(text).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    let later = TrialSpec::from_toml("format = 2\nnew = 1");
    assert!(matches!(later, Err(Error::Format(2))));
    assert!(Trials::from_json(r#"{"format": 2}"#).unwrap_err().to_string().contains("upgrade"));
}

#[test]
fn a_picture_fills_the_chosen_and_keeps_text_as_text() {
    for shapes in [
        [Shape::Interval([0.0, 2.0]), Shape::Interval([1.0, 3.0]), Shape::Interval([1.0, 1.0])],
        [Shape::Disc([0.0, 0.0, 1.0]), Shape::square(0.0, 0.0, 1.0), Shape::square(0.0, 0.0, 0.0)],
        [Shape::Cells(vec![0, 1, 5]), Shape::Cells(vec![5]), Shape::Cells(vec![])],
    ] {
        let problem = problem(separately(shapes, 1.0));
        let chosen = schedule(&problem, &Settings::default()).unwrap().chosen;
        let svg = problem.to_svg(&chosen, "<b>&", "\u{1}</text>");
        assert_eq!((svg.matches("fill-opacity").count(), svg.matches("\"none\"").count()), (1, 1));
        assert!(svg.contains("&lt;b&gt;&amp;") && svg.contains(" &lt;/text&gt;"));
        assert!(svg.contains("too many: 1."));
    }
}
