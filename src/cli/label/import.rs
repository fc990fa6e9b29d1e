//! `label import`: another tool's labels, onto a file or into a folder with their texts. All that
//! can be refused is refused before anything is written.

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::{fs, io};

use clap::Args;

use super::export::{failure, tell};
use crate::cli::options::Options;
use crate::cli::outcome::{Error, Status};
use crate::document::{Document, ReadOptions, write_atomically};
use crate::labels::exchange::{Format, Report, Sheet, align, changes_for};

#[derive(Args)]
#[command(
    override_usage = "lazuli label import FILE --from FORMAT LABELS\n       \
                            lazuli label import --out DIR --from FORMAT LABELS"
)]
pub struct Arguments {
    /// The file to label, unless --out is given; then the labels, or - for standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The format of the labels
    #[arg(long, value_name = "FORMAT")]
    from: Format,
    /// Write each text that comes with the labels to this folder, and label it
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

pub fn run(arguments: &Arguments, options: &Options) -> Result<Status, Error> {
    let mut import = Import {
        format: arguments.from,
        options,
        report: Report::default(),
    };
    match (arguments.files.as_slice(), &arguments.out) {
        ([file, labels], None) => import.onto(file, labels)?,
        ([labels], Some(folder)) if arguments.from != Format::Brat => {
            import.beneath(folder, labels)?;
        }
        _ => {
            let message = "give FILE and LABELS; or, if the format has its own text (brat has \
                           not), --out DIR and LABELS";
            return Err(Error::Usage(message.into()));
        }
    }
    tell(&import.report);
    Ok(Status::Success)
}

struct Import<'a> {
    format: Format,
    options: &'a Options,
    report: Report,
}

impl Import<'_> {
    fn read(&mut self, labels: &Path, subject: Option<&Document>) -> Result<Vec<Sheet>, Error> {
        let mut reading = self.options.loader()?.reading;
        // With two files, --encoding is for the document.
        reading.encoding = reading.encoding.filter(|_| subject.is_none());
        let source = if labels.as_os_str() == "-" {
            Document::read("-", io::stdin().lock(), &reading)
        } else {
            Document::open(labels, &reading)
        };
        let source = source.map_err(|error| Error::input(labels.display(), error))?;
        (self.format.read(source.text(), subject, &mut self.report))
            .map_err(|fault| failure(labels.display(), fault))
    }

    fn onto(&mut self, file: &Path, labels: &Path) -> Result<(), Error> {
        let document = Document::open(file, &self.options.loader()?.reading)
            .map_err(|error| Error::input(file.display(), error))?;
        let sheets = self.read(labels, Some(&document))?;
        let sheet = align(sheets, document.text(), &mut self.report)
            .map_err(|fault| failure(labels.display(), fault))?;
        self.keep(sheet, &document)
    }

    /// The files are named after the file of labels, and never by what is in it.
    fn beneath(&mut self, folder: &Path, labels: &Path) -> Result<(), Error> {
        let sheets = self.read(labels, None)?;
        let stem = labels.file_stem().filter(|&stem| stem != "-");
        let stem = stem.map_or("document".into(), |stem| stem.to_string_lossy());
        let reading = ReadOptions {
            binary_as_text: true,
            encoding: "utf-8".parse().ok(),
            ..ReadOptions::default()
        };
        let open = |path: &Path| {
            Document::open(path, &reading).map_err(|error| Error::input(path.display(), error))
        };
        let mut planned = Vec::new();
        for (number, sheet) in (1..).zip(sheets) {
            let path = folder.join(format!("{stem}-{number:04}.txt"));
            let exists = path.symlink_metadata().is_ok();
            if exists {
                if !fs::read(&path).is_ok_and(|bytes| bytes == sheet.text.as_bytes()) {
                    return Err(failure(path.display(), "a different file is already there"));
                }
                super::export::load(&open(&path)?, self.options)?;
            }
            planned.push((path, exists, sheet));
        }
        fs::create_dir_all(folder).map_err(|error| failure(folder.display(), error))?;
        for (path, exists, sheet) in planned {
            let at = |error: &dyn Display| failure(path.display(), error);
            if !exists {
                write_atomically(&path, sheet.text.as_bytes()).map_err(|error| at(&error))?;
                self.report.count("documents written", 1);
            }
            let document = open(&path)?;
            let sheet = align(vec![sheet], document.text(), &mut self.report);
            self.keep(sheet.map_err(|fault| at(&fault))?, &document)?;
        }
        Ok(())
    }

    fn keep(&mut self, sheet: Sheet, document: &Document) -> Result<(), Error> {
        let (store, present) = super::export::load(document, self.options)?;
        let changes = changes_for(sheet, self.format, &present, &mut self.report);
        store.apply(document, changes)?;
        Ok(())
    }
}
