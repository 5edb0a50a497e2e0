//! The proportions and size of a normal skull, by age and sex.

use std::str::FromStr;

use crate::NameError;

/// In months. The table begins at 3.6, and its first step is carried back to a whole month.
pub(super) const AGES: [f64; 2] = [3.0, 24.0];
/// For a skull that has a sex and no age.
const USUAL_AGE: f64 = 9.0;

/// Whose growth a synthetic skull follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub enum Sex {
    /// A boy's.
    Male,
    /// A girl's.
    Female,
}

impl FromStr for Sex {
    type Err = NameError;

    fn from_str(text: &str) -> Result<Self, NameError> {
        match text.trim().to_ascii_lowercase().as_str() {
            "male" | "m" | "boy" => Ok(Self::Male),
            "female" | "f" | "girl" => Ok(Self::Female),
            _ => Err(NameError(format!("the sex is male or female, not `{text}`"))),
        }
    }
}

/// The average normal skull.
#[derive(Clone, Copy)]
pub(super) struct Norm {
    pub cephalic_index: f64,
    pub millilitres: f64,
}

struct Row {
    months: f64,
    male: Norm,
    female: Norm,
}

const fn norm(cephalic_index: f64, millilitres: f64) -> Norm {
    Norm { cephalic_index, millilitres }
}

/// Bone, from the tables of cuMIP/normativeCranialGrowth (MIT).
const TABLE: [Row; 6] = [
    Row { months: 3.6, male: norm(83.4, 658.0), female: norm(82.4, 593.0) },
    Row { months: 6.0, male: norm(82.8, 761.0), female: norm(82.0, 688.0) },
    Row { months: 9.6, male: norm(82.4, 864.0), female: norm(81.6, 782.0) },
    Row { months: 12.0, male: norm(82.2, 914.0), female: norm(81.4, 829.0) },
    Row { months: 18.0, male: norm(81.8, 1006.0), female: norm(81.0, 915.0) },
    Row { months: 24.0, male: norm(81.5, 1072.0), female: norm(80.8, 976.0) },
];

impl Norm {
    /// Of an infant of no stated age or sex.
    pub const INFANT: Self = norm(82.0, 760.0);

    /// Without a sex, it is halfway between the two.
    pub fn of(months: Option<f64>, sex: Option<Sex>) -> Self {
        if months.is_none() && sex.is_none() {
            return Self::INFANT;
        }
        let months = months.filter(|months| !months.is_nan()).unwrap_or(USUAL_AGE);
        let months = months.clamp(AGES[0], AGES[1]);
        let of = |row: &Row| match sex {
            Some(Sex::Male) => row.male,
            Some(Sex::Female) => row.female,
            None => row.male.towards(row.female, 0.5),
        };
        let next = TABLE.partition_point(|row| row.months < months).max(1);
        let younger = &TABLE[next - 1];
        let older = &TABLE[next];
        of(younger).towards(of(older), (months - younger.months) / (older.months - younger.months))
    }

    fn towards(self, other: Self, share: f64) -> Self {
        let mix = |from: f64, to: f64| from + share * (to - from);
        norm(
            mix(self.cephalic_index, other.cephalic_index),
            mix(self.millilitres, other.millilitres),
        )
    }
}
