//! Tells formats apart by their first bytes. The extension only settles what those leave open.

use super::builder::Builder;
use super::cursor::{Cursor, contains};
use super::{MeshFormat, foreign, obj, ply, stl, vtk, vtp};
use crate::error::Fault;

type Reader = fn(&[u8], &mut Builder) -> Result<MeshFormat, Fault>;

/// The reader for a file of `length` bytes that begins with `head`.
pub(super) fn reader(head: &[u8], length: u64, extension: &str) -> Result<Reader, Fault> {
    let head = &head[..head.len().min(4096)];
    let first_word = Cursor::new(head).word().unwrap_or_default().to_ascii_lowercase();
    let is_text = !head.contains(&0);
    if length == 0 {
        Err(Fault::new("the file is empty; export or copy it again"))
    } else if stl::fits_binary(head, length) {
        Ok(stl::read_binary)
    } else if first_word == b"ply" {
        Ok(ply::read)
    } else if contains(&head[..head.len().min(64)].to_ascii_lowercase(), b"vtk datafile") {
        Ok(vtk::read)
    } else if first_word.starts_with(b"<") && contains(head, b"<VTKFile") {
        Ok(vtp::read)
    } else if let Some(cause) = foreign::described(head, extension) {
        Err(Fault::new(cause))
    } else if is_text && first_word.starts_with(b"solid") {
        Ok(stl::read_ascii)
    } else if is_text && (extension == "obj" || obj::resembles(head)) {
        Ok(obj::read)
    } else if !is_text && (extension == "stl" || stl::is_uncounted(head, length)) {
        stl::binary_count(head, length).map(|_| stl::read_binary as Reader)
    } else {
        Err(Fault::new(
            "it is not a mesh in a known format; export the surface as STL, PLY, OBJ, VTK or VTP",
        ))
    }
}
