//! The choice of question at a node: pseudo-costs, sharpened by strong branching.

use std::sync::Mutex;

use crate::incumbents::lock;
use crate::master::{Master, NEGLIGIBLE};
use crate::problem::Problem;
use crate::restrictions::{ANSWERS, Answer, Decision, Question, Restriction};
use crate::{bits, knob};

/// A question, with the share of the LP solution that answers "covers".
#[derive(Clone, Copy)]
pub(crate) struct Choice {
    pub(crate) question: Question,
    pub(crate) share: f64,
    /// The expected rise of the bound for each answer.
    pub(crate) gains: [f64; 2],
}

/// How far an answer moves the solution.
fn distance(share: f64, answer: Answer) -> f64 {
    let moved = match answer {
        Answer::Avoids => share,
        Answer::Covers => 1.0 - share,
    };
    moved.max(0.02).powf(knob!("power", 1.5))
}

#[derive(Clone, Copy, Default)]
struct Mean {
    sum: f64,
    count: f64,
}

/// The rise of the bound that each question has brought, for each unit of distance.
pub(crate) struct History {
    faces: usize,
    means: Vec<[Mean; 2]>,
    overall: [Mean; 2],
}

impl History {
    pub(crate) fn new(problem: &Problem<'_>) -> Self {
        let means = vec![Default::default(); problem.regions.len() * problem.faces];
        Self { faces: problem.faces, means, overall: Default::default() }
    }

    fn index(&self, question: Question) -> usize {
        question.region as usize * self.faces + question.face as usize
    }

    pub(crate) fn record(&mut self, decision: Decision, share: f64, gain: f64) {
        let (index, side) = (self.index(decision.question), decision.answer as usize);
        for mean in [&mut self.means[index][side], &mut self.overall[side]] {
            mean.sum += gain.max(0.0);
            mean.count += distance(share, decision.answer);
        }
    }

    fn expect(&self, question: Question, share: f64) -> [f64; 2] {
        ANSWERS.map(|answer| {
            let (own, overall) = (self.means[self.index(question)][answer as usize], self.overall[answer as usize]);
            let prior = if overall.sum > 0.0 { overall.sum / overall.count } else { 1.0 };
            let weight = knob!("prior", 0.5);
            (own.sum + weight * prior) / (own.count + weight) * distance(share, answer)
        })
    }
}

fn score([avoids, covers]: [f64; 2], gap: f64) -> f64 {
    let clamp = |gain: f64| gain.min(gap * knob!("cap", 1.0)).max(1e-6 * gap);
    clamp(avoids) * clamp(covers)
}

/// The best question on which the master's solution is fractional, if there is one.
pub(crate) fn choose(
    problem: &Problem<'_>,
    master: &mut Master<'_>,
    restrictions: &[Restriction],
    history: &Mutex<History>,
    probes: usize,
    cutoff: f64,
) -> Option<Choice> {
    let mut shares = vec![0.0; problem.regions.len() * problem.faces];
    for (layout, cover, value) in master.solution() {
        bits::members(cover).for_each(|face| shares[layout.region() * problem.faces + face] += value);
    }
    let value = master.objective();
    let gap = (cutoff - value).max(1e-6 * cutoff);
    let mut choices = Vec::new();
    let known = lock(history);
    for (index, &share) in shares.iter().enumerate() {
        let (region, face) = (index / problem.faces, index % problem.faces);
        if share.min(1.0 - share) > 10.0 * NEGLIGIBLE && restrictions[region].leaves_open(face) {
            let question = Question { region: region as u32, face: face as u32 };
            let gains = known.expect(question, share);
            choices.push((score(gains, f64::MAX.sqrt().min(1e3 * gap)) , Choice { question, share, gains }));
        }
    }
    drop(known);
    choices.sort_by(|a, b| b.0.total_cmp(&a.0));
    if probes == 0 {
        return choices.first().map(|(_, choice)| *choice);
    }
    let mut best: Option<(f64, Choice)> = None;
    let mut seen: Vec<Choice> = Vec::new();
    for (_, mut choice) in choices {
        // Neighbouring faces often split the solution in the same way.
        if seen.iter().any(|other| other.question.region == choice.question.region && (other.share - choice.share).abs() < knob!("same", 1e-6)) {
            continue;
        }
        seen.push(choice);
        let expected = choice.gains;
        let pivots = knob!("probepivots", 15.0) as usize;
        choice.gains = ANSWERS.map(|answer| master.probe(Decision { question: choice.question, answer }, pivots, value + gap * knob!("cap", 1.0)) - value);
        let blend = knob!("blend", 0.0);
        let merit = score(choice.gains, gap).powf(1.0 - blend) * score(expected, gap).powf(blend);
        if best.is_none_or(|(other, _)| merit > other) {
            best = Some((merit, choice));
        }
        if seen.len() >= probes {
            break;
        }
    }
    best.map(|(_, choice)| choice)
}
