//! What JAPE grammars expect to find in a document: tokens, sentences and the entries of word
//! lists, with the types and features that GATE's English pipeline, ANNIE, gives them.

mod characters;
mod gazetteer;
mod sentences;
#[cfg(test)]
mod tests;
mod tokens;

pub use self::gazetteer::Gazetteer;
pub use self::sentences::add_sentences;
pub use self::tokens::add_tokens;
