//! The roles that syntax colouring tells apart. A theme gives each its look.

use serde::Deserialize;

/// What a stretch of source is, as far as colour goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Deserialize)]
pub enum Colour {
    Keyword,
    String,
    Escape,
    Comment,
    Number,
    Constant,
    Type,
    Function,
    Property,
    Annotation,
    Operator,
    Punctuation,
    Tag,
    Heading,
    Emphasis,
    Strong,
    Link,
}
