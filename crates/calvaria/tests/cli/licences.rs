//! `LICENSE` against the crates that the program is built from.

use std::process::Command;

#[test]
fn every_licence_that_a_binary_cannot_avoid_is_named() {
    let root = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");
    let ours = std::fs::read_to_string(format!("{root}/LICENSE")).unwrap();
    let line =
        "tree --offline --locked -p calvaria -e normal,no-proc-macro --prefix none -f {p}|{l}|";
    let tree =
        Command::new(env!("CARGO")).current_dir(root).args(line.split(' ')).output().unwrap();
    let listing = String::from_utf8(tree.stdout).unwrap();
    assert!(listing.contains("nalgebra"), "{}", String::from_utf8_lossy(&tree.stderr));
    let is_named = |licence: &str| ours.contains(&format!("\n  {licence} "));
    for line in listing.lines() {
        let expression =
            line.split('|').nth(1).unwrap().replace('/', " OR ").replace(['(', ')'], "");
        let has_a_choice = |choices: &str| choices.split(" OR ").map(str::trim).any(is_named);
        assert!(expression.split(" AND ").all(has_a_choice), "{line}");
    }
}
