//! Every integration test, in one binary so that there is one link step.

mod find;
mod inputs;
mod names;
mod paper;
mod support;
