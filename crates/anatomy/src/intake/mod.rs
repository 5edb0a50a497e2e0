//! From a mesh file or a synthetic skull to a measured vault, with what was assumed, mended or
//! doubted on the way. Joins files to anatomy; knows no cuts and no solver.

mod advice;
mod base_offset;
mod error;
mod head;
mod input;
mod landmarks;
mod library;
mod notice;
mod own_pieces;
mod own_regions;
mod region_names;
mod source;
mod stored;
#[cfg(test)]
mod tests;
mod vault_file;

pub use calvaria_formats::{Axes, Units};
pub use error::InputError;
pub use head::Head;
pub use input::HeadInput;
pub use library::{is_library, read_library, write_library};
pub use notice::Notice;
pub use own_pieces::{OwnPiece, PieceFiles};
pub use source::MeshSource;
pub use stored::StoredMesh;
