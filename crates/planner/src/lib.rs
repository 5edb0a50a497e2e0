//! One skull to one checked plan.
