//! What `plan -h` shows: the few flags that a first plan needs. `--help` has them all.

use clap::Arg;

/// The flag's summary, short enough for a line of 80 columns.
fn summary(flag: &str) -> Option<&'static str> {
    Some(match flag {
        "ideal" => "A mesh file, a library, or synthetic:normal",
        "skull" => "A mesh file, or synthetic:KIND",
        "out" => "The folder for the plan",
        "coverage" => "The share of the ideal to cover [default: 80]",
        "omega" => "The most pieces on one face [default: 1]",
        "sinus" => "Bone over the sinus [default: allowed]",
        "max-step" => "The largest step, if continuous",
        "max-trims" => "The most trims, if continuous",
        "skull-landmarks" => "Nasion and both tragi, if you have them",
        "solver" => "Also continuous or cbc",
        "time-limit" => "For the solve",
        _ => return None,
    })
}

pub(super) fn shortened(flag: Arg) -> Arg {
    match flag.get_long().and_then(summary).zip(flag.get_help().cloned()) {
        Some((summary, whole)) => flag.help(summary).long_help(whole),
        None => flag.hide_short_help(true),
    }
}
