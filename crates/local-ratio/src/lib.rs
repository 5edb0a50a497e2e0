//! Local-ratio scheduling on the line, in the plane and on sets of cells: chapter 3 of
//! M. Rundström, "Two combinatorial problems from craniosynostosis", MMath thesis, University of
//! Waterloo, 2022. Knows no skulls and no files.
//!
//! ```
//! use calvaria_local_ratio::{Instance, Problem, Settings, Shape, schedule};
//!
//! let interval = |start, end, profit| Instance::new(Shape::Interval([start, end]), profit);
//! let problem = Problem::new(vec![
//!     vec![interval(0.0, 2.0, 3.0), interval(4.0, 6.0, 1.0)],
//!     vec![interval(1.0, 4.0, 5.0)],
//! ])?;
//! let answer = schedule(&problem, &Settings::default())?;
//! assert_eq!((answer.profit, answer.ratio, answer.upper_bound), (5.0, 0.5, 8.0));
//! # Ok::<(), calvaria_local_ratio::Error>(())
//! ```
//!
//! The default feature `cbc` adds `optimum` and the module `experiment`.

mod answer;
pub mod bandeau;
mod check;
mod drawing;
pub mod engine;
mod error;
#[cfg(feature = "cbc")]
mod exact;
#[cfg(feature = "cbc")]
pub mod experiment;
mod fixed;
#[cfg(feature = "cbc")]
mod gallery;
mod geometry;
mod guarantee;
mod input;
mod item;
mod order;
mod overlap;
mod picture;
mod problem;
mod run;
mod settings;
mod shape;
mod solve;
mod space;
#[cfg(all(test, feature = "cbc"))]
mod tests;

pub use answer::{Answer, Basis, Part, Run};
pub use check::Infeasibility;
pub use error::{Error, Fault};
#[cfg(feature = "cbc")]
pub use exact::{Optimum, optimum};
pub use order::Order;
pub use overlap::{OverlapNumbers, ShapeNumbers, overlap_numbers};
pub use problem::{Instance, InstanceId, Problem};
pub use settings::{Alpha, Scheme, Settings};
pub use shape::Shape;
pub use solve::schedule;
