//! What the user's own regions are called in results. A region's file may be named after the
//! patient, so its name is kept only if it is made of anatomical words.

use crate::Operate;
use crate::intake::HeadInput;

const PLAIN_WORDS: &str = "anterior back bandeau bone brow central crown flap forehead front \
    frontal fronto half inferior lateral left lower medial middle occipital occiput orbital \
    parietal part piece plate posterior rear region right segment side strip superior \
    supraorbital temporal top upper vault vertex";

/// The two names of a region.
pub(crate) struct RegionName {
    /// Its file's stem, numbered if files in two folders share it.
    pub typed: String,
    pub public: String,
}

impl HeadInput {
    /// The same choice of regions, by the names that results give them.
    pub fn publicly(&self, operate: &Operate) -> Operate {
        let names = self.region_names();
        operate.renamed(|typed| {
            let name = names.iter().find(|name| name.typed.to_lowercase() == typed)?;
            Some(name.public.clone())
        })
    }

    pub(crate) fn region_names(&self) -> Vec<RegionName> {
        let mut typed: Vec<String> = Vec::new();
        for path in &self.regions {
            typed.push(unused(&path.file_stem().unwrap_or_default().to_string_lossy(), &typed));
        }
        let names = typed.iter().zip(1..).map(|(own, number)| RegionName {
            public: match is_plain(own) {
                true => own.clone(),
                false => unused(&format!("region-{number}"), &typed),
            },
            typed: own.clone(),
        });
        names.collect()
    }
}

fn unused(stem: &str, taken: &[String]) -> String {
    let numbered = (2..).map(|number| format!("{stem}-{number}"));
    let mut names = std::iter::once(stem.to_owned()).chain(numbered);
    names.find(|name| !taken.contains(name)).unwrap_or_default()
}

/// A single letter or a small number may stand beside the words, as in `flap_L2`.
fn is_plain(name: &str) -> bool {
    let lower = name.to_lowercase();
    let words = || lower.split(|letter: char| !letter.is_alphabetic()).filter(|w| !w.is_empty());
    let others = words().filter(|word| !PLAIN_WORDS.split_whitespace().any(|plain| plain == *word));
    let digits = name.chars().filter(|letter| letter.is_numeric());
    others.map(str::len).sum::<usize>() <= 1 && digits.count() <= 2
}
