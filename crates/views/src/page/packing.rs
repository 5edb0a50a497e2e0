//! Lists of integers as short text. `unpack` in `assets/model.js` is the inverse.

use std::collections::HashMap;

/// None of these can end a script element or a JSON string.
const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

/// The lists of a document. Equal lists, such as the ideal of each step, are stored once.
#[derive(Default)]
pub(crate) struct Lists {
    indices: HashMap<String, usize>,
}

impl Lists {
    /// Stores rows of `N` values, and returns the list's index.
    pub fn add<const N: usize>(&mut self, rows: impl IntoIterator<Item = [i32; N]>) -> usize {
        let next = self.indices.len();
        *self.indices.entry(pack(rows)).or_insert(next)
    }

    pub fn into_texts(self) -> Vec<String> {
        let mut lists: Vec<_> = self.indices.into_iter().collect();
        lists.sort_by_key(|&(_, index)| index);
        lists.into_iter().map(|(text, _)| text).collect()
    }
}

/// Each value's difference from the row before, with its sign in the lowest bit, five bits to
/// a digit. A digit's sixth bit says that more follow.
fn pack<const N: usize>(rows: impl IntoIterator<Item = [i32; N]>) -> String {
    let (mut text, mut before) = (String::new(), [0; N]);
    for row in rows {
        for (value, earlier) in row.into_iter().zip(before) {
            let step = i64::from(value) - i64::from(earlier);
            let mut bits = (step << 1 ^ step >> 63) as u64;
            while bits >= 32 {
                text.push(DIGITS[32 + (bits % 32) as usize].into());
                bits /= 32;
            }
            text.push(DIGITS[bits as usize].into());
        }
        before = row;
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn differences_are_taken_down_each_column() {
        assert_eq!(pack([[0, 1], [-1, 17]]), "ACBgB");
    }

    #[test]
    fn equal_lists_are_stored_once() {
        let mut lists = Lists::default();
        assert_eq!([[5], [6], [5]].map(|row| lists.add([row])), [0, 1, 0]);
        assert_eq!(lists.into_texts(), ["K", "M"]);
    }
}
