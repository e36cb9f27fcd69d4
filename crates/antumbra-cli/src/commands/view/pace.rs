//! Trades resolution for speed while the picture keeps changing, and remembers the frames' times.

use std::collections::VecDeque;

use super::painter::Frame;

/// Milliseconds that a draft should stay within.
const BUDGET: f32 = 70.0;
const COARSEST: u32 = 5;
pub const HISTORY: usize = 90;

#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub milliseconds: f32,
    pub is_draft: bool,
}

pub struct Pace {
    /// How many times smaller a draft is, on each side. A fast GPU brings it to 1.
    pub divisor: u32,
    /// Technique A's last frames, the oldest first.
    pub history: VecDeque<Sample>,
}

impl Pace {
    pub fn new() -> Self {
        Self { divisor: 3, history: VecDeque::new() }
    }

    pub fn record(&mut self, frame: &Frame) {
        let drawn_at = frame.job.divisor;
        if let Some(total) = frame.sides.iter().map(|side| side.milliseconds).sum() {
            self.divisor = next_divisor(self.divisor, drawn_at, total);
        }
        self.history.extend(
            frame.sides[0].milliseconds.map(|milliseconds| Sample { milliseconds, is_draft: drawn_at > 1 }),
        );
        self.history.drain(..self.history.len().saturating_sub(HISTORY));
    }
}

/// Each change of size makes the renderer allocate anew, so a finer one is tried only with room to spare.
fn next_divisor(divisor: u32, drawn_at: u32, milliseconds: f32) -> u32 {
    let expected = |divisor: u32| milliseconds * (drawn_at as f32 / divisor as f32).powi(2);
    if expected(divisor) > BUDGET {
        (divisor..COARSEST).find(|&coarser| expected(coarser) <= BUDGET).unwrap_or(COARSEST)
    } else {
        (1..divisor).find(|&finer| expected(finer) < BUDGET / 2.0).unwrap_or(divisor)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn drafts_follow_the_devices_speed_and_then_hold_still() {
        assert_eq!(next_divisor(3, 1, 4.0), 1);
        assert_eq!(next_divisor(1, 1, 500.0), 3);
        assert_eq!(next_divisor(3, 3, 55.0), 3);
        assert_eq!(next_divisor(3, 3, 20.0), 3);
        assert_eq!(next_divisor(3, 3, 9000.0), COARSEST);
    }
}
