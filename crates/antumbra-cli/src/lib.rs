//! Renders, times and compares shadow techniques on your own scene.
