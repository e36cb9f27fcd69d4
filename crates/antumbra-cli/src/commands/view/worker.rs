//! A thread that works on the newest job, and skips those that it had no time for.

use std::{
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering::Relaxed},
        mpsc::{self, Receiver, Sender, TryRecvError},
    },
    thread::JoinHandle,
};

use anyhow::{Result, anyhow};
use eframe::egui::Context;

pub struct Worker<Job, Outcome> {
    jobs: Option<Sender<(u64, Job)>>,
    outcomes: Receiver<(u64, Result<Outcome>)>,
    /// The number of the job that is wanted.
    newest: Arc<AtomicU64>,
    /// Outcomes up to this number are of cancelled jobs.
    cancelled: u64,
    is_busy: bool,
    thread: Option<JoinHandle<()>>,
}

impl<Job: Send + 'static, Outcome: Send + 'static> Worker<Job, Outcome> {
    /// `work` is given a job, and a way to ask whether that is still wanted. Each outcome wakes the window.
    pub fn spawn(
        context: &Context,
        mut work: impl FnMut(Job, &(dyn Fn() -> bool + Sync)) -> Result<Outcome> + Send + 'static,
    ) -> Self {
        let ((jobs, inbox), (outbox, outcomes)) = (mpsc::channel(), mpsc::channel());
        let newest = Arc::new(AtomicU64::new(0));
        let (context, wanted) = (context.clone(), newest.clone());
        let thread = std::thread::spawn(move || {
            for (number, job) in inbox {
                let is_wanted = || wanted.load(Relaxed) == number;
                if is_wanted() && outbox.send((number, work(job, &is_wanted))).is_ok() {
                    context.request_repaint();
                }
            }
        });
        Self { jobs: Some(jobs), outcomes, newest, cancelled: 0, is_busy: false, thread: Some(thread) }
    }

    /// Replaces any job that has not been started.
    pub fn ask(&mut self, job: Job) {
        let number = self.newest.fetch_add(1, Relaxed) + 1;
        self.is_busy = true;
        if let Some(jobs) = &self.jobs {
            // If the thread is gone, `receive` says so.
            let _ = jobs.send((number, job));
        }
    }

    /// The next outcome, perhaps of a job that has since been replaced.
    pub fn receive(&mut self) -> Option<Result<Outcome>> {
        match self.outcomes.try_recv() {
            Ok((number, _)) if number <= self.cancelled => self.receive(),
            Ok((number, outcome)) => {
                self.is_busy &= number != self.newest.load(Relaxed);
                Some(outcome)
            }
            Err(TryRecvError::Empty) => None,
            Err(TryRecvError::Disconnected) => std::mem::take(&mut self.is_busy)
                .then(|| Err(anyhow!("a background thread has stopped; the terminal may say why"))),
        }
    }

    /// The outcome of the newest job, once. Those of others are dropped.
    pub fn receive_newest(&mut self) -> Option<Result<Outcome>> {
        while self.is_busy {
            let outcome = self.receive()?;
            if !self.is_busy {
                return Some(outcome);
            }
        }
        None
    }
}

impl<Job, Outcome> Worker<Job, Outcome> {
    /// Whether the newest job's outcome is still to be received.
    pub fn is_busy(&self) -> bool {
        self.is_busy
    }

    /// No job is wanted any more, nor its outcome.
    pub fn cancel(&mut self) {
        self.cancelled = self.newest.fetch_add(1, Relaxed);
        self.is_busy = false;
    }
}

impl<Job, Outcome> Drop for Worker<Job, Outcome> {
    /// Waits for the thread, since a driver may crash if the process ends while it draws.
    fn drop(&mut self) {
        self.cancel();
        self.jobs = None;
        let _ = self.thread.take().map(JoinHandle::join);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn jobs_that_wait_behind_a_slow_one_are_skipped() {
        let (started, starts) = mpsc::channel();
        let (release, gate) = mpsc::channel();
        let mut worker = Worker::spawn(&Context::default(), move |job: u32, is_wanted| {
            started.send(job)?;
            gate.recv()?;
            Ok((job, is_wanted()))
        });
        worker.ask(1);
        assert_eq!(starts.recv(), Ok(1));
        (2..=4).for_each(|job| worker.ask(job));
        (0..4).for_each(|_| release.send(()).unwrap());
        let mut outcomes = Vec::new();
        while worker.is_busy() {
            outcomes.extend(worker.receive().map(Result::unwrap));
            std::thread::yield_now();
        }
        assert_eq!(outcomes, [(1, false), (4, true)]);
    }
}
