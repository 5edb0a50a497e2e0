//! What is done to a skull, and what that does. All of it is in the head frame.

use calvaria_audit::{Audit, Bent, Bone, HeadMeasures};
use calvaria_continuous::{Breach, Design, Limit};
use calvaria_geometry::{Bvh, Mesh, Motion, Polyline};
use calvaria_ip_model::{CutId, FaceId, Overlap, PieceId, PlacementId, RegionId};
use serde::{Deserialize, Serialize};

use crate::Limits;

/// A sum of weights may miss a coverage by this many points.
const ROUNDING: f64 = 1e-7;

/// The bone, cut and placed. A record holds no meshes, so in a plan that is read from one they are
/// empty until the planner carves it again.
#[derive(Clone, Debug)]
pub struct Plan {
    /// The pieces that are put back.
    pub pieces: Vec<PlacedPiece>,
    /// The pieces in their final places, on the full meshes.
    pub audit: Audit,
    /// The same for every region left where it is.
    pub unmoved: Audit,
    /// The ideal, measured as a head. Older records lack it.
    pub ideal: Option<HeadMeasures>,
    /// The bone of the vault that stays.
    pub fixed: Mesh,
    /// How the pieces are freed.
    pub sawing: Sawing,
    /// How the pieces follow from the regions.
    pub origin: Origin,
    /// The objective as a percentage of the ideal's volume, where it is a volume.
    pub severity: Option<f64>,
}

impl Plan {
    /// Its placements, if it has any.
    pub fn choice(&self) -> Option<&Choice> {
        if let Origin::Placements(choice) = &self.origin { Some(choice) } else { None }
    }

    /// Its planes, if it is carved by them.
    pub fn design(&self) -> Option<&Design> {
        if let Origin::Design(design) = &self.origin { Some(design) } else { None }
    }

    /// Cost and cover before refinement: in the model, or else on the bone.
    pub fn solved(&self) -> Tally {
        self.choice().map_or_else(|| self.refined(), |choice| choice.solved)
    }

    /// The same for the pieces in their final places.
    pub fn refined(&self) -> Tally {
        self.choice().map_or(self.on_bone(), |choice| choice.refined)
    }

    /// The same by the audit, which has its own measures of overlap and of bone on the sinus.
    pub fn on_bone(&self) -> Tally {
        let Audit { volume: objective, coverage, .. } = self.audit;
        Tally { objective, coverage, max_overlap: 1, sinus_faces_covered: 0 }
    }

    /// The audit before refinement.
    pub fn solved_audit(&self) -> Audit {
        self.choice().map_or(self.audit, |choice| choice.audit)
    }

    /// Where the solver put one of the pieces.
    pub fn solved_motion(&self, piece: usize) -> Motion {
        self.choice().map_or(self.pieces[piece].motion, |choice| choice.placements[piece].motion)
    }

    /// How many of the pieces come from a cut.
    pub fn cut_pieces(&self) -> usize {
        self.pieces.iter().filter(|piece| piece.cut.is_some()).count()
    }

    /// How many are whole regions.
    pub fn whole_regions(&self) -> usize {
        self.pieces.len() - self.cut_pieces()
    }
}

/// Bone that moves as one.
#[derive(Clone, Debug)]
pub struct PlacedPiece {
    /// The region whose bone it is, or most of it.
    pub region: RegionId,
    /// The cut that frees it; `None` for a whole region. Outside a table, cuts go by their region.
    pub cut: Option<CutId>,
    /// Its surface, where the bone was.
    pub mesh: Mesh,
    /// The area of that.
    pub area: f64,
    /// What it is bent into there, unless it is rigid.
    pub bent: Option<Bent>,
    /// From there to its final place.
    pub motion: Motion,
    /// What it costs there: by the model, or else its distance to the ideal, integrated over it.
    pub cost: f64,
}

