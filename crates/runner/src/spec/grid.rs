//! Fans a spec's sections, variants and grid out into the settings of each cell.

use std::collections::HashSet;
use std::ops::Range;

use calvaria_formats::nearest;
use calvaria_planner::{CommandLine, SolverMethod};
use serde_json::{Value, json};
use toml::Spanned;

use super::SpecText;
use super::program::Program;
use super::written::{Section, Written};
use crate::settings::{Defaults, Key};
use crate::{CellSettings, RunError};

pub(super) const MOST_CELLS: usize = 100_000;
/// The axes that every table and figure has a place for, slowest first. The others label variants.
const USUAL_AXES: [&str; 4] = ["seed", "sinus", "omega", "coverage"];

/// One point of the grid, for any skull and ideal.
pub(super) struct Point {
    pub variant: String,
    pub settings: CellSettings,
    pub program: Option<Program>,
}

#[derive(Clone)]
struct Choice {
    key: Key,
    value: Value,
    span: Range<usize>,
}

#[derive(Clone, Default)]
struct Combination {
    labels: Vec<String>,
    choices: Vec<Choice>,
    program: Option<Program>,
}

pub(super) fn expand(
    text: &SpecText,
    written: &Written,
    defaults: Defaults,
) -> Result<Vec<Point>, RunError> {
    let mut base = Vec::new();
    let groups =
        [("model", &written.model), ("solver", &written.solver), ("refine", &written.refine)];
    for (group, section) in groups {
        for (name, value) in section {
            base.push(choice(text, key_in(text, group, name)?, name.span(), value)?);
        }
    }
    let mut combinations = variants(text, &written.variants)?;
    for axis in axes(text, &written.grid)? {
        let Choice { key, span, .. } = &axis[0];
        if combinations.iter().flat_map(|c| &c.choices).any(|choice| choice.key == *key) {
            let cause = format!("`{}` is set by a variant too; keep one of the two", key.name());
            return Err(text.error_at(span, cause));
        }
        if combinations.len() * axis.len() > MOST_CELLS {
            return Err(too_many_cells(text));
        }
        let labelled = axis.len() > 1 && !USUAL_AXES.contains(&key.name());
        let extend = |combination: &Combination, choice: &Choice| {
            let mut longer = combination.clone();
            let value = choice.value.as_str().map_or_else(|| choice.value.to_string(), Into::into);
            longer.labels.extend(labelled.then(|| format!("{} = {value}", key.name())));
            longer.choices.push(choice.clone());
            longer
        };
        combinations =
            combinations.iter().flat_map(|c| axis.iter().map(|choice| extend(c, choice))).collect();
    }
    let point = |combination: Combination| {
        let settings = resolve(text, defaults, &[&base[..], &combination.choices].concat())?;
        Ok(Point { variant: combination.labels.join(", "), settings, program: combination.program })
    };
    combinations.into_iter().map(point).collect()
}

pub(super) fn too_many_cells(text: &SpecText) -> RunError {
    text.error(format!("the spec has more than {MOST_CELLS} cells; split it"))
}

fn variants(text: &SpecText, written: &[Spanned<Section>]) -> Result<Vec<Combination>, RunError> {
    let mut variants: Vec<Combination> = Vec::new();
    for section in written {
        let mut variant = Combination::default();
        for (name, value) in section.get_ref() {
            match (name.get_ref().as_str(), value.as_str()) {
                ("name", label) => variant.labels.extend(label.map(str::to_owned)),
                ("command" | "files", _) => {}
                _ => {
                    variant.choices.push(choice(text, key_named(text, name)?, name.span(), value)?)
                }
            }
        }
        variant.add_program(text, section.get_ref())?;
        if variant.labels.is_empty() || variants.iter().any(|v| v.labels == variant.labels) {
            return Err(text.error_at(&section.span(), "give each variant a `name` of its own"));
        }
        variants.push(variant);
    }
    Ok(if variants.is_empty() { vec![Combination::default()] } else { variants })
}

impl Combination {
    /// Takes a variant's `command` and `files`. They imply the solver `external`.
    fn add_program(&mut self, text: &SpecText, section: &Section) -> Result<(), RunError> {
        let strings = |name: &Spanned<String>, value: &toml::Value| {
            let items = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
            let strings: Option<Vec<_>> =
                items.iter().map(|item| item.as_str().map(str::to_owned)).collect();
            let cause = format!("`{name}` takes text, or a list of texts");
            strings.ok_or_else(|| text.error_at(&name.span(), cause))
        };
        let files = section.get_key_value("files");
        let Some((name, command)) = section.get_key_value("command") else {
            let alone = "`files` are for a `command`; give the variant one";
            return files.map_or(Ok(()), |(name, _)| Err(text.error_at(&name.span(), alone)));
        };
        let span = name.span();
        let words = match command.as_str().map(str::parse::<CommandLine>) {
            Some(line) => line.map_err(|error| text.error_at(&span, error))?.words().to_vec(),
            None => strings(name, command)?,
        };
        let files = files.map(|(name, files)| strings(name, files)).transpose()?;
        let program = Program::new(words, &files.unwrap_or_default(), text.folder())
            .map_err(|cause| text.error_at(&span, cause))?;
        let key = |field| Key { group: "solver", field };
        let choice = |field, value| Choice { key: key(field), value, span: span.clone() };
        self.choices.insert(0, choice("method", json!(SolverMethod::External)));
        self.choices.push(choice("command", json!(program.command)));
        self.program = Some(program);
        Ok(())
    }
}

