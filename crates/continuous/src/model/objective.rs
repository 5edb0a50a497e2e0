//! The energy on one lattice: the mean distance, and the penalties.

use calvaria_audit::Clash;
use calvaria_system::simd::{Row, Rows, single};

use super::bending::{Leeway, Survey};
use super::cover::{Contact, Cover};
use super::lattice::Lattice;
use super::penalties::PENALTIES;
use super::springs::Springs;
use super::tables::{Flexibility, Room};
use super::{Pin, Resolution, Tables};
use crate::{Design, EnergyTuning, Limit, Limits};

/// The share by which the fine lattice can overrate a mean distance.
const MODEL_ERROR: f64 = 0.02;

/// The energy on one lattice, for one set of limits.
pub(crate) struct Objective<'a> {
    pub(super) tables: &'a Tables<'a>,
    pub(super) lattice: &'a Lattice,
    pub(super) resolution: Resolution,
    /// What the penalties aim at. They give a little, so these are tighter than the user's.
    pub aims: Limits,
    /// The steps that audits have found too high.
    pub pins: Vec<Pin>,
    /// For each block, the clearance that is added where audits have found overlap.
    pub(super) more_room: Vec<Row>,
    /// The limits on a bend, unless pieces are rigid.
    pub(super) flexibility: Option<Flexibility>,
    /// How far each piece is strained, once that has been looked at.
    pub(super) leeways: Vec<Leeway>,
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
        if tables.bandeau.is_some() {
            let resting = tables.tuning.energy.resting_gap;
            aims.set(
                Limit::ForeheadGap,
                limits.get(Limit::ForeheadGap).map_or(resting, |gap| gap.min(resting)),
            );
        }

        aims.tighten(Limit::Inward, tuning.less_step);
        aims.tighten(Limit::Gap, unseen);
        aims.tighten(Limit::ForeheadGap, unseen);
        aims.tighten(Limit::Turn, tables.tuning.energy.less_turn);
        aims.tighten(Limit::Step, tuning.less_step);
        if let Some(met) = limits.in_force(Limit::EdgeMet).filter(|_| tables.bandeau.is_none()) {
            aims.set(Limit::EdgeMet, met + tables.tuning.energy.more_met);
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
        Self {
            tables,
            lattice,
            resolution,
            aims,
            pins: Vec::new(),
            flexibility: tables.flexibility,
            leeways: Vec::new(),
            more_room: vec![Row::ZERO; lattice.blocks.len()],
            stiffness: tuning.stiffness * tables.flexibility.map_or(1.0, |_| tuning.bent_stiffness),
            smoothing: tuning.smoothing,
        }
    }

    /// The same with every piece rigid, whatever the limits allow.
    pub fn rigid(self) -> Self {
        Self {
            flexibility: None,
            stiffness: self.resolution.tuning(&self.tables.tuning).stiffness,
            ..self
        }
    }

    pub fn evaluate(&self, design: Design) -> State<'a> {
        let cover = Cover::new(self, design);
        let mut springs = Springs::default();
        for penalty in PENALTIES {
            penalty(self, &cover, &mut springs);
        }
        // The 1 keeps the energy positive, since no smoothed distance is under the smoothing.
        let closeness = 1.0 + (cover.distance / self.smoothing).ln();
        let strain: f64 = cover.shells().map(|shell| shell.energy).sum();
        let energy = closeness + self.stiffness * springs.energy() + strain;
        debug_assert!(energy > 0.0, "an energy of {energy}");
        State { cover, energy, springs }
    }

    /// Only where the tables have sheets.
    pub(super) fn survey(&self, region: usize) -> &'a Survey {
        &self.tables.sheets[region].surveys[self.resolution as usize]
    }

    /// How far above the ideal the bone is aimed, so that the head gains its volume. The penalty
    /// alone would as soon leave most pieces on the ideal and a few far out.
    pub(super) fn lift(&self) -> f64 {
        let lacking = |room: Room| self.aims.excess(Limit::VolumeGain, room.gain_on_ideal).max(0.0);
        self.tables.room.map_or(0.0, |room| lacking(room) / self.percent_per_mm())
    }

    /// The volume that the head loses as all its bone sinks.
    pub(super) fn percent_per_mm(&self) -> f64 {
        self.tables.room.map_or(0.0, |room| self.lattice.wanted / room.percent)
    }

    /// The room that is aimed at between pieces, unless trimming makes it.
    pub(super) fn clearance(&self) -> Option<f64> {
        let tuning = self.tuning();
        Some(tuning.clearance - tuning.more_clearance * self.aims.get(Limit::Trespass)?)
    }

    /// Widens the seams where the audit has found overlap. Off the ideal, the audit looks along the
    /// ideal's normal and the model along the bone's, so the model can miss it.
    pub fn make_room(&mut self, clashes: &[Clash]) {
        let reach = self.tuning().clash_reach as f32;
        for (block, room) in self.lattice.blocks.iter().zip(&mut self.more_room) {
            for clash in clashes {
                let way = block.points - Rows::splat(single(&clash.point.coords));
                // Along a seam, these cones add up to the width of the overlap.
                let cone = (Row::from(reach) - way.dot(way).sqrt()).max(0.0);
                *room += cone * (clash.area as f32 / (reach * reach));
            }
        }
    }

    /// For mm of overlap on each mm² of probes near a seam.
    pub(super) fn overlap_weight(&self) -> f64 {
        self.tuning().overlap_weight / f64::from(self.lattice.touch)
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
