//! What the tests share: running the real binary, and folders for it to read.

mod command;
mod folder;
mod saved;
pub mod server;
pub mod terminal;

pub use command::{NO_CONFIGURATION, lazuli};
pub use folder::Folder;
pub use saved::saved_forms;
