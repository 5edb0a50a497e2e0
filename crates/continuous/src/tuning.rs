//! The numbers that steer the search. None of them decides whether a design is a plan, or how a
//! design is carved.

/// How the search is tuned. Change a copy of the default to see what a part is worth.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tuning {
    /// The energy.
    pub energy: EnergyTuning,
    /// The descents.
    pub descent: DescentTuning,
    /// The choice of designs to start from.
    pub search: SearchTuning,
}

/// The energy is the logarithm of the mean distance, plus half of each weight times the square of
/// an excess. So a penalty of 0.1 counts as a tenth more distance.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EnergyTuning {
    /// The lattice on which every descent begins.
    pub coarse: LatticeTuning,
    /// The one that ranks designs.
    pub medium: LatticeTuning,
    /// The one that turns a design into a plan.
    pub fine: LatticeTuning,
    /// An edge is blurred over this many spacings. Much less lets it jump from probe to probe.
    pub blur: f64,
    /// For points of coverage, each of which costs about a tenth more distance.
    pub coverage_weight: f64,
    /// For mm of mean travel.
    pub travel_weight: f64,
    /// For percent by which the head gains too little volume.
    pub volume_weight: f64,
    /// For degrees by which a piece is turned too far.
    pub turn_weight: f64,
    /// The degrees that are aimed at short of the limit.
    pub less_turn: f64,
    /// The model takes the forehead to reach this much further back, in mm.
    pub more_forehead: f64,
    /// For mm by which a bare disc is too wide, on each mm² of the ideal.
    pub gap_weight: f64,
    /// The middle of a gap lies between probes, so it looks narrower by about this many spacings.
    pub unseen_gap: f64,
    /// For mm² by which a piece is under [`Self::piece_area`].
    pub area_weight: f64,
    /// The area that a piece is held above, in mm², with room for the penalty to give.
    pub piece_area: f64,
    /// For mm by which a cut's plane is further than [`Self::bevel`] from the skull's centre.
    pub bevel_weight: f64,
    /// A plane further out than this, in mm, would shave the bone, not cross it.
    pub bevel: f64,
    /// For mm by which a step is too high, on each mm of edge.
    pub step_weight: f64,
    /// The model is wary of where bone is beside an edge: it counts a step this much further out,
    /// in mm, and a meeting only this much further in.
    pub step_reach: f64,
    /// Beyond that, a step fades out over this many mm.
    pub step_fade: f64,
    /// Across a gap, a piece faces an edge if it is no more than this much further off than the
    /// nearest one, in mm.
    pub facing: f64,
    /// For points by which too little of the fixed edge is met.
    pub retreat_weight: f64,
    /// The points of it that are aimed at beyond the limit.
    pub more_met: f64,
    /// Where trims are limited, for mm of overlap on each mm of seam.
    pub overlap_weight: f64,
    /// The room that is aimed at between pieces there, in mm.
    pub clearance: f64,
    /// It grows by this many mm for each percent of trespass that is asked for to spare.
    pub more_clearance: f64,
    /// It grows further within this many mm of where the audit finds overlap.
    pub clash_reach: f64,
    /// In placing a trim, a mm² of cover that it loses counts as so many of overlap that it leaves.
    pub waste: f64,
    /// For mm by which a piece or an offcut is too thin.
    pub outline_weight: f64,
    /// Corners, widths and the sides of offcuts are aimed at this many times their limits.
    pub outline_margin: f64,
    /// For mm past a limit of the caller's own, on each mm² of bone.
    pub own_weight: f64,
    /// For mm by which bone moves too far inwards, on each mm² of it.
    pub inward_weight: f64,
    /// In an advancement, the widest gap on the forehead that is aimed at, in mm, so that it rests on the bandeau.
    pub resting_gap: f64,
    /// There too, for mm by which the bandeau leaves the midline.
    pub midline_weight: f64,
    /// Bone that bends slips round a step that is held down, so such a spring is then so many times as stiff.
    pub bent_pins: f64,
    /// For any stretch at all, in units of its aim, on all the bone.
    pub stretch_weight: f64,
    /// The same for the roughness of bends, in units of the limit on their curvature.
    pub roughness_weight: f64,
    /// The share of the limit on stretch that the model may show. Carving evens out its peaks.
    pub stretch_goal: f64,
    /// The share of such a goal that is aimed at at first.
    pub strain_onset: f64,
}

