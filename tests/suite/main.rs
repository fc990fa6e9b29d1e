//! Every integration test, in one binary so that there is one link step.

mod support;
