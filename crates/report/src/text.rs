//! A report for a terminal.

use comfy_table::{CellAlignment, presets};

use crate::report::{Block, Report, Table};

const WIDTH: usize = 100;

impl Report<'_> {
    /// Plain text, with no control character from the user's names.
    pub fn to_text(&self) -> String {
        let mut text = wrapped(&self.answer);
        let mut heading = None;
        for block in &self.blocks {
            let body = match block {
                Block::Heading(title) => {
                    heading = Some(title);
                    continue;
                }
                Block::Paragraph(paragraph) => wrapped(paragraph),
                Block::Table(table) => aligned(table),
                Block::Details(..)
                | Block::Chooser(..)
                | Block::Charts(_)
                | Block::Timelines(_) => continue,
            };
            // A heading over nothing but charts is left out with them.
            let title = heading.take().map(|title| wrapped(title)).unwrap_or_default();
            text += &format!("\n{title}{body}");
        }
        text
    }
}

fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}

fn wrapped(text: &str) -> String {
    let mut lines = vec![String::new()];
    for word in printable(text).split(' ') {
        match lines.last_mut() {
            Some(line) if line.is_empty() => line.push_str(word),
            Some(line) if line.len() + word.len() < WIDTH => *line += &format!(" {word}"),
            _ => lines.push(word.to_owned()),
        }
    }
    lines.join("\n") + "\n"
}

fn aligned(table: &Table) -> String {
    let mut laid_out = comfy_table::Table::new();
    laid_out
        .load_style(presets::NOTHING)
        .set_header(table.header.iter().map(|cell| printable(cell)));
    laid_out.add_rows(table.rows.iter().map(|row| row.iter().map(|cell| printable(cell))));
    for (index, column) in laid_out.column_iter_mut().enumerate() {
        column.set_padding((2, 0));
        if index >= table.word_columns {
            column.set_cell_alignment(CellAlignment::Right);
        }
    }
    laid_out.trim_fmt() + "\n"
}
