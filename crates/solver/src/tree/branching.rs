//! The choice of question at a node, by strong branching (see Achterberg, Koch and Martin 2005).

use crate::bits;
use crate::master::{Master, NEGLIGIBLE};
use crate::packed::PackedModel;
use crate::restrictions::{ANSWERS, Decision, Question, Restriction};

/// Dual pivots for each answer of a probed question: enough to rank the questions.
const PROBE_PIVOTS: usize = 40;
/// A subtree shrinks by a factor e when its bound rises by this share.
const DECAY: f64 = 0.02;

/// A question on which the master's solution is undecided, if there is one. Of the `probes`
/// least decided, it is the one whose two subtrees promise to be smallest together.
pub(crate) fn choose(
    packed: &PackedModel<'_>,
    master: &mut Master<'_>,
    restrictions: &[Restriction],
    probes: usize,
    cutoff: f64,
) -> Option<Question> {
    let mut shares = vec![0.0; packed.regions.len() * packed.faces];
    for (layout, cover, value) in master.solution() {
        bits::members(cover)
            .for_each(|face| shares[layout.region() * packed.faces + face] += value);
    }
    let mut open = Vec::new();
    for (region, (shares, restriction)) in (0..).zip(shares.chunks(packed.faces).zip(restrictions))
    {
        for (face, &share) in shares.iter().enumerate() {
            if share.min(1.0 - share) > 10.0 * NEGLIGIBLE && restriction.leaves_open(face) {
                open.push(((share - 0.5).abs(), Question { region, face: face as u32 }));
            }
        }
    }
    open.sort_by(|a, b| a.0.total_cmp(&b.0));
    // Neighbouring faces often split the solution in exactly the same way.
    open.dedup_by(|a, b| a.1.region == b.1.region && (a.0 - b.0).abs() < 1e-9);
    if probes <= 1 {
        return open.first().map(|&(_, question)| question);
    }

    let value = master.objective();
    let scale = DECAY * value.abs().max(DECAY * cutoff).max(f64::MIN_POSITIVE);
    let mut best = (f64::INFINITY, None);
    for &(_, question) in open.iter().take(probes) {
        let mut size = 0.0;
        for answer in ANSWERS {
            if size < best.0 {
                let raised = master
                    .probe(Decision { question, answer }, PROBE_PIVOTS, cutoff)
                    .min(cutoff.max(value));
                size += ((value - raised) / scale).exp();
            }
        }
        if size < best.0 || best.1.is_none() {
            best = (size, Some(question));
        }
    }
    best.1
}