/// One lattice of probes, and the energy on it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LatticeTuning {
    /// About how many probes the ideal gets.
    pub probes: usize,
    /// Scales every penalty. Soft ones let pieces pass over each other on the way to a good fit.
    pub stiffness: f64,
    /// Distances are rounded off below this, in mm, so that they have a gradient at zero.
    pub smoothing: f64,
    /// The points of coverage aimed at beyond the limit, to make up for a soft penalty.
    pub more_coverage: f64,
    /// The same for steps, in mm.
    pub less_step: f64,
    /// Scales that again where pieces bend. They come closer, and a mm then weighs more in the logarithm.
    pub bent_stiffness: f64,
    /// The terms of a bend. The fine lattice must have the most.
    pub terms: usize,
    /// The modes of a bend that one step moves, in threes.
    pub mode_triples: usize,
    /// The distance between the points at which strain is taken, in mm.
    pub sample_spacing: f64,
    /// For strain beyond its aim, in units of that, on all the bone.
    pub strain_weight: f64,
}

impl Default for EnergyTuning {
    fn default() -> Self {
        Self {
            coarse: LatticeTuning {
                probes: 800,
                stiffness: 0.01,
                smoothing: 0.2,
                more_coverage: 3.0,
                less_step: 0.5,
                bent_stiffness: 2.0,
                terms: 28,
                mode_triples: 3,
                sample_spacing: 11.0,
                strain_weight: 5.0,
            },
            medium: LatticeTuning {
                probes: 2400,
                stiffness: 1.0,
                smoothing: 0.08,
                more_coverage: 0.1,
                less_step: 0.2,
                bent_stiffness: 2.0,
                terms: 28,
                mode_triples: 4,
                sample_spacing: 9.0,
                strain_weight: 10.0,
            },
            fine: LatticeTuning {
                probes: 14_000,
                stiffness: 1.0,
                smoothing: 0.04,
                more_coverage: 0.0,
                less_step: 0.15,
                bent_stiffness: 1.2,
                terms: 66,
                mode_triples: 10,
                sample_spacing: 4.5,
                strain_weight: 25.0,
            },
            blur: 1.6,
            coverage_weight: 1.0,
            travel_weight: 1.0,
            volume_weight: 0.3,
            turn_weight: 0.3,
            less_turn: 0.2,
            more_forehead: 3.0,
            gap_weight: 0.01,
            unseen_gap: 0.7,
            area_weight: 2e-5,
            piece_area: 450.0,
            bevel_weight: 0.01,
            bevel: 25.0,
            step_weight: 0.05,
            step_reach: 0.7,
            step_fade: 3.0,
            facing: 5.0,
            retreat_weight: 0.05,
            more_met: 8.0,
            overlap_weight: 0.004,
            clearance: 0.1,
            more_clearance: 0.5,
            clash_reach: 10.0,
            waste: 0.6,
            outline_weight: 0.008,
            outline_margin: 1.3,
            own_weight: 0.002,
            inward_weight: 0.005,
            resting_gap: 5.0,
            midline_weight: 0.1,
            bent_pins: 3.0,
            stretch_weight: 0.015,
            roughness_weight: 0.03,
            stretch_goal: 1.05,
            strain_onset: 0.95,
        }
    }
}

/// How descents step, and when they end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DescentTuning {
    /// The stages on the coarse lattice.
    pub coarse: [DescentStage; 2],
    /// Those on the medium one, which follow.
    pub medium: [DescentStage; 2],
    /// The furthest that one step moves any bone or cut, in mm.
    pub stride: f64,
    /// A spring that stands in for a kink is stiffer than the energy is, so it gets only this
    /// share of its curvature.
    pub curvature_share: f32,
    /// A seam counts as about to close while its probes are within this of being just full.
    pub seam: f32,
    /// A step that gains less than this share of the energy ends a stage.
    pub settled: f64,
    /// The damping of a stage's first step, in energy for each mm² of displacement.
    pub damping: f64,
    /// The most steps of one descent on the fine lattice.
    pub fine_steps: usize,
    /// The same as [`Self::settled`] there, where a design is near its minimum already.
    pub fine_settled: f64,
    /// The same as [`Self::damping`] there.
    pub fine_damping: f64,
    /// The descents there before each audit, between which the aims follow the model's shortfall.
    pub fine_descents: usize,
    /// The same where pieces bend.
    pub bent_descents: usize,
    /// The most audits of one design.
    pub audits: usize,
    /// The most that one correction moves an aim, in its own unit. A limit out of reach would
    /// otherwise crowd out the others.
    pub correction: f64,
    /// The same for strain and stretch, as a share of their limits.
    pub strain_correction: f64,
    /// The share of those limits that a piece is asked to spare once it has passed one.
    pub strain_spare: f64,
    /// Where pieces bend, the first and the greatest damping are so many times as great.
    pub bent_damping: f64,
    /// Each time that a limit fails an audit, the room to spare that is asked of it grows by this factor.
    pub escalation: f64,
    /// A design is stuck once two audits in a row miss the limits alike, to within this share.
    pub stuck: f64,
}

