//! A forward renderer for scenes, on the public API of antumbra.
