//! Typed positions, so that the compiler tells a vertex from an arc.

/// Declares a position in a list, counted from 0.
macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub(crate) u32);

        impl $name {
            /// The item at this position, counted from 0.
            ///
            /// # Panics
            ///
            /// If the position does not fit in 32 bits.
            pub fn new(index: usize) -> Self {
                Self(u32::try_from(index).expect("a position fits in 32 bits"))
            }

            /// The position, counted from 0.
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

id! {
    /// A vertex, numbered in the order in which it was added.
    VertexId
}
id! {
    /// An arc of a [`Problem`](crate::Problem), numbered in the order in which it was added.
    ArcId
}
id! {
    /// A task of a [`Problem`](crate::Problem), numbered in the order in which it was added.
    TaskId
}
id! {
    /// A link of a [`Network`](crate::Network), numbered in the order in which it was added.
    LinkId
}
