//! Wavefront OBJ. Only `v` and `f` matter; textures, normals and materials are passed over.

use std::borrow::Cow;

use super::MeshFormat;
use super::builder::{Builder, Cell};
use super::cursor::{Cursor, parse, words};
use crate::error::{Fault, quoted};

/// Whether a file with another extension has a vertex near its start.
pub(super) fn resembles(head: &[u8]) -> bool {
    head.split(|&byte| byte == b'\n').any(|line| {
        line.starts_with(b"v ") && words(line).filter(|w| parse::<f64>(w).is_ok()).count() >= 3
    })
}

pub(super) fn read(bytes: &[u8], builder: &mut Builder) -> Result<MeshFormat, Fault> {
    let mut cursor = Cursor::new(bytes);
    let mut corners = Vec::new();
    let mut number = 0;
    while let Some(line) = cursor.line() {
        number += 1;
        let mut line = Cow::Borrowed(line);
        // A backslash continues a face, but in a comment or a name it ends a Windows path.
        while line.ends_with(b"\\") && matches!(line[..], [b'f' | b'v', ..]) {
            let joined = line.to_mut();
            joined.pop();
            joined.push(b' ');
            joined.extend(cursor.line().unwrap_or_default());
            number += 1;
        }
        let (statement, comment) = line.split_at(comment_start(&line).unwrap_or(line.len()));
        if !comment.is_empty() {
            builder.declared.scan(comment);
        }
        builder.line = Some(number);
        read_statement(statement, &mut corners, builder)
            .map_err(|fault| fault.with_line(number))?;
    }
    if builder.vertices().is_empty() {
        return Err(Fault::new(
            "it has no surface: no line begins with `v`, so it is empty or not Wavefront's OBJ; \
             export the surface as STL or PLY",
        ));
    }
    Ok(MeshFormat::Obj)
}

/// The mark in `1.#QNAN` begins no comment: the coordinate would be read as 1.
fn comment_start(line: &[u8]) -> Option<usize> {
    let is_number = |at: usize| {
        matches!((&line[..at], &line[at..]), ([.., b'1', b'.' | b','], [_, b'I' | b'Q' | b'S', ..]))
    };
    (0..line.len()).find(|&at| line[at] == b'#' && !is_number(at))
}

fn read_statement(line: &[u8], corners: &mut Vec<u32>, builder: &mut Builder) -> Result<(), Fault> {
    let mut words = words(line);
    match words.next() {
        Some(b"v") => {
            let short = || Fault::damaged("a vertex has fewer than three coordinates");
            let mut coordinate = || parse(words.next().ok_or_else(short)?);
            builder.vertex([coordinate()?, coordinate()?, coordinate()?])
        }
        Some(b"f") => {
            corners.clear();
            for word in words {
                corners.push(vertex_index(word, builder.vertices().len())?);
            }
            if corners.len() < 3 {
                return Err(Fault::damaged("a face has fewer than three corners"));
            }
            builder.cell(Cell::Polygon, corners)
        }
        Some(b"surf") => Err(Fault::new("it has free-form surfaces; export it as polygons")),
        _ => Ok(()),
    }
}

/// Indices count from 1, or back from the latest vertex.
fn vertex_index(word: &[u8], vertices: usize) -> Result<u32, Fault> {
    let written: i64 = parse(word.split(|&byte| byte == b'/').next().unwrap_or(word))?;
    let index = if written < 0 { written + vertices as i64 } else { written - 1 };
    u32::try_from(index)
        .map_err(|_| Fault::damaged(format!("the vertex index {} is out of range", quoted(word))))
}
