//! `run`, `status` and `report`.

mod faults;
pub mod lab;
mod names;
mod resuming;
mod slurm;
