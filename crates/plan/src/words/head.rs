//! The whole head in words.

use calvaria_audit::HeadMeasures;
use calvaria_continuous::Limit;

use crate::{Grid, Outcome};

/// A step higher than this, in mm, gets a warning.
const HIGH_STEP: f64 = 5.0;
/// A place is on the rim, or on the midline, within these, in mm.
const NEAR_RIM: f64 = 6.0;
const NEAR_MIDLINE: f64 = 12.0;
/// It is at the front or back from this far along the head, in mm.
const ALONG: f64 = 25.0;

struct Measure {
    name: &'static str,
    of: fn(&HeadMeasures) -> f64,
    decimals: usize,
}

/// Those that the ideal has too.
const SHAPE: [Measure; 6] = [
    Measure { name: "Cephalic index", of: |head| head.cephalic_index, decimals: 1 },
    Measure { name: "Circumference (mm)", of: |head| head.circumference, decimals: 0 },
    Measure { name: "Volume (mL)", of: |head| head.volume / 1000.0, decimals: 0 },
    Measure { name: "Forehead angle (°)", of: |head| head.forehead_angle, decimals: 0 },
    Measure { name: "Asymmetry (mm)", of: |head| head.asymmetry, decimals: 2 },
    Measure { name: "Mean distance (mm)", of: |head| head.mean_distance, decimals: 2 },
];
const JOINS: [Measure; 2] = [
    Measure { name: "Largest step (mm)", of: |head| head.largest_step, decimals: 1 },
    Measure { name: "Fixed edge met (%)", of: |head| head.edge_met, decimals: 0 },
];

impl Outcome {
    /// The whole head before, after and in the ideal. It is empty without a plan, and
    /// for a record that is too old to hold one.
    pub fn head_table(&self) -> Grid {
        let Some(plan) = self.plan.as_ref().filter(|plan| plan.audit.head.is_some()) else {
            return Vec::new();
        };
        let row = |measure: &Measure, heads: [Option<HeadMeasures>; 3]| {
            let Measure { name, of, decimals } = *measure;
            let [before, after, ideal] = heads.map(|head| {
                head.map_or("-".to_owned(), |head| format!("{:.decimals$}", of(&head)))
            });
            vec![name.to_owned(), before, after, ideal]
        };
        let shape = SHAPE
            .iter()
            .map(|measure| row(measure, [plan.unmoved.head, plan.audit.head, plan.ideal]));
        let joins = JOINS.iter().map(|measure| row(measure, [None, plan.audit.head, None]));
        let headings = ["Whole head", "Before", "After", "Ideal"].map(str::to_owned);
        std::iter::once(headings.into()).chain(shape).chain(joins).collect()
    }

    /// Says where the plan leaves a high step, unless steps are limited: that limit then speaks.
    pub fn step_warning(&self) -> Option<String> {
        let is_high = |head: &HeadMeasures| head.largest_step > HIGH_STEP;
        let head = self.plan.as_ref()?.audit.head.filter(is_high)?;
        let remedy = match self.limits.get(Limit::Step) {
            Some(_) => return None,
            None if self.evidence.is_check() => "--max-step tests that",
            None if self.has_model() => "the continuous solver limits that",
            None => "--max-step limits that",
        };
        Some(format!(
            "warning: this plan leaves a step of {:.1} mm {}; {remedy}",
            (head.largest_step * 10.0).ceil() / 10.0,
            place(head.largest_step_at?)
        ))
    }
}

/// A point of the head frame, in words.
fn place([x, y, z]: [f64; 3]) -> String {
    let level = if z < NEAR_RIM { "at the rim" } else { "above the rim" };
    let side = match x {
        x if x.abs() < NEAR_MIDLINE => "near the midline",
        x if x < 0.0 => "on the left",
        _ => "on the right",
    };
    let end = match y {
        y if y > ALONG => ", at the front",
        y if y < -ALONG => ", at the back",
        _ => "",
    };
    format!("{level}, {side}{end}")
}
