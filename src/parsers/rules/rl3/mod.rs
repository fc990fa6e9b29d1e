//! rl3

mod regex;
