//! From a mesh file or a synthetic skull to a measured vault.
