//! The energy on one lattice: the mean distance, and the penalties.

use super::cover::{Contact, Cover};
use super::lattice::Lattice;
use super::penalties::PENALTIES;
use super::springs::Springs;
use super::tables::Room;
use super::{Resolution, Tables};
use crate::{Design, EnergyTuning, Limit, Limits};

/// The share by which the fine lattice can overrate a mean distance.
const MODEL_ERROR: f64 = 0.02;

/// The energy on one lattice, for one set of limits.
#[derive(Clone, Copy)]
pub(crate) struct Objective<'a> {
    pub(super) tables: &'a Tables<'a>,
    pub(super) lattice: &'a Lattice,
    /// What the penalties aim at. They give a little, so these are tighter than the user's.
    pub aims: Limits,
    /// Scales every penalty.
    pub stiffness: f64,
    /// Distances are rounded off below this, in mm.
    pub(super) smoothing: f64,
}

/// A design with its energy, and what its derivatives need.
pub(crate) struct State<'a> {
    pub cover: Cover<'a>,
    pub energy: f64,
    pub(super) springs: Springs,
}

impl<'a> Objective<'a> {
    pub fn new(tables: &'a Tables<'a>, resolution: Resolution, limits: &Limits) -> Self {
        let tuning = resolution.tuning(&tables.tuning);
        let lattice = tables.lattice(resolution);
        let unseen = tables.tuning.energy.unseen_gap * lattice.spacing;
        let mut aims = *limits;
        aims.coverage += tuning.more_coverage;
        aims.max_gap = (limits.max_gap - unseen).max(0.0);
        aims.tighten(Limit::Step, tuning.less_step);
        if let Some(met) = limits.in_force(Limit::EdgeMet) {
            aims.set(Limit::EdgeMet, met + tables.tuning.energy.more_met);
        }
        if let Some(room) = tables.room {
            aims.tighten_to(Limit::VolumeGain, room.gain_on_ideal);
        }
        if limits.get(Limit::Trims).is_some() {
            let margin = tables.tuning.energy.outline_margin;
            let least = |limit| limits.in_force(limit).unwrap_or_default();
            aims.set(Limit::Corner, least(Limit::Corner) * margin);
            aims.set(Limit::Width, least(Limit::Width) * margin);
            aims.set(Limit::TrimArea, least(Limit::TrimArea) * margin * margin);
            aims.set(Limit::Trespass, 0.0);
        }
        aims.set(Limit::Own, -Limit::Own.rule().spare);
        Self { tables, lattice, aims, stiffness: tuning.stiffness, smoothing: tuning.smoothing }
    }

    pub fn evaluate(&self, design: Design) -> State<'a> {
        let cover = Cover::new(self, design);
        let mut springs = Springs::default();
        for penalty in PENALTIES {
            penalty(self, &cover, &mut springs);
        }
        // The 1 keeps the energy positive, since no smoothed distance is under the smoothing.
        let closeness = 1.0 + (cover.distance / self.smoothing).ln();
        let energy = closeness + self.stiffness * springs.energy();
        debug_assert!(energy > 0.0, "an energy of {energy}");
        State { cover, energy, springs }
    }

    /// How far above the ideal the bone is aimed, so that the head gains its volume. A penalty on
    /// the volume would as soon leave most pieces on the ideal and a few far out.
    pub(super) fn lift(&self) -> f64 {
        let lift = |(room, gain): (Room, f64)| {
            (gain - room.gain_on_ideal) * room.percent / self.lattice.wanted
        };
        self.tables.room.zip(self.aims.get(Limit::VolumeGain)).map_or(0.0, lift)
    }

    /// The room that is aimed at between pieces, unless trimming makes it.
    pub(super) fn clearance(&self) -> Option<f64> {
        let tuning = self.tuning();
        Some(tuning.clearance - tuning.more_clearance * self.aims.get(Limit::Trespass)?)
    }

    /// About the least that the audit can make of a mean distance, once the smoothing is out.
    pub fn least_distance(&self, cover: &Cover<'_>) -> f64 {
        let integral = |contact: &Contact| {
            let height = contact.projection.height;
            (contact.kept * (height * height).sqrt()).sum()
        };
        cover.contacts.iter().map(integral).sum::<f64>() / cover.covered * (1.0 - MODEL_ERROR)
    }

    pub(super) fn tuning(&self) -> &EnergyTuning {
        &self.tables.tuning.energy
    }
}
