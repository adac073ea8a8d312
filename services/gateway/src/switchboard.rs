//! Routes each notice from the queue to the call that waits for it.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use doldrums_queue::{JobId, Notice, Outbox};
use tokio::sync::mpsc;
use tokio_util::task::TaskTracker;

/// It has no bound, so that one slow call never holds up the others' replies. What it can hold is
/// bounded by the jobs that the call has open.
pub(crate) type Inbox = mpsc::UnboundedSender<(JobId, Notice)>;

pub(crate) struct Switchboard {
    pub(crate) outbox: Arc<dyn Outbox>,
    lines: Mutex<HashMap<JobId, Inbox>>,
    tasks: TaskTracker,
}

/// While this lives, a job's notices reach its call. Dropping it unfinished cancels the job.
pub(crate) struct Line {
    pub(crate) id: JobId,
    pub(crate) is_finished: bool,
    switchboard: Arc<Switchboard>,
}

impl Switchboard {
    pub(crate) fn start(
        outbox: Arc<dyn Outbox>,
        mut notices: mpsc::Receiver<(JobId, Notice)>,
        tasks: TaskTracker,
    ) -> Arc<Self> {
        let switchboard = Arc::new(Self { outbox, lines: Mutex::default(), tasks });
        let weak = Arc::downgrade(&switchboard);
        tokio::spawn(async move {
            while let Some(((id, notice), switchboard)) = notices.recv().await.zip(weak.upgrade()) {
                switchboard.route(id, notice);
            }
        });
        switchboard
    }

    pub(crate) fn open(self: &Arc<Self>, inbox: Inbox) -> Line {
        let id = JobId::new_v4();
        self.lines().insert(id, inbox);
        Line { id, is_finished: false, switchboard: self.clone() }
    }

    fn route(&self, id: JobId, notice: Notice) {
        let inbox = self.lines().get(&id).cloned();
        match (inbox, notice) {
            (Some(inbox), notice) => _ = inbox.send((id, notice)),
            // The job was still queued when it was cancelled, so no worker heard.
            (None, Notice::Reply(_)) => self.cancel(id),
            (None, _) => {}
        }
    }

    fn cancel(&self, id: JobId) {
        let outbox = self.outbox.clone();
        if let Ok(runtime) = tokio::runtime::Handle::try_current() {
            self.tasks.spawn_on(async move { outbox.cancel(id).await }, &runtime);
        }
    }

    fn lines(&self) -> MutexGuard<'_, HashMap<JobId, Inbox>> {
        self.lines.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Line {
    fn drop(&mut self) {
        self.switchboard.lines().remove(&self.id);
        if !self.is_finished {
            self.switchboard.cancel(self.id);
        }
    }
}
