//! Readers.

use super::Reader;

pub const READERS: &[(&str, Reader)] = &[];
