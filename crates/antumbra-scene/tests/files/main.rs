//! Scenes loaded from files that the tests write themselves.

mod animation;
mod as_saved;
mod bad_numbers;
mod broken;
mod builder;
mod compression;
mod flawed;
mod folder;
mod fuzz;
mod gltf;
mod limits;
mod materials;
mod obj;
mod ply;
mod shape;
mod sides;
mod space;
mod stage;
mod stl;
