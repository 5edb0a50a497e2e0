//! `calvaria library`: normal heads in, their mean and spread out.

mod files;
mod reading;

use std::path::{Path, PathBuf};

use calvaria_anatomy::intake::{MeshSource, is_library, write_library};
use calvaria_anatomy::{HeadShape, Library, Outlier, OwnScores};
use calvaria_formats::{FileError, check_output, write_output};
use rayon::prelude::*;

use self::files::Listed;
use self::reading::{Flags, Reading};
use crate::exit::{Exit, Failure, note, print};
use crate::progress::Tally;

/// Only the scans that are being read are in memory, and on any machine no more than these.
const MOST_AT_ONCE: usize = 4;

#[derive(clap::Args)]
pub struct Arguments {
    /// Normal heads: mesh files, folders of them, or synthetic:KIND. A landmark file with a mesh's
    /// own stem, such as a.csv for a.ply, is used for it.
    #[arg(value_name = "HEAD", required = true)]
    heads: Vec<MeshSource>,
    /// The library to write. Give it to other commands as --ideal, or to inspect as --library.
    #[arg(long, value_name = "FILE.json")]
    out: PathBuf,
    /// Keep even the heads that are very far from the rest.
    #[arg(long)]
    keep_far: bool,
    #[command(flatten)]
    flags: Flags,
}

/// A head that is in the library, so far.
struct Member<'a> {
    listed: &'a Listed,
    reading: Reading,
}

pub fn run(arguments: &Arguments) -> Result<Exit, Failure> {
    let out = &arguments.out;
    check_out(out)?;
    let listed = files::list(&arguments.heads, out)?;
    arguments.flags.check(&listed)?;
    let members = distinct(read_all(&listed, &arguments.flags)?);
    arguments.flags.check_offset(members.iter().map(|member| &member.reading))?;
    let members = screened(members, arguments.keep_far);
    if let [only] = &members[..] {
        let cause = "not written, because the mean of one head is that child's own vault";
        let remedy = format!("add heads, or plan with --ideal {}", only.listed.mesh);
        return Err(FileError::new(out, format!("{cause}; {remedy}")).into());
    }
    let Some(mut library) = Library::of(&shapes(&members)) else {
        let cause = "not written, because no head could be used; see why above, or look at one with \
                     `calvaria inspect`";
        return Err(FileError::new(out, cause).into());
    };
    library.base_offset = members.iter().find_map(|member| member.reading.base_offset);
    write_output(out, |path| write_library(path, &library))?;
    print(report(&library, &members, listed.len(), out))?;
    Ok(Exit::Done)
}

/// A slip such as `--out *.ply` must not cost a scan.
fn check_out(out: &Path) -> Result<(), Failure> {
    let is_taken = out.is_dir() || out.metadata().is_ok_and(|file| file.len() > 0);
    if is_taken && !is_library(out) {
        let cause =
            "it is there already, and is no library; give --out the name of a new .json file";
        return Err(FileError::new(out, cause).into());
    }
    Ok(check_output(out)?)
}

fn read_all<'a>(listed: &'a [Listed], flags: &Flags) -> Result<Vec<Member<'a>>, Failure> {
    let threads = std::thread::available_parallelism().map_or(1, usize::from).min(MOST_AT_ONCE);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    let tally = Tally::new("heads", listed.len());
    let read = |head: &Listed| {
        let reading = flags.read(head);
        tally.add(1);
        reading
    };
    let readings: Vec<_> =
        pool.map_err(Failure::failed)?.install(|| listed.par_iter().map(read).collect());
    drop(tally);
    let mut members = Vec::new();
    for (listed, reading) in listed.iter().zip(readings) {
        let name = listed.mesh.to_string();
        match reading {
            Ok(reading) => members.push(Member { listed, reading }),
            Err(cause) if cause.starts_with(&name) => {
                note(format_args!("warning: left out, unreadable: {cause}"));
            }
            Err(cause) => note(format_args!("warning: left out, unreadable: {name}: {cause}")),
        }
    }
    Ok(members)
}

/// A head that is there twice would vouch for itself when it is left out.
fn distinct(members: Vec<Member<'_>>) -> Vec<Member<'_>> {
    let mut distinct: Vec<Member<'_>> = Vec::new();
    for member in members {
        match distinct.iter().find(|first| member.reading.shape.is_copy_of(&first.reading.shape)) {
            Some(first) => note(format_args!(
                "warning: left out, a copy: {}: it has the very shape of {}",
                member.listed.mesh, first.listed.mesh
            )),
            None => distinct.push(member),
        }
    }
    distinct
}

/// Doubt alone keeps no head out: most doubted vaults are right, and a wrong one is far.
fn screened(members: Vec<Member<'_>>, keep_far: bool) -> Vec<Member<'_>> {
    let outliers = Outlier::among(&shapes(&members));
    let mut kept = Vec::new();
    for (member, outlier) in members.into_iter().zip(outliers) {
        let is_kept = keep_far || !outlier.is_some_and(Outlier::is_gross);
        let fate = if is_kept { "kept" } else { "left out" };
        for doubt in &member.reading.doubts {
            note(format_args!("warning: {fate}, doubtful: {doubt}"));
        }
        if let Some(outlier) = outlier {
            let name = &member.listed.mesh;
            let remedy = if is_kept { "check that it is normal" } else { "--keep-far keeps it" };
            note(format_args!("warning: {fate}, far from the rest: {name}: {outlier}; {remedy}"));
        }
        kept.extend(is_kept.then_some(member));
    }
    kept
}

fn shapes<'a>(members: &'a [Member<'_>]) -> Vec<&'a HeadShape> {
    members.iter().map(|member| &member.reading.shape).collect()
}

fn report(library: &Library, members: &[Member<'_>], given: usize, out: &Path) -> String {
    let marked = members.iter().filter(|member| !member.listed.landmarks.is_empty()).count();
    let doubtful = members.iter().filter(|member| !member.reading.doubts.is_empty()).count();
    let mean = library.mean().measurements();
    let scores = match library.own_scores() {
        Some(OwnScores { median, highest, .. }) => {
            format!("median {median:.1}, highest {highest:.1}, each head left out in turn")
        }
        None => format!(
            "none: too few heads, since a score needs {}. The library gives a mean alone.",
            Library::LEAST_HEADS
        ),
    };
    [
        format!(
            "Heads         {} of {given} used; {marked} with a landmark file, {doubtful} doubtful",
            library.heads()
        ),
        format!(
            "Mean          cephalic index {:.1}, circumference {:.0} mm, {:.0} mL above the base plane",
            mean.cephalic_index,
            mean.circumference,
            mean.volume / 1000.0
        ),
        format!("Shape scores  {scores}"),
        format!("\nWrote {}.", out.display()),
    ]
    .join("\n")
}
