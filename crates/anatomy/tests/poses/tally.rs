//! Seeded heads without landmarks, against the vaults that their landmarks give.

use calvaria_anatomy::{Finding, Level, Scan, Vault};
use calvaria_geometry::Vector;
use fastrand::Rng;

use crate::marked::Marked;
use crate::variation::{Extent, Source, within};

/// The usual run guards a few heads that were seen in tuning, and as many that nothing was tuned on.
const USUAL_SEEDS: [u64; 2] = [12_000_000, 47_000_000];
const MEASURED_SEED: u64 = 31_000_000;
/// Landmarks that are placed with care are out by up to this along each axis.
const PLACING_ERROR: f64 = 2.5;

/// How many heads came out each way.
#[derive(Debug, Default)]
pub struct Tally {
    right: u64,
    right_with_a_warning: u64,
    wrong_with_a_warning: u64,
    wrong_in_silence: u64,
    refused: u64,
    /// Heads that give no vault by their landmarks either, and so have no right answer.
    left_out: u64,
    /// Reversed heads that are not cut through the face, and those of them not called backwards.
    reversed: u64,
    missed: u64,
    /// The same for those that are cut.
    reversed_and_cut: u64,
    missed_and_cut: u64,
    /// Sound heads that were called backwards.
    accused: u64,
    /// Heads whose good landmarks were said to be astray.
    landmarks_doubted: u64,
}

pub fn agree(found: &Vault, expected: &Vault) -> bool {
    let across = found.to_patient() * Vector::x();
    let roll = across.dot(&(expected.to_patient() * Vector::z())).asin().to_degrees();
    let [found, expected] = [found, expected].map(Vault::measurements);
    (found.cephalic_index - expected.cephalic_index).abs() <= 1.5
        && (found.circumference / expected.circumference - 1.0).abs() <= 0.02
        && (found.height / expected.height - 1.0).abs() <= 0.12
        && roll.abs() < 6.0
}

impl Tally {
    /// Tries so many variations of each source, or measures as many as `CALVARIA_HEADS` says.
    pub fn of(sources: &[Source], usual: u64) -> Self {
        let asked = std::env::var("CALVARIA_HEADS").ok().map(|count| count.parse().unwrap());
        let each = asked.unwrap_or(usual);
        let first_seeds = if asked.is_some() { &[MEASURED_SEED][..] } else { &USUAL_SEEDS };
        let mut tally = Self::default();
        for &first_seed in first_seeds {
            for (first, source) in (first_seed..).step_by(100_000).zip(sources) {
                (first..first + each).for_each(|seed| tally.add(source, seed));
            }
        }
        println!("{tally:?}");
        tally
    }

    /// Every other head is reversed.
    fn add(&mut self, source: &Source, seed: u64) {
        let extent = Extent::ALL[seed as usize % 3];
        let reversed = seed % 2 == 1;
        let head = source.varied(extent, seed);
        let head = head.turned(Vector::z(), if reversed { 180.0 } else { 0.0 });
        let scan = Scan::new(&head.mesh).unwrap();
        let Ok((expected, _)) = scan.vault_by_landmarks(&head.landmarks, None) else {
            return self.left_out += 1;
        };
        self.landmarks_doubted += u64::from(is_doubted(&scan, &head, seed));

        let found = scan.vault();
        let findings = found.as_ref().map_or(&[][..], |(_, findings)| findings);
        let backwards = findings.contains(&Finding::FacesBackwards);
        let [all, missed] = match extent {
            Extent::CutBelowEars => [&mut self.reversed_and_cut, &mut self.missed_and_cut],
            _ => [&mut self.reversed, &mut self.missed],
        };
        *all += u64::from(reversed);
        *missed += u64::from(reversed && !backwards);
        self.accused += u64::from(backwards && !reversed);

        let Ok((vault, _)) = &found else { return self.refused += 1 };
        // These two say nothing about the base plane.
        let excused =
            |finding: &Finding| matches!(finding, Finding::Hole(_) | Finding::FacesBackwards);
        let warned = findings.iter().any(|f| f.level() == Level::Warning && !excused(f));
        let is_right = agree(vault, &expected) && backwards == reversed;
        if warned || !is_right {
            println!("seed {seed}: {}, {findings:?}", if is_right { "right" } else { "wrong" });
        }
        *match (is_right, warned) {
            (true, false) => &mut self.right,
            (true, true) => &mut self.right_with_a_warning,
            (false, true) => &mut self.wrong_with_a_warning,
            (false, false) => &mut self.wrong_in_silence,
        } += 1;
    }

    /// The heads are few, so one more than its share may go each harmless way.
    pub fn check(&self) {
        let at_most = |count: u64, percent: u64, of: u64| count <= percent * of / 100 + 1;
        let right = self.right + self.right_with_a_warning;
        let all = right + self.wrong_with_a_warning + self.refused;
        assert_eq!([self.wrong_in_silence, self.accused], [0; 2]);
        assert!(at_most(self.right_with_a_warning, 10, right));
        assert!(at_most(self.wrong_with_a_warning + self.refused + self.left_out, 10, all));
        assert!(at_most(self.missed, 2, self.reversed));
        assert!(at_most(self.landmarks_doubted, 2, all));
    }
}

fn is_doubted(scan: &Scan, head: &Marked, seed: u64) -> bool {
    let random = &mut Rng::with_seed(!seed);
    let mut placed = head.landmarks;
    for point in [&mut placed.nasion, &mut placed.left, &mut placed.right] {
        *point += Vector::from_fn(|_, _| within(random, PLACING_ERROR));
    }
    scan.compared_with_anatomy(&placed).is_some()
}
