//! `run`, `status` and `report`.

#[cfg(target_os = "linux")]
mod faults;
mod lab;
mod names;
mod resuming;
mod slurm;
