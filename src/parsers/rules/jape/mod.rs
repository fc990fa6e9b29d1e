//! jape
