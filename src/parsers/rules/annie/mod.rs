//! annie
