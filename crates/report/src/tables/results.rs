//! `results.csv` and `results.parquet`: a row for each cell.

use calvaria_planner::{Audit, HeadMeasures, Plan};
use calvaria_runner::Stage;
use serde_json::Value;

use super::frame::Frame;
use crate::rows::Row;

type Measure = (&'static str, fn(Audit) -> Option<f64>);

const AUDIT: [Measure; 15] = [
    ("true_coverage", |audit| Some(audit.coverage)),
    ("overlap_area", |audit| Some(audit.overlap_area)),
    ("sinus_area", |audit| Some(audit.sinus_area)),
    ("overhang_area", |audit| Some(audit.overhang_area)),
    ("unused_area", |audit| Some(audit.unused_area)),
    ("cuts_made", |audit| Some(audit.cuts? as f64)),
    ("trims", |audit| Some(audit.trims? as f64)),
    ("cut_length", |audit| Some(audit.cut_length)),
    ("volume", |audit| Some(audit.volume)),
    ("mean_distance", |audit| Some(audit.mean_distance)),
    ("max_distance", |audit| Some(audit.max_distance)),
    ("cephalic_index", |audit| Some(audit.cephalic_index)),
    ("deformity_removed", |audit| audit.deformity_removed),
    ("widest_gap", |audit| audit.widest_gap),
    ("mean_travel", |audit| audit.mean_travel),
];

/// These have a column only where some plan bends, or advances a bandeau.
const RESHAPING: [Measure; 8] = [
    ("bending_strain", |audit| Some(audit.bending?.strain)),
    ("stretch", |audit| Some(audit.bending?.stretch)),
    ("kerfs", |audit| Some(audit.bending?.kerfs as f64)),
    ("advance_glabella", |audit| audit.head?.advancement?.glabella),
    ("advance_left_rim", |audit| audit.head?.advancement?.left_rim),
    ("advance_right_rim", |audit| audit.head?.advancement?.right_rim),
    ("volume_gained", |audit| Some(audit.head?.advancement?.volume_gained)),
    ("step_under_bandeau", |audit| Some(audit.head?.advancement?.step_under)),
];

type HeadMeasure = (&'static str, fn(HeadMeasures) -> f64);

const HEAD: [HeadMeasure; 9] = [
    ("cephalic_index", |head| head.cephalic_index),
    ("circumference", |head| head.circumference),
    ("volume", |head| head.volume),
    ("volume_gain", |head| head.volume_gain),
    ("forehead_angle", |head| head.forehead_angle),
    ("asymmetry", |head| head.asymmetry),
    ("mean_distance", |head| head.mean_distance),
    ("largest_step", |head| head.largest_step),
    ("edge_met", |head| head.edge_met),
];

pub(crate) fn results<'a>(rows: &'a [Row<'a>]) -> Frame<'a, Row<'a>> {
    let mut frame = Frame::new(rows);
    outcome(&mut frame);
    if rows.iter().any(|row| row.outcome().is_some_and(|outcome| outcome.shape_score.is_some())) {
        frame.number("shape_score_before", |row| Some(row.outcome()?.shape_score?.before));
        frame.number("shape_score_after", |row| row.outcome()?.shape_score?.after);
    }
    for (name, measure) in RESHAPING {
        let of = |row: &Row| measure(row.plan()?.audit);
        if rows.iter().any(|row| of(row).is_some()) {
            frame.number(name, of);
        }
    }
    heads(&mut frame, "head_", |plan| plan.audit.head);
    heads(&mut frame, "unmoved_head_", |plan| plan.unmoved.head);
    heads(&mut frame, "ideal_head_", |plan| plan.ideal);
    audits(&mut frame, "", |plan| plan.audit);
    audits(&mut frame, "placed_", |plan| plan.solved_audit());
    audits(&mut frame, "unmoved_", |plan| plan.unmoved);
    settings(&mut frame, rows);
    provenance(&mut frame);
    frame
}

fn outcome(frame: &mut Frame<Row>) {
    frame.text("skull", |row| Some(row.skull.name.clone()));
    frame.text("sinus", |row| Some(row.limits().sinus.to_string()));
    frame.text("omega", |row| Some(row.limits_in_force().omega.to_string()));
    frame.number("coverage", |row| Some(row.limits().coverage.get()));
    frame.text("status", |row| Some(row.state.label()));
    frame.number("objective", |row| row.outcome()?.objective());
    frame.number("bound", |row| row.outcome()?.bound());
    frame.number("gap", |row| row.outcome()?.gap());
    frame.number("refined_objective", Row::refined_objective);
    frame.count("cut_pieces", |row| Some(row.plan()?.cut_pieces() as u64));
    frame.count("whole_regions", |row| Some(row.plan()?.whole_regions() as u64));
    frame.number("seconds", |row| row.seconds());
    frame.text("ideal", |row| Some(row.ideal.name.clone()));
    frame.text("variant", |row| Some(row.cell.variant.clone()));
    frame.number("reached_coverage", |row| Some(row.plan()?.solved().coverage));
    frame.number("refined_coverage", |row| Some(row.plan()?.refined().coverage));
    frame.count("refined_max_overlap", |row| Some(row.plan()?.refined().max_overlap.into()));
    frame.number("improvement", Row::improvement);
    frame.number("highest_coverage", |row| Some(row.bounds()?.highest_coverage?.found));
    frame.number("highest_coverage_bound", |row| Some(row.bounds()?.highest_coverage?.bound));
    frame.number("severity_score", |row| row.plan()?.severity);
    frame.count("candidate_rank", |row| Some(row.choice()?.candidate?.rank as u64));
    frame.number("profit", |row| Some(row.certificate()?.profit));
    frame.number("profit_bound", |row| Some(row.certificate()?.upper_bound));
    frame.number("guaranteed_ratio", |row| Some(row.certificate()?.ratio));
    frame.count("placements", |row| {
        row.outcome().map(|_| row.bounds().map_or(0, |bounds| bounds.admitted as u64))
    });
    frame.number("bone_share", |row| row.outcome()?.bone_share);
    frame.count("starts_made", |row| row.outcome()?.evidence.starts());
    frame.number("claimed_bound", |row| row.outcome()?.evidence.claimed_bound());
    frame.number("best_known", |row| row.best_known()?.objective);
    frame.number("above_best_known", Row::above_best_known);
    frame.text("keeps_limits", |row| {
        row.plan().and(Some(row.outcome()?.breaches.is_empty().to_string()))
    });
    frame.text("broken_limits", Row::broken_limits);
    frame.text("start", |row| Some(row.outcome()?.start?.to_string()));
}

fn heads(frame: &mut Frame<Row>, prefix: &str, stage: fn(&Plan) -> Option<HeadMeasures>) {
    for (name, measure) in HEAD {
        frame.number(&format!("{prefix}{name}"), |row| Some(measure(stage(row.plan()?)?)));
    }
}

fn audits(frame: &mut Frame<Row>, prefix: &str, stage: fn(&Plan) -> Audit) {
    for (name, measure) in AUDIT {
        frame.number(&format!("{prefix}{name}"), |row| measure(stage(row.plan()?)));
    }
}

/// The settings in force. A record's own are shown, since its time limit may differ from the spec's.
fn settings(frame: &mut Frame<Row>, rows: &[Row]) {
    let named = |row: &Row| {
        let record = row.state.record.as_ref();
        let mut settings = record.map_or(&row.cell.settings, |record| &record.settings).clone();
        settings.limits = row.limits_in_force();
        let mut named = settings.by_name();
        let in_force = row.outcome().map(|outcome| &outcome.in_force);
        for (name, value) in &mut named {
            if in_force.is_some_and(|in_force| in_force.ignored.contains(name)) {
                *value = Value::Null;
            }
        }
        named
    };
    let by_cell: std::collections::HashMap<_, _> =
        rows.iter().map(|row| (row.cell.id, named(row))).collect();
    for (index, (name, _)) in rows.first().map(named).into_iter().flatten().enumerate() {
        let value = |row: &Row| by_cell[&row.cell.id][index].1.clone();
        // A setting that no cell gives has no column.
        let Some(sample) = rows.iter().map(value).find(|value| !value.is_null()) else { continue };
        match sample {
            _ if frame.has(&name) => {}
            Value::Number(n) if n.is_u64() => frame.count(&name, |row| value(row).as_u64()),
            Value::Number(_) => frame.number(&name, |row| value(row).as_f64()),
            Value::String(_) => frame.text(&name, |row| value(row).as_str().map(Into::into)),
            _ => frame.text(&name, |row| {
                Some(value(row)).filter(|value| !value.is_null()).map(|value| value.to_string())
            }),
        }
    }
}

fn provenance(frame: &mut Frame<Row>) {
    frame.count("nodes", |row| Some(row.outcome()?.evidence.nodes()));
    frame.count("cbc_leaves", |row| Some(row.outcome()?.evidence.leaves()?.closed));
    frame.number("cbc_seconds", |row| Some(row.outcome()?.evidence.leaves()?.seconds));
    frame.number("table_seconds", |row| Some(row.outcome()?.seconds.table));
    frame.number("refine_seconds", |row| Some(row.outcome()?.seconds.refine));
    frame.text("cell", |row| Some(row.cell.id.to_string()));
    frame.text("commit", |row| row.state.record.as_ref()?.commit.clone());
    frame.text("processor", |row| Some(row.state.record.as_ref()?.machine.processor.clone()));
    frame.text("error", |row| match &row.state.stage {
        Stage::Failed(cause) => Some(cause.clone()),
        _ => None,
    });
}
