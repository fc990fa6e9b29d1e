//! What the tests share: running the real binary, and folders for it to read.

mod command;
mod folder;
pub mod terminal;

pub use command::lazuli;
pub use folder::Folder;
