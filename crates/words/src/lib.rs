//! Enums that are spelt as one word in flags, files and messages.
//!
//! Internal to Calvaria.

/// Declares an enum whose `Display`, `FromStr` and serde forms share one word a variant.
///
/// Parsing ignores case and surrounding space. The `else` clause gives its error type, and makes
/// the error from the text and the list of words. The calling crate must depend on `serde`.
#[macro_export]
macro_rules! words {
    (
        $(#[$meta:meta])*
        $name:ident { $($(#[$about:meta])* $variant:ident = $word:literal,)+ }
        else $error:ty = $unknown:expr
    ) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(serde::Serialize, serde::Deserialize)]
        $(#[$meta])*
        pub enum $name {
            $($(#[$about])* #[serde(rename = $word)] $variant,)+
        }

        impl $name {
            /// Every choice.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// The word for it in flags and files.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $word,)+
                }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name())
            }
        }

        impl std::str::FromStr for $name {
            type Err = $error;

            fn from_str(text: &str) -> Result<Self, Self::Err> {
                let unknown: fn(&str, &'static [&'static str]) -> $error = $unknown;
                let mut all = Self::ALL.iter().copied();
                let found = all.find(|choice| choice.name().eq_ignore_ascii_case(text.trim()));
                found.ok_or_else(|| unknown(text, &[$($word),+]))
            }
        }
    };
}

#[cfg(test)]
mod tests {
    words! {
        /// A side.
        Side {
            /// The left.
            Left = "left",
            /// The far right.
            FarRight = "far-right",
        }
        else String = |text, words| format!("{text}: {}", words.join(", "))
    }

    #[test]
    fn every_form_has_the_same_word() {
        for &side in Side::ALL {
            let stored = serde_json::to_string(&side).unwrap();
            assert_eq!(stored, format!("\"{side}\""));
            assert_eq!(serde_json::from_str::<Side>(&stored).unwrap(), side);
            assert_eq!(side.name().parse(), Ok(side));
        }
    }

    #[test]
    fn parsing_forgives_case_and_space_and_lists_the_words() {
        assert_eq!(" Far-RIGHT ".parse(), Ok(Side::FarRight));
        assert_eq!("up".parse::<Side>(), Err("up: left, far-right".to_owned()));
    }
}
