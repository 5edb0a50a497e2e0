//! Reshaping the bandeau by rearranged segments or by kerfs.
