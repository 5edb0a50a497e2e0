//! Kabsch's rotation and rigid fits, and closest-point refinement.
