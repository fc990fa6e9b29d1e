//! Recursion over what users write, which can nest deeper than a thread's stack.

/// Runs one step of a recursion with enough stack.
pub fn with_room<T>(step: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(512 << 10, 4 << 20, step)
}
