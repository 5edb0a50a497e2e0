//! A message that was worded for the terminal, as sentences on a page.

use crate::render::escape_markup as escape;

/// Words that may stand between two flags, and are no value.
const LINKS: [&str; 4] = ["and", "or", "with", "without"];

pub(crate) fn html(message: &str) -> String {
    let message = message.strip_prefix("warning: ").unwrap_or(message);
    let sentences: Vec<String> = message.split("; ").map(sentence).collect();
    format!("<p class=\"notice\">{}</p>\n", sentences.join(" "))
}

fn sentence(clause: &str) -> String {
    let mut text = clause.trim_end_matches('.').to_owned();
    // The name of a file or a skull keeps its letters.
    let first = text.split(' ').next().unwrap_or_default();
    if !first.is_empty() && first.bytes().all(|letter| letter.is_ascii_lowercase()) {
        text[..1].make_ascii_uppercase();
    }
    let is_paired = text.matches('`').count().is_multiple_of(2);
    let parts = text.split(|letter| letter == '`' && is_paired).enumerate();
    let marked = parts.map(|(index, part)| if index % 2 == 1 { code(part) } else { flags(part) });
    marked.collect::<String>() + "."
}

/// Marks each flag, and a value that stands between two, as in `--solver continuous --max-step`.
fn flags(text: &str) -> String {
    let words: Vec<&str> = text.split(' ').collect();
    let is_flag = |at: usize| words.get(at).is_some_and(|word| bare(word).starts_with("--"));
    let mark = |(at, word): (usize, &&str)| {
        let is_value = at > 0 && is_flag(at - 1) && is_flag(at + 1) && !LINKS.contains(word);
        if is_flag(at) || is_value {
            word.replacen(bare(word), &code(bare(word)), 1)
        } else {
            escape(word)
        }
    };
    let marked: Vec<String> = words.iter().enumerate().map(mark).collect();
    marked.join(" ").replace("</code> <code>", " ")
}

fn bare(word: &str) -> &str {
    word.trim_matches(['(', ')', ',', '.', ':'])
}

fn code(text: &str) -> String {
    format!("<code>{}</code>", escape(text))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clauses_become_sentences_and_flags_code() {
        for (message, expected) in [
            (
                "warning: a step is left; use --max-step.",
                "A step is left. Use <code>--max-step</code>.",
            ),
            (
                "the `<joint>` way, or --cuts, helps",
                "The <code>&lt;joint&gt;</code> way, or <code>--cuts</code>, helps.",
            ),
            ("try --a b --c or (--d)", "Try <code>--a b --c</code> or (<code>--d</code>)."),
            ("a`b.stl: 3.5 mm", "a`b.stl: 3.5 mm."),
        ] {
            assert_eq!(html(message), format!("<p class=\"notice\">{expected}</p>\n"));
        }
    }
}
