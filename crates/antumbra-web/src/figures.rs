//! Frame times, and what the shadows cost.

use std::collections::VecDeque;

use antumbra::Measurement;
use antumbra_render::{Error, Renderer};

use crate::dom;

/// Frames in the graph, and in the median.
const HISTORY: usize = 48;

#[derive(Default)]
pub struct Figures {
    frames_ms: VecDeque<f64>,
    /// Counters on their way back from the GPU.
    pending: Option<Measurement>,
}

impl Figures {
    /// Forgets the frames of another scene or technique.
    pub fn clear(&mut self) {
        *self = Self::default();
        for id in ["frame", "passes", "triangles", "maps"] {
            dom::set_text(id, "…");
        }
        dom::set_attribute("graph", "d", "");
    }

    pub fn is_empty(&self) -> bool {
        self.frames_ms.is_empty()
    }

    /// Adds the frame that `renderer` has just finished.
    pub fn add(&mut self, renderer: &Renderer, milliseconds: f64) -> Result<(), Error> {
        self.frames_ms.push_front(milliseconds);
        self.frames_ms.truncate(HISTORY);
        let mut sorted = Vec::from(self.frames_ms.clone());
        sorted.sort_by(f64::total_cmp);
        let median = sorted[sorted.len() / 2];
        dom::set_text("frame", duration(median));

        // The graph is HISTORY wide and 1 high, with the median half way up.
        let bar = |(age, time): (usize, &f64)| {
            format!("M{} 1v-{:.3}", HISTORY - age, time / (2.0 * median).max(0.1))
        };
        dom::set_attribute("graph", "d", self.frames_ms.iter().enumerate().map(bar).collect::<String>());

        let maps = renderer.statistics().unwrap_or_default().maps;
        let mebibytes = renderer.shadow_bytes() as f64 / f64::from(1 << 20);
        dom::set_text("maps", format_args!("{maps}, in {mebibytes:.0} MiB"));
        if self.pending.is_none() {
            self.pending = renderer.measure()?;
        }
        Ok(())
    }

    /// Shows the counters, if they have arrived.
    pub fn receive(&mut self) {
        let Some(work) = self.pending.as_ref().and_then(Measurement::get) else { return };
        self.pending = None;
        dom::set_text("triangles", work.triangles);
        match work.milliseconds.iter().map(|&(_, time)| time).reduce(|a, b| a + b) {
            Some(sum) => dom::set_text("passes", duration(sum)),
            None => dom::set_text("passes", "no GPU timer"),
        }
    }
}

fn duration(milliseconds: f64) -> String {
    let decimals = usize::from(milliseconds < 100.0);
    format!("{milliseconds:.decimals$} ms")
}
