//! The whole integer program as a free-format MPS file.

use std::io::{self, BufWriter, Write};

use crate::literal::{Program, Sense};
use crate::{Model, PlacementId};

/// Writes the model for any MIP solver. Variables are named x, y and z, with their index.
pub fn write_mps(model: &Model<'_>, out: impl Write) -> io::Result<()> {
    let program = Program::new(model);
    let variables =
        || program.variables((0..model.table().placement_count() as u32).map(PlacementId));
    let names: Vec<_> = program.rows().iter().map(ToString::to_string).collect();
    let mut out = BufWriter::new(out);

    // CBC's reader takes short lines for fixed format unless the name line says FREE.
    writeln!(out, "NAME calvaria FREE\nROWS\n N cost")?;
    for row in program.rows() {
        let sense = match row.sense {
            Sense::AtMost => 'L',
            Sense::Equal => 'E',
            Sense::AtLeast => 'G',
        };
        writeln!(out, " {sense} {row}")?;
    }

    writeln!(out, "COLUMNS\n start 'MARKER' 'INTORG'")?;
    let mut entries = Vec::new();
    for variable in variables() {
        let name = variable.to_string();
        entries.clear();
        entries.push(("cost", program.cost(variable)));
        program.entries(variable, |row, value| entries.push((&names[row], value)));
        for line in entries.chunks(2) {
            write!(out, " {name}")?;
            for &(row, value) in line {
                // Nearly all of the tens of millions of entries are 1, and floats print slowly.
                if value == 1.0 {
                    write!(out, " {row} 1")?
                } else {
                    write!(out, " {row} {value:?}")?
                }
            }
            writeln!(out)?;
        }
    }
    writeln!(out, " end 'MARKER' 'INTEND'\nRHS")?;
    for row in program.rows().iter().filter(|row| row.limit != 0.0) {
        writeln!(out, " limit {row} {:?}", row.limit)?;
    }
    writeln!(out, "BOUNDS")?;
    for variable in variables() {
        writeln!(out, " UP bound {variable} 1")?;
    }
    writeln!(out, "ENDATA")?;
    out.flush()
}
