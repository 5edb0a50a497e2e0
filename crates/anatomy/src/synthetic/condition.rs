//! The kinds of craniosynostosis.

use strum::{Display, EnumString, VariantArray};

/// Which suture has fused. One-sided conditions are on the left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Display, EnumString, VariantArray)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
pub enum Condition {
    /// None.
    Normal,
    /// Long and narrow, with a bossed forehead, a pointed occiput and a ridge.
    Sagittal,
    /// A keeled, triangular forehead and narrow temples.
    Metopic,
    /// The forehead is set back on the left and bulges on the right.
    Unicoronal,
    /// Short and tall, with a flat brow and a flat occiput.
    Bicoronal,
    /// The occiput is flat on the left and bulges on the right; its base turns left.
    Lambdoid,
}
