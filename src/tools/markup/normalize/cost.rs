//! What a way to normalize costs, as one number: bytes dropped count before elements inserted,
//! and those before the ranks of their names.

pub type Cost = u128;

pub const ELEMENT: Cost = 1 << 56;
pub const DROPPED_BYTE: Cost = 1 << 88;

/// Small enough that a few can be added.
pub const IMPOSSIBLE: Cost = 1 << 124;

/// Without the ranks, which only break ties.
pub fn counted(cost: Cost) -> Cost {
    cost - cost % ELEMENT
}
