//! One streaming call: feeds its jobs to the queue, and passes each one's answers on exactly once.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use doldrums_api::Plan;
use doldrums_proto::jobs::{Answer, Job, Reply, answer::Kind, job::Task};
use doldrums_proto::{JOB_VERSION, v1};
use doldrums_queue::{self as queue, JobId, Notice, State};
use futures_util::{Stream, stream};
use metrics::counter;
use prost::Message;
use tokio::sync::{mpsc, watch};
use tokio::time::{Instant, MissedTickBehavior};
use tonic::{Code, Status};

use crate::gate::Ticket;
use crate::shared::Shared;
use crate::switchboard::{Inbox, Line};

/// The most jobs that a call has open. Only one of them ever waits in the queue, so a study takes
/// up any number of idle workers, yet another call finds at most one batch of it ahead.
const WINDOW: usize = 256;
/// Events that wait for a slow client. Beyond them the call stops feeding jobs.
const BUFFERED_EVENTS: usize = 8;
const PROGRESS_INTERVAL: Duration = Duration::from_millis(500);
/// Workers report twice a second, so after this much silence a job is back in the queue.
const SILENCE: Duration = Duration::from_secs(2);
/// After this much, and with the queue empty, it is taken for lost.
const LONG_SILENCE: Duration = Duration::from_secs(15);

pub(crate) enum Event {
    Accepted(v1::Accepted),
    Progress(v1::Progress),
    Answer(Box<Kind>),
    Summary(v1::Summary),
}

/// Starts a call. Dropping the stream cancels it.
pub(crate) fn start(
    shared: Arc<Shared>,
    ticket: Arc<Ticket>,
    plan: Plan,
) -> impl Stream<Item = Result<Event, Status>> {
    let (events, received) = mpsc::channel(BUFFERED_EVENTS);
    let task = shared.tasks.clone().spawn(async move {
        let (inbox, notices) = mpsc::unbounded_channel();
        let mut call = Call {
            state: shared.state.clone(),
            shared: &shared,
            ticket: &ticket,
            events: &events,
            inbox,
            open: HashMap::new(),
            progress: queued(),
            last_heard: Instant::now(),
            failed_count: 0,
        };
        let ended = tokio::select! {
            ended = call.run(plan, notices) => ended,
            () = events.closed() => Err(gone()),
            () = tokio::time::sleep_until(ticket.deadline) => Err(Status::deadline_exceeded(
                "the call's deadline, or gateway.max_call_seconds, passed",
            )),
            () = shared.aborting.cancelled() => Err(Status::unavailable("this gateway stopped; call again")),
        };
        ticket.conclude(ended.as_ref().map_or_else(Status::code, |()| Code::Ok));
        ended
    });
    // The status comes from the task and not through the channel, which may be full.
    stream::unfold(Some((received, task)), async |open| {
        let (mut received, task) = open?;
        if let Some(event) = received.recv().await {
            return Some((Ok(event), Some((received, task))));
        }
        let ended = task.await.unwrap_or_else(|_| Err(Status::internal("the call crashed")));
        ended.err().map(|status| (Err(status), None))
    })
}

fn gone() -> Status {
    Status::cancelled("the client has gone")
}

fn queued() -> v1::Progress {
    v1::Progress { stage: v1::Stage::Queued.into(), ..Default::default() }
}

struct Call<'a> {
    shared: &'a Shared,
    ticket: &'a Ticket,
    state: watch::Receiver<State>,
    events: &'a mpsc::Sender<Event>,
    inbox: Inbox,
    open: HashMap<JobId, OpenJob>,
    progress: v1::Progress,
    last_heard: Instant,
    failed_count: i32,
}

struct OpenJob {
    line: Line,
    encoded: Vec<u8>,
    /// The connection on which it was queued, if it is.
    sent_on: Option<u64>,
    has_started: bool,
    /// When it was last sent, heard from or looked for.
    last_known: Instant,
    /// The answers so far of each run. A job may run twice, even at once.
    runs: HashMap<u64, Vec<Answer>>,
}