/// A stretch of a descent, after which it is given up if its energy is too far above its parent's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DescentStage {
    /// The most steps.
    pub steps: usize,
    /// How far above a variation may be.
    pub variation_slack: f64,
    /// The same for an exchange, whose cuts have yet to adapt.
    pub exchange_slack: f64,
}

impl Default for DescentTuning {
    fn default() -> Self {
        Self {
            coarse: [
                DescentStage { steps: 8, variation_slack: 0.15, exchange_slack: 0.45 },
                DescentStage { steps: 14, variation_slack: 0.02, exchange_slack: 0.2 },
            ],
            medium: [
                DescentStage { steps: 8, variation_slack: 0.03, exchange_slack: 0.3 },
                DescentStage { steps: 20, variation_slack: 0.0, exchange_slack: 0.25 },
            ],
            stride: 8.0,
            curvature_share: 0.5,
            seam: 0.3,
            settled: 5e-4,
            damping: 5e-4,
            fine_steps: 12,
            fine_settled: 1e-4,
            fine_damping: 3e-3,
            fine_descents: 3,
            bent_descents: 2,
            audits: 12,
            correction: 1.5,
            strain_correction: 0.2,
            strain_spare: 0.025,
            bent_damping: 10.0,
            escalation: 1.7,
            stuck: 0.02,
        }
    }
}

/// Which designs are kept, and how they are changed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SearchTuning {
    /// The designs that are improved at one time.
    pub members: usize,
    /// A descent that bends counts as so many starts, since it takes about as long as they do.
    pub bent_price: u64,
    /// The same in an advancement, which has few designs to choose from.
    pub advanced_price: u64,
    /// Where pieces may bend, so many rounds of descents keep them rigid at first. Cuts that suit rigid
    /// pieces are a good start, and are found sooner.
    pub rigid_rounds: u64,
    /// How many of the best are never given up.
    pub elite: usize,
    /// The share of the descents that start afresh.
    pub fresh: f64,
    /// The share of those that skip the coarse lattice. They stay within the limits from the
    /// outset, which pays where soft penalties lead too far out to return.
    pub cautious: f64,
    /// The share that start from an exchange of two pieces. Variations exhaust one arrangement in
    /// about a hundred descents, so much of the work goes into new ones.
    pub exchanges: f64,
    /// A member is given up after this many variations that gained less than [`Self::gain`].
    pub patience: f64,
    /// A gain in energy that renews a member's patience.
    pub gain: f64,
    /// A member this far behind the leader gets half the patience.
    pub behind: f64,
    /// An exchange that changes the mean travel by less than this, in mm, has slid back.
    pub slid_back: f64,
    /// What a point of coverage adds to the energy if trims part it from its piece: it must be
    /// made up, and leaves a gap as well.
    pub stranded: f64,
    /// The leader is audited once its gain in energy, times the descents since the last audit,
    /// reaches this.
    pub audit_worth: f64,
    /// The same where pieces bend, and an audit costs more.
    pub bent_audit_worth: f64,
    /// A region gets no more cuts than leave its pieces this large on average, in mm².
    pub mean_piece: f64,
    /// The angle by which a shake slides a piece round the skull.
    pub shake: f64,
    /// A piece is exchanged with the nearest of this many random others, since travel is limited.
    pub partners: usize,
    /// The share of cuts that follow the midline where they can. Only such a cut saves both
    /// halves of a part that lies across a forbidden strip.
    pub midline: f64,
    /// Where trims are limited, the share of the variations that only draw some anew.
    pub retrims: f64,
    /// The share of all changes there that leave a piece out as well.
    pub omissions: f64,
    /// The most random trims that one change adds.
    pub new_trims: usize,
    /// The share of its piece that a new trim takes off, on average.
    pub offcut: f64,
}

impl Default for SearchTuning {
    fn default() -> Self {
        Self {
            members: 4,
            bent_price: 6,
            advanced_price: 8,
            rigid_rounds: 5,
            elite: 2,
            fresh: 0.03,
            cautious: 0.15,
            exchanges: 0.25,
            patience: 20.0,
            gain: 0.01,
            behind: 0.15,
            slid_back: 1.0,
            stranded: 0.3,
            audit_worth: 4.0,
            bent_audit_worth: 15.0,
            mean_piece: 750.0,
            shake: 0.15,
            partners: 3,
            midline: 0.3,
            retrims: 0.3,
            omissions: 0.3,
            new_trims: 2,
            offcut: 0.12,
        }
    }
}
