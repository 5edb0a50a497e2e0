//! Settings that are one of a few words.

use calvaria_words::words;

use crate::PlanError;

fn unknown(text: &str, words: &[&str]) -> PlanError {
    PlanError::Setting(format!("`{text}` is not one of: {}", words.join(", ")))
}

words! {
    /// Whether bone may be placed over the sagittal sinus (§2.2.2).
    #[derive(Default)]
    Sinus {
        /// It may.
        #[default]
        Allowed = "allowed",
        /// It may not, and coverage is a share of the rest.
        Forbidden = "forbidden",
    }
    else PlanError = unknown
}

words! {
    /// How a piece is laid on its site before it is priced.
    #[non_exhaustive]
    #[derive(Default)]
    Fit {
        /// Centre on the site and normal along the ideal's, as in §2.1.
        #[default]
        Normal = "normal",
        /// The same, then fitted to the ideal by Kabsch's algorithm.
        Kabsch = "kabsch",
    }
    else PlanError = unknown
}

words! {
    /// How a plan is found.
    #[non_exhaustive]
    #[derive(Default)]
    SolverMethod {
        /// Exact: column generation inside a search tree.
        #[default]
        BranchAndPrice = "branch-and-price",
        /// Exact: the same tree, whose leaves CBC closes on the literal integer program.
        Cbc = "cbc",
        /// A heuristic from chapter 3, with a certificate.
        LocalRatio = "local-ratio",
        /// A heuristic without a table, whose limits hold on the full meshes.
        Continuous = "continuous",
        /// Exact: CBC on the whole literal program, the independent reference for small sizes.
        CbcWhole = "cbc-whole",
        /// The user's own program, on the table. Its plans are checked, and it proves nothing.
        External = "external",
    }
    else PlanError = unknown
}

words! {
    /// How the pieces of a solved plan are adjusted.
    #[non_exhaustive]
    #[derive(Default)]
    Refinement {
        /// Not at all.
        None = "none",
        /// Each is turned about its site: Algorithm 1 as written.
        Rotation = "rotation",
        /// Each is turned and shifted, with no regard for the others.
        #[default]
        Kabsch = "kabsch",
        /// As `Kabsch`, but the model's overlap, coverage and sinus limits are kept.
        WithinLimits = "within-limits",
        /// All slide together to the least true distance that loses no true coverage and adds no
        /// overlap, compared with `Kabsch`.
        Joint = "joint",
        /// All slide together until they truly stay off each other and a forbidden sinus.
        Separate = "separate",
    }
    else PlanError = unknown
}

words! {
    /// What became of the earlier plan that a search was given.
    #[non_exhaustive]
    StartUse {
        /// It kept the limits, so the result is no worse.
        Kept = "kept",
        /// It did not, and the search set out from it all the same.
        Repaired = "repaired",
        /// Nothing.
        NotUsed = "not-used",
    }
    else PlanError = unknown
}
