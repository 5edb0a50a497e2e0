//! Every mark, by its meaning. A legend lists those that its figure uses, in these words.

#[derive(Clone, Copy, Debug, PartialEq, strum::VariantArray)]
pub(crate) enum Mark {
    Skull,
    Proved,
    Unproved,
    Refined,
    Broken,
    Elsewhere,
    Mean,
    MeanWithoutLimit,
    Bound,
    Widest,
    Infeasible,
    Unknown,
    Guaranteed,
    Certified,
    Achieved,
    WorstCase,
}

impl Mark {
    pub fn meaning(self) -> &'static str {
        match self {
            Self::Skull => "the skull before any plan",
            Self::Proved => "solver's plan, proved optimal",
            Self::Unproved => "solver's plan, not proved optimal",
            Self::Refined => "refined plan",
            Self::Broken => "refined plan that breaks its limits",
            Self::Elsewhere => "plan of another panel",
            Self::Mean => "mean",
            Self::MeanWithoutLimit => "mean with no limit on steps",
            Self::Bound => "solver's lower bound",
            Self::Widest => "no plan: the most coverage found",
            Self::Infeasible => "no plan, and none exists",
            Self::Unknown => "no plan found; one may exist",
            Self::Guaranteed => "guaranteed",
            Self::Certified => "certified: profit / upper bound",
            Self::Achieved => "achieved: profit / optimum",
            Self::WorstCase => "constructed worst case",
        }
    }
}
