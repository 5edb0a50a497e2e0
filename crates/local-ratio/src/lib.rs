//! Local-ratio scheduling on the line and in the plane.
