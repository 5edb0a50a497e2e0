//! Numbers with a decimal point or a decimal comma.

/// How a number marks its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mark {
    None,
    Point,
    Comma,
    /// As in `1,234`, which may also be a thousand and more.
    CommaOrThousands,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Number {
    pub value: f64,
    pub mark: Mark,
}

impl Number {
    /// NaN and infinity parse, so that their rows count as data and are refused by name.
    pub fn parse(cell: &str) -> Option<Self> {
        let text = cell.trim_start_matches('\'').replace(['\u{2212}', '\u{2013}'], "-");
        let (plain, mark) = match (text.rfind('.'), text.rfind(',')) {
            (None, None) => (text, Mark::None),
            (Some(_), None) => (text, Mark::Point),
            (None, Some(_)) if is_grouped(&text, ',') => {
                (text.replace(',', "."), Mark::CommaOrThousands)
            }
            (None, Some(_)) => (text.replace(',', "."), Mark::Comma),
            (Some(point), Some(comma)) if comma < point && is_grouped(&text[..point], ',') => {
                (text.replace(',', ""), Mark::Point)
            }
            (Some(point), Some(comma)) if point < comma && is_grouped(&text[..comma], '.') => {
                (text.replace('.', "").replace(',', "."), Mark::Comma)
            }
            _ => return None,
        };
        Some(Self { value: plain.parse().ok()?, mark })
    }
}

/// Whether `text` is a whole number in groups of three digits.
fn is_grouped(text: &str, separator: char) -> bool {
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let mut groups = text.trim_start_matches(['-', '+']).split(separator);
    let first = groups.next().unwrap_or("");
    (1..=3).contains(&first.len())
        && digits(first)
        && !first.starts_with('0')
        && groups.all(|group| group.len() == 3 && digits(group))
}
