//! The few things that are done to the document. Text only ever goes in as text.

use std::fmt::Display;

use glam::Vec2;
use wasm_bindgen::{JsCast, convert::FromWasmAbi, prelude::Closure};
use web_sys::{AddEventListenerOptions, Document, Element, PointerEvent, Window};

/// What the page is doing. The style sheet reads it from the body's `data-state`.
#[derive(Clone, Copy, Debug)]
pub enum State {
    Loading,
    Drawing,
    Idle,
    Unsupported,
    Stopped,
}

pub fn window() -> Window {
    web_sys::window().expect("this runs in a page")
}

fn document() -> Document {
    window().document().expect("a page has a document")
}

/// An element that `index.html` is known to have.
pub fn get<T: JsCast>(id: &str) -> T {
    let element = document().get_element_by_id(id).and_then(|element| element.dyn_into().ok());
    element.unwrap_or_else(|| panic!("the page has no {id:?} of the right kind"))
}

pub fn set_text(id: &str, text: impl Display) {
    get::<Element>(id).set_text_content(Some(&text.to_string()));
}

pub fn set_attribute(id: &str, name: &str, value: impl Display) {
    get::<Element>(id).set_attribute(name, &value.to_string()).expect("the name is valid");
}

/// Nothing follows [`State::Stopped`].
pub fn set_state(state: State) {
    if get::<Element>("page").get_attribute("data-state").as_deref() != Some("Stopped") {
        set_attribute("page", "data-state", format_args!("{state:?}"));
    }
}

/// Covers the page with the reason why it cannot go on.
pub fn stop(cause: impl Display) {
    web_sys::console::error_1(&cause.to_string().into());
    set_text("cause", cause);
    set_state(State::Stopped);
}

/// Calls `handle` on each such event, for as long as the page lives.
pub fn listen<E: FromWasmAbi + 'static>(id: &str, event: &str, handle: impl FnMut(E) + 'static) {
    let (handle, options) =
        (Closure::<dyn FnMut(E)>::new(handle).into_js_value(), AddEventListenerOptions::new());
    options.set_passive(false);
    get::<Element>(id)
        .add_event_listener_with_callback_and_add_event_listener_options(
            event,
            handle.unchecked_ref(),
            &options,
        )
        .expect("the listener is a function");
}

/// Calls `handle` when an element is pressed, and then as the pointer is dragged, even beyond it. It is given
/// the pointer's place and its last move, both from the element's middle and in units of half its height.
pub fn on_drag(id: &'static str, handle: impl Fn(&PointerEvent, Vec2, Vec2) + Clone + 'static) {
    let last = std::rc::Rc::new(std::cell::Cell::new(Vec2::ZERO));
    for (name, begins) in [("pointerdown", true), ("pointermove", false)] {
        let (element, handle, last) = (get::<Element>(id), handle.clone(), last.clone());
        listen(id, name, move |event: PointerEvent| {
            let held = if begins {
                element.set_pointer_capture(event.pointer_id()).is_ok()
            } else {
                element.has_pointer_capture(event.pointer_id())
            };
            if held && event.is_primary() {
                let area = element.get_bounding_client_rect();
                let (corner, size) =
                    (glam::dvec2(area.x(), area.y()), glam::dvec2(area.width(), area.height()));
                let pointer = glam::dvec2(event.client_x().into(), event.client_y().into());
                let place = ((2.0 * (pointer - corner) - size) / size.y).as_vec2();
                let before = last.replace(place);
                handle(&event, place, if begins { Vec2::ZERO } else { place - before });
            }
        });
    }
}

/// The way that an arrow key points, with y down.
pub fn arrow(event: &web_sys::KeyboardEvent) -> Option<Vec2> {
    let arrows =
        [("ArrowLeft", -Vec2::X), ("ArrowRight", Vec2::X), ("ArrowUp", -Vec2::Y), ("ArrowDown", Vec2::Y)];
    let (_, way) = arrows.into_iter().find(|(key, _)| *key == event.key())?;
    event.prevent_default();
    Some(way)
}

/// Milliseconds since the page was opened.
pub fn now() -> f64 {
    window().performance().expect("a page has a clock").now()
}

/// Ends when the browser is about to paint.
pub async fn next_frame() {
    let promise = js_sys::Promise::new(&mut |resolve, _| _ = window().request_animation_frame(&resolve));
    _ = wasm_bindgen_futures::JsFuture::from(promise).await;
}

/// Lets the browser paint what was written, before work that would keep it from doing so.
pub async fn painted() {
    next_frame().await;
    next_frame().await;
}
