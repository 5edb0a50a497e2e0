//! Sets of faces as slices of words.

#[inline(always)]
pub(crate) fn contains(set: &[u64], face: usize) -> bool {
    set[face / 64] >> (face % 64) & 1 == 1
}

#[inline(always)]
pub(crate) fn insert(set: &mut [u64], face: usize) {
    set[face / 64] |= 1 << (face % 64);
}

#[inline(always)]
pub(crate) fn remove(set: &mut [u64], face: usize) {
    set[face / 64] &= !(1 << (face % 64));
}

#[inline(always)]
pub(crate) fn count(set: &[u64]) -> u32 {
    set.iter().map(|word| word.count_ones()).sum()
}

/// The number of faces in both.
#[inline(always)]
pub(crate) fn common(a: &[u64], b: &[u64]) -> u32 {
    a.iter().zip(b).map(|(a, b)| (a & b).count_ones()).sum()
}

#[inline(always)]
pub(crate) fn meet(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).fold(0, |common, (a, b)| common | a & b) != 0
}

#[inline(always)]
pub(crate) fn unite(set: &mut [u64], other: &[u64]) {
    set.iter_mut().zip(other).for_each(|(word, other)| *word |= other);
}

/// The faces in the word at `index` of a set.
#[inline(always)]
pub(crate) fn word_members(index: usize, mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let face = (word != 0).then(|| index * 64 + word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        face
    })
}

#[inline(always)]
pub(crate) fn members(set: &[u64]) -> impl Iterator<Item = usize> {
    set.iter().enumerate().flat_map(|(index, &word)| word_members(index, word))
}
