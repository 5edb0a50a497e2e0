//! Cuts, pieces and the table of their placements on an ideal skull.
