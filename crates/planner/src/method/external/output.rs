//! Reads a program's two streams line by line, but not without end.

use std::io::{BufRead, BufReader, Read};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

use calvaria_system::clock::Stopwatch;
use calvaria_system::process::Kept;

/// Of each stream.
pub(super) const MOST_LINES: usize = 100_000;
pub(super) const MOST_MEGABYTES: u64 = 16;

pub(super) enum Heard {
    /// On standard output.
    Answer {
        line: String,
        elapsed: Duration,
    },
    /// On standard error.
    Remark(String),
    TooMuch,
}

/// The channel closes when both streams have.
pub(super) fn listen(program: &mut Kept, clock: Stopwatch) -> Receiver<Heard> {
    let (sender, receiver) = channel();
    if let Some(stdout) = program.stdout() {
        forward(stdout, sender.clone(), move |line| Heard::Answer {
            line,
            elapsed: clock.elapsed(),
        });
    }
    if let Some(stderr) = program.stderr() {
        forward(stderr, sender, Heard::Remark);
    }
    receiver
}

fn forward(
    stream: impl Read + Send + 'static,
    sender: Sender<Heard>,
    heard: impl Fn(String) -> Heard + Send + 'static,
) {
    std::thread::spawn(move || {
        let mut stream = BufReader::new(stream.take(MOST_MEGABYTES << 20));
        for _ in 0..MOST_LINES {
            let mut line = Vec::new();
            let has_ended = stream.read_until(b'\n', &mut line).unwrap_or(0) == 0;
            if has_ended && stream.get_ref().limit() > 0 {
                return;
            } else if has_ended {
                break;
            }
            let _ = sender.send(heard(String::from_utf8_lossy(&line).trim_end().to_owned()));
        }
        let _ = sender.send(Heard::TooMuch);
    });
}
