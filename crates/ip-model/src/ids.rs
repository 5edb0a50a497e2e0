//! Indices that must not be confused.

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(serde::Serialize, serde::Deserialize)]
        pub struct $name(pub u32);

        impl $name {
            /// The position in its list, from 0.
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                self.0.fmt(f)
            }
        }
    };
}

id! {
    /// A region R of the patient's vault.
    RegionId
}
id! {
    /// A way c to divide a region into two or more pieces. Numbered across all regions.
    CutId
}
id! {
    /// A piece p, or a whole region.
    PieceId
}
id! {
    /// A piece at a site with a rotation: the variable x(p, θ, t).
    PlacementId
}
id! {
    /// A point g to cover: a face of the coarse ideal or, in Yeung's model, a vertex.
    FaceId
}
