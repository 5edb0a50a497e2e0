//! The keys that `plan.json` may have. Most are measures, which are not read back, so a misspelt
//! edit would otherwise pass for one of those.

use calvaria_formats::nearest;
use serde_json::Value;

const OF_PLAN: &str = "format version checksum disclaimer status keeps_limits verdict breaches \
    remedy checked objective bound gap claimed_bound coverage max_overlap highest_coverage widest \
    bone_share rebuild_from pieces cuts trimming kerf settings inputs axes head_frame skull \
    ideal_scale audit refined candidate severity shape_score ideals certificate start starts \
    placements placements_allowed nodes leaves ideal centre reach sinus_faces sinus_vertices \
    notices seconds trace files kerfs bends";
const OF_PIECE: &str = "number region_name region cut part placement mesh area transform \
    refined_transform as_written distance travel turn cost refined_cost covers \
    bent_mesh bend strain";
const OF_SETTINGS: &str = "skull ideal limits model solver refine ignored";

/// What to say of the first key that means nothing, if there is one.
pub(super) fn unknown_key(plan: &Value) -> Option<String> {
    let pieces = plan["pieces"].as_array().into_iter().flatten().zip(1..);
    let mut pieces = pieces.map(|(piece, number)| of(piece, &format!("piece {number}"), OF_PIECE));
    of(plan, "the plan", OF_PLAN)
        .or_else(|| of(&plan["settings"], "`settings`", OF_SETTINGS))
        .or_else(|| pieces.find_map(|cause| cause))
}

fn of(part: &Value, name: &str, known: &str) -> Option<String> {
    let known: Vec<&str> = known.split_whitespace().collect();
    let key = part.as_object()?.keys().find(|key| !known.contains(&key.as_str()))?;
    let remedy =
        nearest(key, &known).map_or("remove it".into(), |key| format!("did you mean `{key}`?"));
    Some(format!("{name} has the unknown key `{key}`; {remedy}"))
}
