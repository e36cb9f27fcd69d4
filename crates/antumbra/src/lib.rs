//! Real-time shadows for any wgpu renderer.
