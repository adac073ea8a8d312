//! Results as a planner reads them: text for a terminal, or one HTML page that works offline.
//!
//! Both are made from the same [`Report`], so they say the same. Only the page has charts.

mod charts;
mod contents;
mod html;
mod text;
mod words;

use doldrums_proto::v1;
use jiff::tz::TimeZone;

use crate::charts::Chart;
pub use crate::contents::StudyPart;

/// What a request was about.
#[derive(Debug, Clone, Copy)]
pub struct Context<'a> {
    profiles: &'a [v1::Profile],
    zone: &'a TimeZone,
}

impl<'a> Context<'a> {
    /// The request's profiles, and the zone in which to show their times.
    pub fn new(profiles: &'a [v1::Profile], zone: &'a TimeZone) -> Self {
        Self { profiles, zone }
    }
}

/// An answer in a sentence, and what stands behind it.
pub struct Report<'a> {
    subject: String,
    answer: String,
    blocks: Vec<Block<'a>>,
}

enum Block<'a> {
    Heading(String),
    Paragraph(String),
    Table(Table),
    /// A heading and a table that a terminal is spared.
    Details(String, Table),
    /// Lets the reader choose which profile the charts show, and names the first choice.
    Chooser(Vec<String>, usize),
    /// They are drawn only if a page is asked for.
    Charts(Box<dyn Fn() -> Vec<Chart> + 'a>),
}

struct Table {
    header: Vec<String>,
    /// This many columns hold words, and the rest numbers.
    word_columns: usize,
    rows: Vec<Vec<String>>,
}

impl Table {
    fn new(words: &[&str], numbers: &[&str]) -> Self {
        let header = words.iter().chain(numbers).map(|&name| name.to_owned()).collect();
        Self { header, word_columns: words.len(), rows: Vec::new() }
    }

    fn drop_if_empty(&mut self, word_column: usize) {
        if self.rows.iter().all(|row| row[word_column].is_empty()) {
            self.rows
                .iter_mut()
                .chain([&mut self.header])
                .for_each(|row| _ = row.remove(word_column));
            self.word_columns -= 1;
        }
    }
}

impl<'a> Report<'a> {
    fn new(context: Context, answer: String) -> Self {
        let subject = match context.profiles {
            [only] => only.name.clone(),
            several => format!("{} profiles", several.len()),
        };
        Self { subject, answer, blocks: Vec::new() }
    }

    fn heading(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Heading(text.into()));
    }

    fn paragraph(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Paragraph(text.into()));
    }

    fn table(&mut self, table: Table) {
        self.blocks.push(Block::Table(table));
    }

    fn charts(&mut self, draw: impl Fn() -> Vec<Chart> + 'a) {
        self.blocks.push(Block::Charts(Box::new(draw)));
    }
}
