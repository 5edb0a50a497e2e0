//! Head frame, vault, regions, measurements and synthetic skulls.
