//! What can be wrong with an input or a request.

use crate::InstanceId;

/// What is wrong with one instance.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Fault {
    /// A number is NaN, infinite or so large that sums of it could overflow.
    #[error("its {0} is {1:e}: give a finite number between -1e100 and 1e100")]
    OutOfRange(&'static str, f64),
    /// A side or a radius is negative.
    #[error("its {0} is {1}: a size cannot be negative")]
    NegativeSize(&'static str, f64),
    /// An interval ends before it starts.
    #[error("its interval ends at {1}, before it starts at {0}: write [start, end]")]
    Backwards(f64, f64),
    /// The width is not a share of the resource.
    #[error("its width is {0}: give the share of the resource that it uses, from 0 to 1")]
    Width(f64),
    /// A polygon has a dent or crosses itself.
    #[error("its polygon is not convex: list the corners of a convex polygon in order")]
    NotConvex,
    /// A polygon has too few or too many corners.
    #[error("its polygon has {0} corners: give from 3 to 1000")]
    Corners(usize),
    /// Intervals, plane shapes and sets of cells share no space.
    #[error("it is {0}, but the first instance is {1}: schedule each kind in a problem of its own")]
    OtherSpace(&'static str, &'static str),
}

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Error {
    /// An instance makes no sense.
    #[error("{0}: {1}")]
    Instance(InstanceId, Fault),
    /// The text is not a scheduling problem, a spec or a record. The message says where.
    #[error("{0}")]
    Malformed(String),
    /// The text was written for a later release.
    #[error("this is format {0}, and this release reads format 1: upgrade Calvaria")]
    Format(u64),
    /// α is not positive and finite.
    #[error("alpha is {0}: give a finite number above 0")]
    Alpha(String),
    /// The input is beyond a stated limit.
    #[error("{0}")]
    TooLarge(String),
    /// CBC proved no optimum in the time it was given.
    #[error("no optimum was proved within the time limit: allow more time, or use fewer instances")]
    Unproved,
    /// CBC could not be started, or crashed.
    #[error("the exact optimum is not known: {0}")]
    Backend(String),
}
