//! Asks for drafts while the picture keeps changing, and for the full frame once it rests. With the exact
//! filter more full frames follow, and are averaged.
//!
//! A frame cannot be interrupted, and a full one may take a software driver seconds. So drafts have a thread
//! and a device of their own, and never wait behind a full frame that nobody wants any more.

use antumbra_render::Gpu;
use anyhow::Result;
use eframe::egui::Context;

use super::{
    meter::Meter,
    pace::Pace,
    painter::{Frame, Job, Painter},
    worker::Worker,
};

/// Seconds without a change, after which a draft is replaced by the full picture.
const REST: f32 = 0.3;

pub struct Studio {
    pub pace: Pace,
    drafts: Worker<Job, Frame>,
    full: Worker<Job, Frame>,
    /// The full frame that the controls describe.
    wanted: Option<Job>,
    /// When the picture last moved, on the window's clock.
    moved_at: f64,
    asked: Option<Job>,
    received: u64,
    /// The frames of the wanted picture that the next is averaged with.
    earlier: u32,
}

impl Studio {
    pub fn new(context: &Context, gpus: [Gpu; 2]) -> Self {
        let meter = Meter::default();
        let painters = gpus.map(|gpu| Painter::new(gpu, meter.clone()));
        let [drafts, full] =
            painters.map(|mut painter| Worker::spawn(context, move |job, _| painter.paint(job)));
        Self {
            pace: Pace::new(),
            drafts,
            full,
            wanted: None,
            moved_at: 0.0,
            asked: None,
            received: 0,
            earlier: 0,
        }
    }

    pub fn wanted(&self) -> Option<&Job> {
        self.wanted.as_ref()
    }

    /// Whether the first full frame is still to come.
    pub fn is_busy(&self) -> bool {
        (self.full.is_busy() && self.earlier == 0) || self.is_drafting()
    }

    /// How many frames the picture is the mean of, if more are to come.
    pub fn averaging(&self) -> Option<u32> {
        let is_due = self.asked.as_ref().is_some_and(|job| job.earlier < self.earlier);
        (self.earlier > 0 && (is_due || self.full.is_busy())).then_some(self.earlier)
    }

    fn is_drafting(&self) -> bool {
        self.asked.as_ref().is_some_and(|job| job.divisor > 1)
    }

    /// Works toward `job`, again and again if `repeats`. Says whether the picture has come to rest.
    pub fn ask(&mut self, context: &Context, job: Job, repeats: bool) -> bool {
        let (now, is_dragging) = context.input(|input| (input.time, input.pointer.is_decidedly_dragging()));
        // A click on another technique gets no draft, which would come between the two pictures being compared.
        let is_moving = |before: &Job| before.subject != job.subject || (is_dragging && *before != job);
        let is_new = self.wanted.as_ref() != Some(&job);
        if self.wanted.replace(job.clone()).as_ref().is_none_or(is_moving) {
            self.moved_at = now;
        }
        let is_recent = now - self.moved_at < REST.into();
        if is_recent {
            context.request_repaint_after_secs(REST);
        }
        let is_changing = is_recent || (self.is_drafting() && (is_dragging || self.drafts.is_busy()));
        let divisor = if is_changing { self.pace.divisor } else { 1 };
        if is_new || repeats || divisor > 1 {
            self.earlier = 0;
        }
        let job = Job { divisor, repeat: repeats.then_some(self.received), earlier: self.earlier, ..job };
        if self.asked.as_ref() != Some(&job) {
            let (worker, other) = if divisor > 1 {
                (&mut self.drafts, &mut self.full)
            } else {
                (&mut self.full, &mut self.drafts)
            };
            other.cancel();
            worker.ask(self.asked.insert(job).clone());
        }
        !is_changing
    }

    pub fn receive(&mut self) -> Option<Result<Frame>> {
        let outcome = self.drafts.receive().or_else(|| self.full.receive())?;
        Some(outcome.inspect(|frame| {
            // Later frames find their maps cached, and would flatter the device.
            if frame.job.earlier == 0 {
                self.pace.record(frame);
            }
            if self.asked.as_ref() == Some(&frame.job) && frame.job.wants_another() {
                self.earlier = frame.job.earlier + 1;
            }
            self.received += 1;
        }))
    }
}
