//! Sound files of every kind, damaged at random from a fixed seed. Whatever a reader is given, it
//! must end with a sound result or a short message, and hold memory in proportion to the file.

use std::cell::Cell;
use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use calvaria_formats::{FileError, FrameOverride, read_mesh};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::TestRunner;

use crate::allocation::peak_during;
use crate::{
    landmarks, read_landmarks, read_number_columns, read_toml, samples, seeded, tables, with_file,
};

/// A zlib decoder and a CSV reader each need some tens of kilobytes, whatever they read.
const FIXED_BYTES: usize = 128 << 10;
/// Two bytes can be a row of a table, which is a list of strings, held twice in lists that double.
const BYTES_PER_BYTE: usize = 200;
/// A case takes a millisecond or so. This is no test of speed: it turns a hang into a failure.
const HANG: Duration = Duration::from_secs(60);

#[derive(Clone, Debug)]
enum Damage {
    Truncate,
    Set(u8),
    Delete(usize),
    /// So many bytes, so many more times.
    Repeat(usize, usize),
    Insert(&'static str),
    Overwrite(&'static [u8]),
    /// Replaces the next run of digits, which aims at counts, offsets and indices.
    Renumber(&'static str),
    DropLine,
    /// Inserts so many bytes from another place.
    Splice(Index, usize),
}

const NUMBERS: &[&str] = &[
    "0",
    "-1",
    "65536",
    "999999999",
    "4294967295",
    "18446744073709551615",
    "nan",
    "1e308",
    "1e-320",
];
const SPLINTERS: &[&str] = &[
    "-",
    "\n",
    "\r",
    " ",
    "\"",
    "'",
    "<",
    ">",
    "=",
    ",",
    ";",
    "#",
    "[",
    "{",
    "\\",
    "////",
    "é",
    "İ",
    "\u{feff}",
    "\nMETADATA\n",
    " SCALE=",
    " units ",
];
const WORDS: &[&[u8]] = &[b"\0\0\0\0", b"\xff\xff\xff\x7f", b"\xff\xff\xff\xff", b"\0\0\xc0\x7f"];

fn damage() -> impl Strategy<Value = Vec<(Index, Damage)>> {
    let one = prop_oneof![
        1 => Just(Damage::Truncate),
        2 => any::<u8>().prop_map(Damage::Set),
        2 => (b'0'..=b'9').prop_map(Damage::Set),
        2 => (1..40_usize).prop_map(Damage::Delete),
        2 => (1..200_usize).prop_map(|count| Damage::Repeat(count, 1)),
        1 => (1..20_usize, 1..2000_usize).prop_map(|(count, times)| Damage::Repeat(count, times)),
        3 => select([NUMBERS, SPLINTERS].concat()).prop_map(Damage::Insert),
        2 => select(WORDS).prop_map(Damage::Overwrite),
        4 => select(NUMBERS).prop_map(Damage::Renumber),
        2 => Just(Damage::DropLine),
        2 => (any::<Index>(), 1..100_usize).prop_map(|(from, count)| Damage::Splice(from, count)),
    ];
    prop::collection::vec((any::<Index>(), one), 1..4)
}

fn damaged(bytes: Vec<u8>, (place, damage): &(Index, Damage)) -> Vec<u8> {
    let (before, after) = bytes.split_at(place.index(bytes.len() + 1));
    let split = |count: usize| after.split_at(count.min(after.len()));
    // Replaces the first run of bytes of one kind.
    let replace = |is_kind: fn(&u8) -> bool, with: &str| {
        let (kept, rest) = split(after.iter().take_while(|byte| !is_kind(byte)).count());
        let run = rest.iter().take_while(|byte| is_kind(byte)).count();
        [before, kept, with.as_bytes(), &rest[run..]].concat()
    };
    match *damage {
        Damage::Truncate => before.to_vec(),
        Damage::Set(byte) => [before, &[byte], split(1).1].concat(),
        Damage::Delete(count) => [before, split(count).1].concat(),
        Damage::Repeat(count, times) => [before, &split(count).0.repeat(times), after].concat(),
        Damage::Insert(splinter) => [before, splinter.as_bytes(), after].concat(),
        Damage::Overwrite(word) => [before, word, split(word.len()).1].concat(),
        Damage::Renumber(number) => replace(u8::is_ascii_digit, number),
        Damage::DropLine => replace(|&byte| byte != b'\n', ""),
        Damage::Splice(from, count) => {
            let source = &bytes[from.index(bytes.len() + 1)..];
            [before, &source[..count.min(source.len())], after].concat()
        }
    }
}

/// Reads a file, and tells whether the result is sound.
type Reader = fn(&Path) -> Result<bool, FileError>;

/// Whether the file was read, or else what the reader did wrong.
fn judge(read: Reader, name: &str, bytes: Vec<u8>) -> Result<bool, String> {
    let (name, allowed) = (name.to_owned(), FIXED_BYTES + BYTES_PER_BYTE * bytes.len());
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        sender.send(with_file(&name, bytes, |path| peak_during(|| read(path))))
    });
    let is_tidy =
        |cause: &str| (1..1000).contains(&cause.len()) && !cause.contains(char::is_control);
    match receiver.recv_timeout(HANG) {
        Err(RecvTimeoutError::Timeout) => Err("it hangs".into()),
        Err(RecvTimeoutError::Disconnected) => Err("it panics".into()),
        Ok((_, peak)) if peak > allowed => Err(format!("it holds {peak} bytes, not {allowed}")),
        Ok((Ok(false), _)) => Err("its result is unsound".into()),
        Ok((Err(error), _)) if !is_tidy(error.cause()) => {
            Err(format!("it says {:?}", error.cause()))
        }
        Ok((result, _)) => Ok(result.is_ok()),
    }
}

fn survives(read: Reader, files: &[(String, Vec<u8>)], cases: u32) {
    for (name, bytes) in files {
        assert_eq!(judge(read, name, bytes.clone()), Ok(true), "{name} before any damage");
    }
    let (config, accepted) = (seeded(cases), Cell::new(0));
    let cases = config.cases;
    let outcome = TestRunner::new(config).run(&(any::<Index>(), damage()), |(which, damage)| {
        let (name, bytes) = which.get(files);
        let bytes = damage.iter().fold(bytes.clone(), damaged);
        let was_read = judge(read, name, bytes.clone()).map_err(|fault| {
            let start = bytes[..bytes.len().min(2000)].escape_ascii();
            TestCaseError::fail(format!("{fault} on {name}: {start}"))
        })?;
        accepted.set(accepted.get() + u32::from(was_read));
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
    // Damage that is always fatal, or never, would try little of a reader.
    println!("{} of {cases} damaged files were read", accepted.get());
    assert!((cases / 20..cases * 19 / 20).contains(&accepted.get()));
}

fn texts(texts: &[&str]) -> Vec<(String, Vec<u8>)> {
    texts.iter().enumerate().map(|(index, &text)| (format!("{index}.txt"), text.into())).collect()
}

#[test]
fn meshes() {
    let read = |path: &Path| {
        let file = read_mesh(path, FrameOverride::default())?;
        Ok(file.stored_area().is_finite() && !file.mesh.triangles().is_empty())
    };
    let scaled = ("scaled.stl".into(), samples::binary_stl("SPACE=LPS;SCALE=1.2"));
    let metres =
        ("metres.obj".into(), format!("# where 1 unit = 1000.0 mm\n{}", samples::OBJ).into());
    let files = samples::all().into_iter().map(|sample| (sample.name, sample.bytes));
    survives(read, &Vec::from_iter(files.chain([scaled, metres])), 4000);
}

#[test]
fn landmark_files() {
    let read = |path: &Path| {
        let marks = read_landmarks(path, FrameOverride::default())?.landmarks;
        let points = [marks.nasion, marks.left, marks.right].map(|point| point.coords);
        Ok(points.iter().all(|point| point.iter().all(|x| x.is_finite()) && point.amax() > 0.0))
    };
    survives(read, &texts(&landmarks::ALL), 2000);
}

#[test]
fn tables() {
    let read = |path: &Path| {
        let rows = read_number_columns(path, &["x", "y"])?;
        Ok(!rows.is_empty()
            && rows.iter().all(|row| row.len() == 2 && row.iter().all(|x| x.is_finite())))
    };
    survives(read, &texts(&tables::CURVES), 1500);
}

#[test]
fn specs() {
    let read = |path: &Path| read_toml::<toml::Table>(path).map(|_| true);
    survives(read, &texts(&[tables::SPEC, "a = 1\n[b]\nc = ['d', 0.5]\n"]), 500);
}

#[test]
fn the_judge_sees_a_panic_and_greed() {
    let greedy = |_: &Path| Ok(std::hint::black_box(Vec::<u8>::with_capacity(1 << 20)).is_empty());
    assert!(judge(greedy, "a", Vec::new()).unwrap_err().contains("holds"));
    assert!(judge(|_| panic!("on purpose"), "a", Vec::new()).unwrap_err().contains("panics"));
}
