//! One job of a call, from its making to its complete answers.

use std::collections::HashMap;
use std::time::{Duration, SystemTime};

use doldrums_api::Footprint;
use doldrums_proto::JOB_VERSION;
use doldrums_proto::jobs::{Ending, Job, Reply, job::Task};
use prost::Message;
use tokio::time::Instant;
use tonic::{Code, Status};

use crate::budget::Reservation;
use crate::shared::Shared;
use crate::switchboard::{EncodedReply, Inbox, Line};
use crate::ticket::Ticket;

/// A job is kept for sending again, and the queue copies it twice on its way out.
const COPIES_OF_A_JOB: usize = 3;

/// What to reserve for each open job of a call.
pub(crate) fn bytes_of_a_job(footprint: Footprint) -> usize {
    (COPIES_OF_A_JOB * footprint.job_bytes).saturating_add(footprint.answer_bytes)
}

/// How far a job has come. The numbers are those of the connection on which its replies arrive.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stage {
    Unsent,
    Queued(u64),
    Started(u64),
    /// It, or a part of its answers, went missing.
    Lost,
}

pub(crate) struct OpenJob {
    pub(crate) line: Line,
    pub(crate) encoded: Vec<u8>,
    pub(crate) stage: Stage,
    /// When it was last sent, heard from or looked for.
    pub(crate) last_known: Instant,
    /// A job may run twice, even at once.
    runs: HashMap<u64, Run>,
    _held: Reservation,
}

#[derive(Default)]
struct Run {
    replies: Vec<EncodedReply>,
    answer_count: usize,
}

impl OpenJob {
    /// `held` has the [`bytes_of_a_job`], of which `answer_bytes` are for its answers.
    pub(crate) fn new(
        task: Task,
        mut held: Reservation,
        answer_bytes: usize,
        shared: &Shared,
        ticket: &Ticket,
        inbox: Inbox,
    ) -> Self {
        let (limits, now) = (&shared.settings.limits, SystemTime::now());
        let job = Job {
            version: JOB_VERSION,
            request_id: ticket.request_id.clone(),
            submit_time: Some(now.into()),
            expire_time: Some((now + ticket.time_left()).into()),
            max_lp_variable_count: limits.max_lp_variables.try_into().unwrap_or(i64::MAX),
            max_solver_bytes: Some(limits.max_solver_bytes.try_into().unwrap_or(i64::MAX)),
            task: Some(task),
        };
        let (encoded, room) = (job.encode_to_vec(), held.split_off(answer_bytes));
        held.shrink_to(COPIES_OF_A_JOB * encoded.len());
        Self {
            line: shared.switchboard.open(inbox, room),
            encoded,
            stage: Stage::Unsent,
            last_known: Instant::now(),
            runs: HashMap::new(),
            _held: held,
        }
    }

    /// Whether its replies would not reach this connection.
    pub(crate) fn needs_sending(&self, connection: u64) -> bool {
        match self.stage {
            Stage::Unsent | Stage::Lost => true,
            Stage::Queued(own) | Stage::Started(own) => own < connection,
        }
    }

    /// The runs of an earlier connection can never end, so their answers are let go.
    pub(crate) fn note_sent(&mut self, connection: u64) {
        if self.stage != Stage::Lost {
            self.runs.clear();
        }
        (self.stage, self.last_known) = (Stage::Queued(connection), Instant::now());
    }

    pub(crate) fn is_silent_for(&self, time: Duration) -> bool {
        matches!(self.stage, Stage::Queued(_) | Stage::Started(_))
            && self.last_known.elapsed() > time
    }

    /// Gives the replies of a run once it is complete.
    pub(crate) fn receive(
        &mut self,
        reply: &Reply,
        encoded: EncodedReply,
    ) -> Result<Option<Vec<EncodedReply>>, Status> {
        if let Stage::Queued(connection) = self.stage {
            self.stage = Stage::Started(connection);
        }
        self.last_known = Instant::now();
        if !reply.answers.is_empty() {
            let run = self.runs.entry(reply.run_id).or_default();
            run.answer_count += reply.answers.len();
            run.replies.push(encoded);
        }
        let Some(Ending { answer_count, code, message }) = &reply.ending else { return Ok(None) };
        let run = self.runs.remove(&reply.run_id).unwrap_or_default();
        if Code::from(*code) != Code::Ok {
            return Err(Status::new((*code).into(), message));
        }
        if usize::try_from(*answer_count) != Ok(run.answer_count) {
            self.stage = Stage::Lost;
            return Ok(None);
        }
        self.line.is_finished = true;
        Ok(Some(run.replies))
    }
}
