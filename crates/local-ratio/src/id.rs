//! The name of an instance.

use std::fmt;

/// Names an instance. In JSON it is the pair `[activity, instance]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct InstanceId {
    /// The activity, from 0.
    pub activity: usize,
    /// The position within the activity, from 0.
    pub instance: usize,
}

impl serde::Serialize for InstanceId {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        [self.activity, self.instance].serialize(serializer)
    }
}

impl fmt::Display for InstanceId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "activity {}, instance {}", self.activity, self.instance)
    }
}
