//! `doldrums evaluate`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use doldrums_proto::v1::{self, evaluate_design_response::Event};
use doldrums_report::Report;

use super::Collected;
use crate::client::{ServerArgs, Stub, show_progress};
use crate::input::{
    FileArgs, Origins, ScenarioSource, Sources, note_scaling, read_message, read_text,
};
use crate::output::{DispatchParts, Format, Page, write_dispatch};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A result saved from `size --json`, or capacities as TOML
    #[arg(long, value_name = "FILE")]
    design: PathBuf,
    /// The technologies. By default those in the saved result, else the paper's
    #[arg(long, value_name = "FILE")]
    scenario: Option<PathBuf>,
    /// The sources' series have the scale that they had in sizing, so a weak year stays weak
    #[arg(long)]
    same_scale: bool,
    #[command(flatten)]
    files: FileArgs,
    #[command(flatten)]
    format: Format,
    #[command(flatten)]
    page: Page,
    /// Also writes the operation of every step as CSV
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    dispatch: Option<PathBuf>,
    #[command(flatten)]
    server: ServerArgs,
}

impl Args {
    /// The design, and the scenario that was saved with it.
    fn read_design(&self) -> Result<(v1::Design, Option<v1::Scenario>, Origins)> {
        let text = read_text(&self.design)?;
        if !text.trim_start().starts_with('{') {
            let (design, origins) = read_message(&text, &self.design, "design")?;
            return Ok((design, None, origins));
        }
        let name = self.design.display().to_string();
        let saved: v1::SizingResult = doldrums_proto::from_json(&text)
            .with_context(|| format!("{name} is not a result of `doldrums size --json`"))?;
        let mut origins = Origins::default();
        origins.insert("design", name);
        Ok((saved.design.unwrap_or_default(), saved.scenario, origins))
    }

    pub(super) async fn run(self) -> Result<()> {
        let (design, saved, mut origins) = self.read_design()?;
        let mut source = ScenarioSource::read(self.scenario.as_deref())?;
        let sources = match self.scenario {
            Some(_) => source.sources(&[]),
            None => Sources::Exactly(design.sources.iter().map(|size| size.name.clone()).collect()),
        };
        let profiles = self.files.read(&sources, None)?;
        match saved.filter(|_| self.scenario.is_none()) {
            Some(saved) => source.scenario = saved,
            None => source.adapt_to(&profiles),
        }
        origins.extend(source.origins);
        origins.extend(profiles.origins());
        source.scenario.series_share_scale |= self.same_scale;
        note_scaling(&source.scenario);

        let request = v1::EvaluateDesignRequest {
            profile: profiles.list.first().cloned(),
            scenario: Some(source.scenario),
            design: Some(design),
            include_dispatch: self.dispatch.is_some() || self.page.is_wanted(),
        };
        let (mut evaluation, mut dispatch) = (Collected::default(), DispatchParts::default());
        let client = self.server.connect(origins).await?;
        let rpc = async |stub: &mut Stub, request| stub.evaluate_design(request).await;
        let call = client.stream(request, rpc, |response, bar| {
            match response.event {
                Some(Event::Progress(progress)) => show_progress(bar, &progress),
                Some(Event::Result(part)) => evaluation.add(part)?,
                Some(Event::Dispatch(part)) => dispatch.push(part),
                _ => {}
            }
            Ok(())
        });
        call.await?;

        let evaluation = evaluation.whole()?;
        let report = Report::evaluation(profiles.context(), &evaluation, &dispatch.0);
        let shown = self.format.show(&evaluation, &report);
        self.dispatch.iter().try_for_each(|path| write_dispatch(path, &profiles, &dispatch.0))?;
        self.page.write(&report).and(shown)
    }
}
