//! `plan.json`, which outside scripts read and people edit. All of it is in the patient's frame.

mod describe;
mod frame;
mod inputs;
mod keys;
mod recipe;
mod stored;

pub use stored::StoredPlan;
