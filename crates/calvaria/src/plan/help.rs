//! What `plan -h` shows: the few flags that a first plan needs. `--help` has them all.

use clap::Arg;

/// The flag's summary, short enough for a line of 80 columns.
fn summary(flag: &str) -> Option<&'static str> {
    Some(match flag {
        "ideal" => "A mesh file, a library, or synthetic:normal",
        "skull" => "A mesh file, or synthetic:KIND",
        "out" => "The folder for the plan",
        "name" => "What the plan calls the skull",
        "coverage" => "The share of the opening to cover [default: 88]",
        "max-step" => "The largest step, or none [default: 5]",
        "max-trims" => "The most trims, or none [default: 8]",
        "skull-landmarks" => "Nasion and both tragi, if you have them",
        "solver" => "continuous, or branch-and-price for the thesis",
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
