//! The ray-traced reference for shadows, and the measures of error against it.