impl Call<'_> {
    async fn run(
        &mut self,
        mut plan: Plan,
        mut notices: mpsc::UnboundedReceiver<(JobId, Notice)>,
    ) -> Result<(), Status> {
        let case_count = plan.case_count.try_into().unwrap_or(i32::MAX);
        let request_id = self.ticket.request_id.clone();
        self.emit(Event::Accepted(v1::Accepted { request_id, case_count })).await?;
        self.report_progress();
        let mut ticks =
            tokio::time::interval_at(Instant::now() + PROGRESS_INTERVAL, PROGRESS_INTERVAL);
        ticks.set_missed_tick_behavior(MissedTickBehavior::Delay);
        loop {
            // Waiting replies go first, so that a slow client holds back the feeding.
            let has_room =
                self.open.len() < WINDOW && self.open.values().all(|job| job.has_started);
            if has_room && (notices.is_empty() || self.open.is_empty()) {
                plan.tasks.next().into_iter().for_each(|task| self.open_job(task));
            }
            if self.open.is_empty() {
                break;
            }
            self.send_unsent().await?;
            tokio::select! {
                Some((id, notice)) = notices.recv() => self.receive(id, notice).await?,
                Ok(()) = self.state.changed() => {}
                _ = ticks.tick() => {
                    self.report_progress();
                    if notices.is_empty() {
                        self.look_for_lost_jobs().await;
                    }
                }
            }
        }
        let elapsed_seconds = self.ticket.started.elapsed().as_secs_f64();
        self.emit(Event::Summary(v1::Summary {
            case_count,
            failed_count: self.failed_count,
            elapsed_seconds,
        }))
        .await
    }

    fn time_left(&self) -> Duration {
        self.ticket.deadline.saturating_duration_since(Instant::now())
    }

    fn open_job(&mut self, task: Task) {
        let (shared, now) = (self.shared, SystemTime::now());
        let limits = &shared.settings.limits;
        let job = Job {
            version: JOB_VERSION,
            request_id: self.ticket.request_id.clone(),
            submit_time: Some(now.into()),
            expire_time: Some((now + self.time_left()).into()),
            max_lp_variable_count: limits.max_lp_variables.try_into().unwrap_or(i64::MAX),
            max_solver_bytes: Some(limits.max_solver_bytes.try_into().unwrap_or(i64::MAX)),
            task: Some(task),
        };
        let line = shared.switchboard.open(self.inbox.clone());
        let job = OpenJob {
            line,
            encoded: job.encode_to_vec(),
            sent_on: None,
            has_started: false,
            last_known: Instant::now(),
            runs: HashMap::new(),
        };
        self.open.insert(job.line.id, job);
    }

    /// Marks jobs for sending again. A false alarm costs little, as no other job is waiting.
    async fn look_for_lost_jobs(&mut self) {
        let is_silent = |job: &&mut OpenJob| job.last_known.elapsed() > LONG_SILENCE;
        let silent: Vec<_> = self.open.values_mut().filter(is_silent).collect();
        let outbox = &self.shared.switchboard.outbox;
        let are_lost = !silent.is_empty() && outbox.may_have_lost_jobs().await;
        for job in silent {
            job.last_known = Instant::now();
            if are_lost && job.sent_on.take().is_some() {
                counter!("doldrums_jobs_resent_total").increment(1);
            }
        }
    }

    /// Queues every job whose replies would not reach the present connection.
    async fn send_unsent(&mut self) -> Result<(), Status> {
        let connection = match *self.state.borrow_and_update() {
            State::Connected(connection) => connection,
            State::Blocked => return Err(broker_blocked()),
            _ => return Ok(()),
        };
        let lifetime = self.time_left();
        for (&id, job) in self.open.iter_mut().filter(|(_, job)| job.sent_on < Some(connection)) {
            counter!("doldrums_jobs_resent_total").increment(job.sent_on.is_some().into());
            match self.shared.switchboard.outbox.submit(id, &job.encoded, lifetime).await {
                Ok(connection) => {
                    (job.sent_on, job.has_started) = (Some(connection), false);
                    job.last_known = Instant::now();
                }
                Err(error @ queue::Error::TooLarge(_)) => {
                    let cure = "use fewer series or longer steps, or raise that";
                    return Err(Status::invalid_argument(format!("{error}; {cure}")));
                }
                Err(queue::Error::Disconnected) => break,
                Err(error) => {
                    return Err(Status::unavailable(format!("{error}; call again later")));
                }
            }
        }
        Ok(())
    }

    async fn receive(&mut self, id: JobId, notice: Notice) -> Result<(), Status> {
        let Some(job) = self.open.get_mut(&id) else { return Ok(()) };
        let Notice::Reply(bytes) = notice else {
            counter!("doldrums_jobs_set_aside_total").increment(1);
            tracing::error!(request_id = self.ticket.request_id, job_id = %id, "a job was set aside");
            return Err(Status::internal(format!(
                "a job was set aside after several workers died on it or could not read it; \
                 give the operator the request id {}",
                self.ticket.request_id
            )));
        };
        let reply = Reply::decode(&bytes[..])
            .map_err(|_| Status::internal("a worker's reply is garbled"))?;
        (job.has_started, job.last_known) = (true, Instant::now());
        job.runs.entry(reply.run_id).or_default().extend(reply.answers);
        self.last_heard = Instant::now();

        let Some(ending) = reply.ending else {
            let before = self.progress.stage;
            self.progress = reply.progress.unwrap_or(self.progress);
            if self.progress.stage != before {
                self.report_progress();
            }
            return Ok(());
        };
        let answers = job.runs.remove(&reply.run_id).unwrap_or_default();
        if Code::from(ending.code) != Code::Ok {
            return Err(Status::new(ending.code.into(), ending.message));
        }
        if usize::try_from(ending.answer_count) != Ok(answers.len()) {
            job.sent_on = None;
            return Ok(());
        }
        job.line.is_finished = true;
        self.open.remove(&id);
        for kind in answers.into_iter().filter_map(|answer| answer.kind) {
            if let Kind::StudyCase(v1::CaseResult {
                outcome: Some(v1::case_result::Outcome::Failure(_)),
                ..
            }) = kind
            {
                self.failed_count += 1;
            }
            self.emit(Event::Answer(Box::new(kind))).await?;
        }
        Ok(())
    }

    /// Progress is soon out of date, so it is skipped for a client that lags.
    fn report_progress(&mut self) {
        if self.last_heard.elapsed() > SILENCE {
            self.progress = queued();
        }
        _ = self.events.try_send(Event::Progress(self.progress));
    }

    fn emit(&self, event: Event) -> impl Future<Output = Result<(), Status>> {
        let events = self.events;
        async move { events.send(event).await.map_err(|_| gone()) }
    }
}

pub(crate) fn broker_blocked() -> Status {
    Status::unavailable(
        "the broker is not taking messages: it is short of memory or disk; call again later",
    )
}
