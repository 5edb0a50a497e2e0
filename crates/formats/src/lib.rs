//! Mesh, landmark and text files as people save them.
//!
//! Every reader returns RAS and millimetres, and says which frame it read the file in. This
//! crate must not know what a skull looks like: it repairs nothing and never judges a size.
//!
//! The mesh readers are our own, for their guards and messages: they read the axes and units that
//! a header states, allocate only for bytes that are there, and name the line and the remedy.
//!
//! Internal to Calvaria.

mod axes;
mod checksum;
mod declared;
mod disk;
mod error;
mod frame;
mod landmarks;
mod markups;
mod mesh;
mod npz;
mod output;
mod overlay;
mod spec;
mod table;
mod text;
mod units;
mod xml;

pub use axes::Axes;
pub use checksum::{checksum, checksum_of};
pub use disk::{write_atomically, write_atomically_with};
pub use error::{FileError, ParseFrameError};
pub use frame::{Frame, FrameOverride, SaidBy};
pub use landmarks::{LandmarkChoice, Landmarks, read_landmark_choices};
pub use markups::{NamedCurve, landmark_markups, write_markups};
pub use mesh::{MeshFile, MeshFormat, read_mesh, write_mesh};
pub use npz::{Array, Element, write_npz};
pub use output::{check_output, write_output};
pub use overlay::Overlay;
pub use spec::{nearest, parse_toml};
pub use table::{LengthTable, read_lengths};
pub use text::{line_of, read_text, spreadsheet_text};
pub use units::{UnitLength, Units};
