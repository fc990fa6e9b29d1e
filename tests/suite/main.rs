//! Every integration test, in one binary so that there is one link step.

mod browser;
mod browser_desk;
mod browser_labels;
mod browser_pace;
mod browser_pages;
mod browser_picture;
mod browser_projects;
mod browser_screen;
mod browser_settings;
mod browser_tools;
mod encodings;
mod exchange;
mod find;
mod inputs;
mod labels;
mod limits;
mod manual;
mod names;
mod page_edits;
mod pages;
mod paper;
mod support;
mod tools;
mod urls;
mod user_parsers;
mod writing;
