//! The files that the page saves, each as the command line writes it.

use doldrums_input::write_scenario;

use super::desk::Desk;
use super::question::Question;
use super::sizing::Solved;
use super::trouble::Trouble;
use crate::output::{BYTE_ORDER_MARK, write_dispatch};

pub(super) async fn content(
    desk: &Desk,
    name: &str,
    question: &Question,
) -> Result<Vec<u8>, Trouble> {
    let solve = |include_dispatch| Solved::find(desk, question, include_dispatch, |_| {});
    match name {
        "scenario.toml" => Ok(write_scenario(&question.scenario)?.into_bytes()),
        "result.json" => {
            let json = doldrums_proto::to_json(&solve(false).await?.result)?;
            Ok(format!("{json:#}\n").into_bytes())
        }
        "dispatch.csv" => {
            let (solved, mut csv) = (solve(true).await?, Vec::new());
            let writing = move || {
                write_dispatch(&solved.read.profiles, &solved.dispatch, |rows| {
                    csv.extend_from_slice(rows);
                    Ok(())
                })?;
                // What is saved from a page is mostly opened in a spreadsheet.
                Ok(if csv.is_ascii() { csv } else { [BYTE_ORDER_MARK, &csv].concat() })
            };
            tokio::task::spawn_blocking(writing).await?
        }
        "report.html" => Ok(solve(true).await?.report().to_html().into_bytes()),
        _ => Err(Trouble::at("", "There is no such download.")),
    }
}
