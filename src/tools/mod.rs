//! What users do with a set of regions. The browser and the command line share this code.

pub mod filter;
pub mod sort;
