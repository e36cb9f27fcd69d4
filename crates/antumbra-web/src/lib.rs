//! The web page: the built-in scenes on the browser's WebGPU. `./dev web` builds and serves it.

#![cfg(target_arch = "wasm32")]

mod app;
mod check;
mod controls;
mod dom;
mod figures;
mod orbit;
mod screen;
mod sky;

use antumbra_render::{Error, Gpu};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::dom::State;

#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|panic| dom::stop(panic)));
    wasm_bindgen_futures::spawn_local(async {
        match run().await {
            Err(Error::NoAdapter) => dom::set_state(State::Unsupported),
            Err(error) => dom::stop(error),
        }
    });
}

async fn run() -> Result<std::convert::Infallible, Error> {
    let instance = Gpu::instance();
    let gpu = Gpu::request(&instance).await?;
    gpu.device.set_device_lost_callback(|_, cause| dom::stop(format_args!("the GPU was lost: {cause}")));
    let mut app = app::App::new(&instance, gpu).await?;
    loop {
        dom::next_frame().await;
        app.step().await;
    }
}
