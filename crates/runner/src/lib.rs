//! Experiment specs, cells, records, worker processes and Slurm.
