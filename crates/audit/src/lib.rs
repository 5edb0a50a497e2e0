//! What a plan does to the bone, measured at full resolution.
