//! `plan.json`, which outside scripts read and people edit. All of it is in the patient's frame.

mod describe;
mod frame;
mod inputs;
mod recipe;
mod stored;

pub(crate) use inputs::input_checksums;
pub use stored::StoredPlan;
