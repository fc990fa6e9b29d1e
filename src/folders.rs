//! Where a user's own files live. Everything that is kept between runs finds its place here.

use std::env;
use std::path::PathBuf;

use etcetera::BaseStrategy;

const OVERRIDE: &str = "LAZULI_CONFIG_DIR";

/// A relative folder would move with the working one, and let what is searched bring its own code.
#[derive(Debug, thiserror::Error)]
#[error("{OVERRIDE} is not an absolute path, so no configuration is read")]
pub struct RelativeFolder;

/// The configuration folder, which need not exist. None for a user without a home.
pub fn configuration() -> Result<Option<PathBuf>, RelativeFolder> {
    let chosen = env::var_os(OVERRIDE).filter(|value| !value.is_empty());
    match chosen.map(PathBuf::from) {
        Some(folder) if folder.is_absolute() => Ok(Some(folder)),
        Some(_) => Err(RelativeFolder),
        None => {
            let platform = etcetera::choose_base_strategy().ok();
            let folder = platform.map(|platform| platform.config_dir().join("lazuli"));
            Ok(folder.filter(|folder| folder.is_absolute()))
        }
    }
}

/// The folder for what the user makes and can't keep beside its document. It need not exist.
pub fn data() -> Option<PathBuf> {
    let chosen = env::var_os("LAZULI_DATA_DIR").filter(|value| !value.is_empty());
    match chosen {
        Some(folder) => std::path::absolute(folder).ok(),
        None => Some(
            etcetera::choose_base_strategy()
                .ok()?
                .data_dir()
                .join("lazuli"),
        ),
    }
}
