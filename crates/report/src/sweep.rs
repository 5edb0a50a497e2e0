//! Synthetic skulls of one condition at several severities.

use std::hash::Hash;

use crate::rows::{Row, groups};

pub(crate) fn condition(row: &Row) -> Option<String> {
    Some(row.skull.input.mesh.synthetic()?.condition.to_string())
}

pub(crate) fn given_severity(row: &Row) -> Option<f64> {
    Some(row.skull.input.mesh.synthetic()?.severity)
}

/// The rows of one condition: each individual's, from mild to severe.
pub(crate) fn courses<'a>(rows: &[&'a Row<'a>], name: &str) -> Vec<Vec<&'a Row<'a>>> {
    let mut rows = rows.to_vec();
    rows.retain(|row| condition(row).is_some_and(|own| own == name));
    rows.sort_by(|a, b| {
        given_severity(a).unwrap_or(0.0).total_cmp(&given_severity(b).unwrap_or(0.0))
    });
    groups(&rows, individual)
}

/// Equal for synthetic skulls that are one head before it is deformed.
fn individual(row: &Row) -> Option<impl Eq + Hash + use<>> {
    let skull = row.skull.input.mesh.synthetic()?;
    Some((skull.seed, skull.age.map(f64::to_bits), skull.sex))
}

/// Whether some condition occurs at two severities.
pub(crate) fn is_sweep(rows: &[&Row]) -> bool {
    let differs =
        |rows: &Vec<&Row>| rows.iter().any(|r| given_severity(r) != given_severity(rows[0]));
    groups(rows, condition).iter().any(differs)
}

pub(crate) fn conditions(rows: &[&Row]) -> Vec<String> {
    groups(rows, condition).iter().filter_map(|rows| condition(rows[0])).collect()
}

/// For each time that a skull is made more severe under the same settings, whether a value rises.
pub(crate) fn rises(rows: &[&Row], value: fn(&Row) -> Option<f64>) -> Vec<bool> {
    let mut rises = Vec::new();
    for alike in groups(rows, |row| (&row.run, row.limits_in_words())) {
        for mut course in conditions(&alike).iter().flat_map(|name| courses(&alike, name)) {
            // Every condition starts from the same normal skull.
            let is_start = |row: &&Row| {
                given_severity(row) == Some(0.0) && individual(row) == individual(course[0])
            };
            if let Some(normal) = alike.iter().copied().find(is_start) {
                course.insert(0, normal);
            }
            let steps =
                course.windows(2).filter(|pair| given_severity(pair[0]) < given_severity(pair[1]));
            rises.extend(steps.filter_map(|pair| Some(value(pair[1])? > value(pair[0])?)));
        }
    }
    rises
}
