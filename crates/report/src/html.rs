//! A report as one page that needs no network.

use maud::{DOCTYPE, Markup, PreEscaped, html};

use crate::charts::Chart;
use crate::report::{Block, Report, Table};

/// Even a flaw in the escaping could not make the page fetch or send anything.
const POLICY: &str = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:";

impl Report<'_> {
    /// A page with the text, the charts and the script that draws them.
    pub fn to_html(&self) -> String {
        let page = html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    meta http-equiv="Content-Security-Policy" content=(POLICY);
                    title { "Doldrums: " (self.subject) }
                    style { (PreEscaped(include_str!("page.css"))) }
                }
                body {
                    header { p.subject { "Doldrums · " (self.subject) } h1 { (self.answer) } }
                    main { @for block in &self.blocks { (render(block)) } }
                    (PreEscaped(plotly_script()))
                    script { (PreEscaped(include_str!("page.js"))) }
                }
            }
        };
        page.into_string()
    }
}

/// The crate offers plotly.js followed by MathJax, which would typeset any name between dollars.
fn plotly_script() -> String {
    let mut scripts = plotly::Plot::offline_js_sources();
    scripts
        .truncate(scripts.find("</script>").map_or(scripts.len(), |end| end + "</script>".len()));
    scripts
}

fn render(block: &Block) -> Markup {
    html! {
        @match block {
            Block::Heading(text) => h2 { (text) },
            Block::Paragraph(text) => p { (text) },
            Block::Table(rows) => (table(rows)),
            Block::Details(summary, rows) => details { summary { (summary) } (table(rows)) },
            Block::Chooser(names, first) => label.chooser {
                "Profile "
                select {
                    @for (index, name) in names.iter().enumerate() {
                        option value=(index) selected[index == *first] { (name) }
                    }
                }
            },
            Block::Charts(draw) => div.charts { @for chart in draw() { (figure(chart)) } },
        }
    }
}

fn table(table: &Table) -> Markup {
    let is_number = |column: usize| column >= table.word_columns;
    html! {
        div.scroll { table {
            thead { tr { @for (column, name) in table.header.iter().enumerate() { th.number[is_number(column)] { (name) } } } }
            tbody { @for row in &table.rows {
                tr { @for (column, cell) in row.iter().enumerate() { td.number[is_number(column)] { (cell) } } }
            } }
        } }
    }
}

fn figure(chart: Chart) -> Markup {
    html! {
        figure.wide[chart.is_wide] {
            figcaption { strong { (chart.title) } " " (chart.caption) }
            div.plot role="img" aria-label=(chart.title) {}
            // Inside a script element only "<" can end it early, and JSON can do without that.
            script type="application/json" { (PreEscaped(chart.into_json().to_string().replace('<', "\\u003c"))) }
        }
    }
}