/// The axes from slowest to fastest, none of them empty.
fn axes(text: &SpecText, grid: &Section) -> Result<Vec<Vec<Choice>>, RunError> {
    let mut axes = Vec::new();
    for (name, values) in grid {
        let key = key_named(text, name)?;
        if key.name() == "coverage"
            && values.is_array()
            && has_decimal_comma(&text.as_str()[name.span().start..])
        {
            let cause = "a comma here could be a decimal sign or part the list; \
                         write 72.5 for one coverage, or 72, 5 for two";
            return Err(text.error_at(&name.span(), cause));
        }
        let (mut axis, mut seen) = (Vec::new(), HashSet::new());
        for value in values.as_array().map_or(std::slice::from_ref(values), Vec::as_slice) {
            let choice = choice(text, key, name.span(), value)?;
            let meaning = CellSettings::with(Defaults::OfThesis, [(&key, &choice.value)]).ok();
            if !seen.insert(json!(meaning).to_string()) {
                return Err(text.error_at(&name.span(), format!("`{name}` lists {value} twice")));
            }
            axis.push(choice);
        }
        if axis.is_empty() {
            let cause = format!("`{name}` is empty; give it a value or remove it");
            return Err(text.error_at(&name.span(), cause));
        }
        axes.push(axis);
    }
    axes.sort_by_key(|axis| {
        (USUAL_AXES.iter().position(|name| *name == axis[0].key.name()), axis[0].span.start)
    });
    Ok(axes)
}

fn key_named(text: &SpecText, name: &Spanned<String>) -> Result<Key, RunError> {
    let keys = Key::all();
    let key = keys.iter().find(|key| key.name() == name.get_ref());
    key.copied().ok_or_else(|| unknown(text, name, &keys.iter().map(Key::name).collect::<Vec<_>>()))
}

fn key_in(text: &SpecText, group: &str, name: &Spanned<String>) -> Result<Key, RunError> {
    let (inside, outside): (Vec<_>, Vec<_>) =
        Key::all().into_iter().partition(|k| k.group == group);
    let is_meant = |key: &&Key| [key.field, key.name()].contains(&name.get_ref().as_str());
    if let Some(key) = inside.iter().find(is_meant) {
        return Ok(*key);
    }
    Err(match outside.iter().find(is_meant) {
        Some(key) => {
            let home = if key.group == "limits" { "grid" } else { key.group };
            text.error_at(&name.span(), format!("`{name}` belongs under [{home}], not [{group}]"))
        }
        None => unknown(text, name, &inside.iter().map(|key| key.field).collect::<Vec<_>>()),
    })
}

fn unknown(text: &SpecText, name: &Spanned<String>, known: &[&str]) -> RunError {
    let remedy = match nearest(name.get_ref(), known) {
        Some(key) => format!("did you mean `{key}`?"),
        None => format!("the keys here are {}", known.join(", ")),
    };
    text.error_at(&name.span(), format!("unknown key `{name}`; {remedy}"))
}

/// Checks the value's type on its own, while its line is known.
fn choice(
    text: &SpecText,
    key: Key,
    span: Range<usize>,
    written: &toml::Value,
) -> Result<Choice, RunError> {
    let fail = |cause: &str| text.error_at(&span, format!("{} = {written}: {cause}", key.name()));
    let value = match written {
        _ if key.name() == "command" => {
            return Err(fail("name a command in one of the [[variants]], beside its `files`"));
        }
        toml::Value::Float(number) if !number.is_finite() => {
            return Err(fail("give a finite number"));
        }
        toml::Value::Array(_) => return Err(fail("give one value here; lists go under [grid]")),
        toml::Value::String(word) => json!(word.trim().to_lowercase()),
        other => json!(other),
    };
    CellSettings::with(Defaults::OfThesis, [(&key, &value)])
        .map_err(|error| fail(&in_plain_words(&error)))?;
    Ok(Choice { key, value, span })
}

fn in_plain_words(error: &serde_json::Error) -> String {
    let text = error.to_string().replace("expected f64", "expected a number");
    let text = text.replace("usize", "whole number").replace("u64", "whole number");
    text.replace("expected whole", "expected a whole")
}

/// `[72,5]` is valid TOML for 72 and 5, but hardly what was meant.
fn has_decimal_comma(list: &str) -> bool {
    let list = list.split([']', '#']).next().unwrap_or(list);
    let digits = |text: &str| text.chars().take_while(char::is_ascii_digit).count();
    list.split(',').skip(1).any(|item| digits(item) == 1)
}

fn resolve(
    text: &SpecText,
    defaults: Defaults,
    choices: &[Choice],
) -> Result<CellSettings, RunError> {
    let check = |choices: &[Choice]| {
        let settings =
            CellSettings::with(defaults, choices.iter().map(|choice| (&choice.key, &choice.value)));
        let settings = settings.map_err(|error| error.to_string())?;
        settings.validate().map(|()| settings).map_err(|error| error.to_string())
    };
    check(choices).map_err(|cause| {
        // The line to blame is the first at which this error appears.
        let blamed = (0..choices.len()).find(|&i| check(&choices[..=i]).as_ref() == Err(&cause));
        blamed.map_or_else(|| text.error(&cause), |i| text.error_at(&choices[i].span, &cause))
    })
}
