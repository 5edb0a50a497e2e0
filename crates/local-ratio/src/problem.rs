//! Activities and their instances.

use std::fmt;

use crate::shape::{Domain, in_range};
use crate::{Error, Fault, Shape};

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

/// One way to carry out an activity.
#[derive(Clone, Debug, PartialEq)]
pub struct Instance {
    /// What it occupies.
    pub shape: Shape,
    /// What it earns: p. An instance that earns nothing is never chosen.
    pub profit: f64,
    /// Its share of the resource at each point of its shape: w, from 0 to 1.
    pub width: f64,
}

impl Instance {
    /// An instance of width 1.
    pub fn new(shape: Shape, profit: f64) -> Self {
        Self { shape, profit, width: 1.0 }
    }

    /// The same instance with another width.
    pub fn with_width(self, width: f64) -> Self {
        Self { width, ..self }
    }

    fn normalise(&mut self, domain: Domain) -> Result<(), Fault> {
        self.shape.normalise()?;
        in_range("profit", self.profit)?;
        if !(0.0..=1.0).contains(&self.width) {
            return Err(Fault::Width(self.width));
        }
        match self.shape.domain() {
            own if own == domain => Ok(()),
            own => Err(Fault::OtherSpace(own.member(), domain.member())),
        }
    }
}

/// A throughput maximisation problem (§3.1.1, §3.2) whose instances all make sense.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    pub(crate) instances: Vec<Instance>,
    /// Activity `a` has the instances `starts[a]..starts[a + 1]`.
    pub(crate) starts: Vec<usize>,
    pub(crate) domain: Domain,
}

impl Problem {
    /// Checks every instance. The error names the first that is wrong.
    pub fn new(activities: Vec<Vec<Instance>>) -> Result<Self, Error> {
        let count: usize = activities.iter().map(Vec::len).sum();
        if count.max(activities.len()) > 1 << 30 {
            return Err(Error::TooLarge("a problem may have 2^30 instances at most".into()));
        }
        let first = activities.iter().flatten().next();
        let domain = first.map_or(Domain::Line, |instance| instance.shape.domain());
        let mut problem = Self { instances: Vec::with_capacity(count), starts: vec![0], domain };
        for (activity, members) in activities.into_iter().enumerate() {
            for (instance, mut member) in members.into_iter().enumerate() {
                let id = InstanceId { activity, instance };
                member.normalise(domain).map_err(|fault| Error::Instance(id, fault))?;
                problem.instances.push(member);
            }
            problem.starts.push(problem.instances.len());
        }
        Ok(problem)
    }

    /// The instances of each activity.
    pub fn activities(&self) -> impl ExactSizeIterator<Item = &[Instance]> {
        self.starts.windows(2).map(|ends| &self.instances[ends[0]..ends[1]])
    }

    /// The instance of that name, if there is one.
    pub fn instance(&self, id: InstanceId) -> Option<&Instance> {
        let end = *self.starts.get(id.activity.checked_add(1)?)?;
        self.instances[self.starts[id.activity]..end].get(id.instance)
    }

    pub(crate) fn id(&self, index: usize) -> InstanceId {
        let activity = self.starts.partition_point(|&start| start <= index) - 1;
        InstanceId { activity, instance: index - self.starts[activity] }
    }

    pub(crate) fn index(&self, id: InstanceId) -> usize {
        self.starts[id.activity] + id.instance
    }

    pub(crate) fn profit(&self, chosen: &[InstanceId]) -> f64 {
        chosen.iter().fold(0.0, |sum, &id| sum + self.instances[self.index(id)].profit)
    }
}
