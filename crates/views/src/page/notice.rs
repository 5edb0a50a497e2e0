//! A message that was worded for the terminal, as sentences on a page.

use maud::{Markup, html};

/// Words that may stand between two flags, and are no value.
const LINKS: [&str; 4] = ["and", "or", "with", "without"];

pub(super) fn markup(message: &str) -> Markup {
    let clauses = message.strip_prefix("warning: ").unwrap_or(message).split("; ");
    html! {
        p.notice { @for (index, clause) in clauses.enumerate() { @if index > 0 { " " } (sentence(clause)) } }
    }
}

fn sentence(clause: &str) -> Markup {
    let mut text = clause.trim_end_matches('.').to_owned();
    // The name of a file or a skull keeps its letters.
    let first = text.split(' ').next().unwrap_or_default();
    if !first.is_empty() && first.bytes().all(|letter| letter.is_ascii_lowercase()) {
        text[..1].make_ascii_uppercase();
    }
    if text.matches('`').count() % 2 == 1 {
        return html! { (text) "." };
    }
    let parts = text.split('`').enumerate();
    let parts = parts.map(|(index, part)| if index % 2 == 1 { part.into() } else { quoted(part) });
    let text = Vec::from_iter(parts).join("`").replace("` `", " ");
    html! {
        @for (index, part) in text.split('`').enumerate() {
            @if index % 2 == 1 { code { (part) } } @else { (part) }
        }
        "."
    }
}

/// Quotes each flag, and a value that stands between two, as in `--solver continuous --max-step`.
fn quoted(text: &str) -> String {
    let words: Vec<&str> = text.split(' ').collect();
    let is_flag = |at: usize| words.get(at).is_some_and(|word| bare(word).starts_with("--"));
    let quote = |(at, word): (usize, &&str)| {
        let is_value = at > 0 && is_flag(at - 1) && is_flag(at + 1) && !LINKS.contains(word);
        let mark = if is_flag(at) || is_value { "`" } else { "" };
        word.replacen(bare(word), &[mark, bare(word), mark].concat(), 1)
    };
    Vec::from_iter(words.iter().enumerate().map(quote)).join(" ")
}

fn bare(word: &str) -> &str {
    word.trim_matches(['(', ')', ',', '.', ':'])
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
            assert_eq!(markup(message).0, format!("<p class=\"notice\">{expected}</p>"));
        }
    }
}
