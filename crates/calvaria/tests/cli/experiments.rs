//! `run`, `status` and `report`.

mod best_known;
mod commands;
mod faults;
mod index;
pub mod lab;
mod latex;
mod mock_slurm;
mod names;
mod pages;
mod resuming;
mod slurm;