impl PlacedPiece {
    /// Its surface in its final place.
    pub fn moved(&self) -> Mesh {
        self.bent.as_ref().map_or(&self.mesh, |bent| bent.surface.mesh()).moved(&self.motion)
    }

    /// The piece as the audit takes it. `surface` must be of its own mesh.
    pub fn bone<'a>(&'a self, surface: &'a Bvh) -> Bone<'a> {
        Bone { surface, bent: self.bent.as_ref(), motion: self.motion }
    }

    /// The lines along which it is scored, where the bone was.
    pub fn kerfs(&self) -> Vec<Polyline> {
        let planes = self.bent.iter().flat_map(|bent| &bent.kerfs);
        planes.flat_map(|plane| self.mesh.section(plane)).collect()
    }
}

/// The lines that are sawn, and the bone that is left over, where the bone was.
#[derive(Clone, Debug, Default)]
pub struct Sawing {
    /// Bone that is not put back, by the name of its region if it has but one.
    pub unused: Vec<Named<Mesh>>,
    /// The cuts that are made, such as "cut of frontal".
    pub cuts: Vec<Named<Polyline>>,
    /// The trims, such as "trim of piece 3".
    pub trims: Vec<Named<Polyline>>,
}

/// A shape with what to call it.
#[derive(Clone, Debug)]
pub struct Named<T> {
    /// What to call it.
    pub name: String,
    /// The shape.
    pub shape: T,
}

/// How a plan's pieces follow from the regions.
#[derive(Clone, Debug)]
pub enum Origin {
    /// They are placements of the integer program.
    Placements(Box<Choice>),
    /// They are carved by planes and trimmed.
    Design(Design),
    /// They were given as meshes.
    Meshes,
}

/// A plan as the integer program sees it.
#[derive(Clone, Debug)]
pub struct Choice {
    /// One for each of the plan's pieces.
    pub placements: Vec<Chosen>,
    /// They, in the model.
    pub solved: Tally,
    /// They, on the full meshes.
    pub audit: Audit,
    /// The pieces after refinement, in the model.
    pub refined: Tally,
    /// Which of the solver's plans this is, where several were refined.
    pub candidate: Option<Candidate>,
}

/// One placement of a [`Choice`].
#[derive(Clone, Debug)]
pub struct Chosen {
    /// Its number in the table, unless it was moved by hand or its record is old.
    pub placement: Option<PlacementId>,
    /// Its piece.
    pub piece: PieceId,
    /// Its motion.
    pub motion: Motion,
    /// Its cost w.
    pub cost: f64,
    /// The faces that it covers.
    pub covers: Vec<FaceId>,
}

/// The cost and cover of some placed pieces.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tally {
    /// The cost (2.1.1).
    pub objective: f64,
    /// The percentage of the allowed faces that is covered.
    pub coverage: f64,
    /// The most pieces on one face.
    pub max_overlap: u32,
    /// How many forbidden faces are covered.
    pub sinus_faces_covered: usize,
}

impl Tally {
    /// Which of the model's three limits these pieces break.
    pub fn breaches(&self, limits: &Limits) -> Vec<Breach> {
        let omega = match limits.omega {
            Overlap::AtMost(most) => most.get().into(),
            Overlap::Unlimited => f64::INFINITY,
        };
        let asked = limits.coverage.get();
        let all = [
            Breach::of(Limit::Coverage, asked, self.coverage)
                .filter(|_| self.coverage < asked - ROUNDING),
            Breach::of(Limit::Omega, omega, self.max_overlap.into()),
            Breach::of(Limit::Sinus, 0.0, self.sinus_faces_covered as f64),
        ];
        all.into_iter().flatten().collect()
    }
}

/// The plan that refined best among several.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Candidate {
    /// Its rank by cost before refinement; 1 is the solver's best.
    pub rank: usize,
    /// How many plans were refined.
    pub tried: usize,
    /// Its cost before refinement.
    pub objective: f64,
}
