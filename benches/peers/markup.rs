//! Makes DocBook under its full schema, beside jing validating the result.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::entities::MOST_GROWTH;
use crate::setting::{Program, Setting, in_turns};
use crate::table::{Measured, Problem, RACE, Row, Section, race, time};

const SCHEMA: &str = "/usr/share/xml/docbook/schema/rng/5.0/docbook.rng";
const JING: Program = Program::Peer("jing", "the package `jing`");
const MEGABYTE: usize = 1_000_000;

/// One way to write titles, paragraphs and list items. A number takes the place of each `{}`.
struct Form {
    name: &'static str,
    around: [&'static str; 2],
    title: &'static str,
    paragraph: &'static str,
    item: &'static str,
    options: &'static [&'static str],
}

const ARTICLE: [&str; 2] = [
    "<article xmlns='http://docbook.org/ns/docbook'>\n",
    "</article>\n",
];

const FORMS: [Form; 3] = [
    Form {
        name: "XML with titles, items and inline tags",
        around: ARTICLE,
        title: "<title>Part {}</title>\n",
        paragraph: "Step {} takes <emphasis>some</emphasis> care, as <literal>make</literal> stops at the first fault.\n",
        item: "<listitem>Check the log of run {}.</listitem>\n",
        options: &[],
    },
    Form {
        name: "XML with guides",
        around: ARTICLE,
        title: "<?derivative.start-anew <section>?><title>Part {}</title>\n",
        paragraph: "<?derivative.start-anew <para>?>Step {} takes some care, as make stops at the first fault.\n",
        item: "<?derivative.proceed-with <itemizedlist>?><?derivative.start-anew <listitem>?>Check the log of run {}.\n",
        options: &[],
    },
    Form {
        name: "Plain text and patterns",
        around: ["", ""],
        title: "# Part {}\n\n",
        paragraph: "Step {} takes some care, as make stops at the first fault.\n\n",
        item: "- Check the log of run {}.\n\n",
        options: &[
            "--root=article",
            "--element=title=Line starts with '#'",
            "--element=listitem=Line starts with '-'",
            "--start=para=Line starts with 'Step'",
            "--skip=/^[#-] /",
        ],
    },
];

pub const SECTION: Section = Section {
    name: "markup",
    columns: &["Elements", RACE[1], RACE[2], RACE[3]],
    fill: |setting, table| {
        for form in &FORMS {
            table.add(&format!("{}, 1 MB", form.name), || form.speed(setting));
            table.add(&format!("{}, 10 MB", form.name), || form.growth(setting));
        }
        table.add("The first, with a misfit at its end", || failure(setting));
    },
};

impl Form {
    fn write(&self, setting: &Setting, bytes: usize, last: &str) -> Measured<PathBuf> {
        let mut random = fastrand::Rng::with_seed(1);
        let mut text = self.around[0].to_owned();
        // The article's own title comes before any section.
        text += self.title.rsplit("?>").next().unwrap_or_default();
        while text.len() < bytes {
            for _ in 0..random.usize(1..4) {
                text += &self.paragraph.repeat(random.usize(1..4));
                text += &self.item.repeat(random.usize(..4));
            }
            text += self.title;
        }
        text = text + self.paragraph + last + self.around[1];
        let number = |part: &str| part.replace("{}", &random.u16(..).to_string());
        let path = setting
            .scratch()
            .join(format!("{bytes}-{}.txt", last.len()));
        fs::write(
            &path,
            text.split_inclusive('\n').map(number).collect::<String>(),
        )?;
        Ok(path)
    }

    fn run(&self, setting: &Setting, input: &Path) -> Measured<(String, Duration)> {
        if !fs::exists(SCHEMA)? {
            return Err(Problem::Missing("the package `docbook5-xml`".into()));
        }
        let mut command = setting.command(Program::Lazuli, &["markup", "--schema", SCHEMA])?;
        setting.run(command.args(self.options).arg(input))
    }

    fn speed(&self, setting: &Setting) -> Measured<Row> {
        let input = self.write(setting, MEGABYTE, "")?;
        let (xml, _) = self.run(setting, &input)?;
        fs::write(setting.scratch().join("result.xml"), &xml)?;
        let times = in_turns(|side| match side {
            0 => Ok(self.run(setting, &input)?.1),
            _ => match setting.run(&mut setting.command(JING, &[SCHEMA, "result.xml"])?)? {
                (faults, time) if faults.is_empty() => Ok(time),
                (faults, _) => Err(Problem::Failed(format!("jing says {faults:.300}"))),
            },
        })?;
        Ok(race(xml.matches("</").count(), "jing", times, Some(0.5)))
    }

    fn growth(&self, setting: &Setting) -> Measured<Row> {
        let [large, small] = [10 * MEGABYTE, MEGABYTE].map(|it| self.write(setting, it, ""));
        let inputs = [large?, small?];
        let [large, small] = in_turns(|side| Ok(self.run(setting, &inputs[side])?.1))?;
        Ok(beside([large, small], "1 MB", MOST_GROWTH))
    }
}

fn beside([own, other]: [Duration; 2], name: &str, most: f64) -> Row {
    let slower = own.div_duration_f64(other);
    let other = format!("{name}, {}", time(other));
    Row {
        cells: vec![
            String::new(),
            time(own),
            other,
            format!("{:.2}", slower.recip()),
        ],
        target: Some((format!("within {most} times"), slower <= most)),
    }
}

fn failure(setting: &Setting) -> Measured<Row> {
    let form = &FORMS[0];
    let fitting = form.write(setting, MEGABYTE, "")?;
    let failing = form.write(setting, MEGABYTE, "<book/>")?;
    let times = in_turns(|side| {
        let start = Instant::now();
        match (side, form.run(setting, [&failing, &fitting][side])) {
            (0, Err(Problem::Failed(why))) if why.contains("<book> does not fit") => {}
            (0, Ok(_)) => return Err(Problem::Failed("the misfit was accepted".into())),
            (_, outcome) => drop(outcome?),
        }
        Ok(start.elapsed())
    })?;
    Ok(beside(times, "without it", 1.5))
}
