//! The commands that look at heads and make them.

mod comparison;
pub mod inspect;
mod landmark_file;
pub mod library;
mod picture;
pub mod synth;
