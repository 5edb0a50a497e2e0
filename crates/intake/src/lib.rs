//! From a mesh file or a synthetic skull to a measured vault, with what was assumed, mended or
//! doubted on the way. Joins files to anatomy; knows no cuts and no solver.
//!
//! Internal to Calvaria.

mod advice;
mod error;
mod head;
mod input;
mod landmarks;
mod notice;
mod own_regions;
mod source;
mod stored;
#[cfg(test)]
mod tests;

pub use calvaria_anatomy::Level;
pub use calvaria_formats::{Axes, Units};
pub use error::InputError;
pub use head::Head;
pub use input::HeadInput;
pub use notice::Notice;
pub use source::MeshSource;
pub use stored::StoredMesh;
