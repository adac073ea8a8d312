//! `doldrums size`.

use std::path::PathBuf;

use anyhow::Result;
use doldrums_proto::v1::{SizeSystemRequest, size_system_response::Event};
use doldrums_report::Report;

use super::{Collected, infeasible};
use crate::client::{ServerArgs, Stub, show_progress};
use crate::input::ProblemArgs;
use crate::output::{DispatchParts, Format, Page, write_dispatch};

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    problem: ProblemArgs,
    #[command(flatten)]
    format: Format,
    #[command(flatten)]
    page: Page,
    /// Also writes the operation and the price of every step as CSV
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    dispatch: Option<PathBuf>,
    #[command(flatten)]
    server: ServerArgs,
}

impl Args {
    pub(super) async fn run(self) -> Result<()> {
        let (profiles, scenario, origins) = self.problem.read()?;
        let request = SizeSystemRequest {
            profiles: profiles.list.clone(),
            scenario: Some(scenario),
            engine: self.problem.engine.into(),
            include_dispatch: self.dispatch.is_some() || self.page.is_wanted(),
        };
        let (mut sizing, mut dispatch) = (Collected::default(), DispatchParts::default());
        let client = self.server.connect(origins).await?;
        let rpc = async |stub: &mut Stub, request| stub.size_system(request).await;
        let call = client.stream(request, rpc, |response, bar| {
            match response.event {
                Some(Event::Progress(progress)) => show_progress(bar, &progress),
                Some(Event::Result(result)) => sizing.add(result)?,
                Some(Event::Dispatch(part)) => dispatch.push(part),
                Some(Event::Infeasible(why)) => infeasible(&profiles, &why)?,
                _ => {}
            }
            Ok(())
        });
        call.await?;

        let sizing = sizing.whole()?;
        let report = Report::sizing(profiles.context(), &sizing, &dispatch.0);
        let shown = self.format.show(&sizing, &report);
        self.dispatch.iter().try_for_each(|path| write_dispatch(path, &profiles, &dispatch.0))?;
        self.page.write(&report).and(shown)
    }
}
