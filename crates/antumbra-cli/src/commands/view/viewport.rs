//! The picture, its wipe and its magnifier.

use eframe::egui::{
    Align2, Color32, CursorIcon, FontId, Painter, Pos2, Rect, Role, Sense, Stroke, StrokeKind, Ui, Vec2,
    WidgetInfo, emath::GuiRounding, pos2, vec2,
};

use super::{
    handles, navigation,
    screen::Screen,
    state::{Against, Open, State, title},
    theme::{ACCENT, BACKDROP, TEXT},
};
use crate::commands::render::Show;

const WHOLE: Rect = Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));
const MAGNIFICATION: f32 = 6.0;
const LOUPE: Vec2 = Vec2::splat(198.0);

/// Fills `ui`, and returns the size in pixels that the picture should have.
pub fn show(ui: &mut Ui, state: &mut State, open: Option<&mut Open>, screen: &Screen) -> [u32; 2] {
    let area = ui.max_rect().round_to_pixels(ui.pixels_per_point());
    let longest = ui.input(|input| input.max_texture_side) as f32;
    let pixels = (area.size() * ui.pixels_per_point()).max(Vec2::splat(1.0));
    let pixels = (pixels * (longest / pixels.max_elem()).min(1.0)).round().max(Vec2::splat(1.0));
    ui.set_clip_rect(area);
    let response = ui.allocate_rect(area, Sense::drag());
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, "Picture"));
    let painter = ui.painter_at(area);

    let split = if state.against == Against::Nothing {
        area.right()
    } else {
        area.left() + state.wipe * area.width()
    };
    let halves = <[Rect; 2]>::from(area.split_left_right_at_x(split));
    match (screen.layers.first(), screen.layers.get(1)) {
        (Some(left), right) => {
            let right = right.map_or((left, Color32::from_gray(90)), |right| (right, Color32::WHITE));
            for (half, (layer, tint)) in halves.into_iter().zip([(left, Color32::WHITE), right]) {
                painter.with_clip_rect(half).image(layer.texture.id(), area, WHOLE, tint);
            }
        }
        (None, _) => {
            painter.rect_filled(area, 0.0, BACKDROP);
            let hint =
                if open.is_some() { "Preparing the scene" } else { "Drop a .gltf, .glb or .obj file here" };
            painter.text(
                area.center(),
                Align2::CENTER_CENTER,
                hint,
                FontId::proportional(18.0),
                ui.visuals().weak_text_color(),
            );
        }
    }

    if let Some(open) = open.filter(|_| area.is_positive()) {
        navigation::steer(&response, open);
        if let Some(frozen) = open.frozen.as_ref().filter(|_| state.show != Show::Maps) {
            handles::frustum(ui, area, open, frozen);
        }
        if state.against != Against::Nothing {
            wipe(ui, area, state);
        }
        if state.handles && state.show != Show::Maps {
            handles::lamps(ui, area, open);
        }
        legend(&painter, area, state.show);
    }
    let pointer = ui
        .input(|input| input.pointer.hover_pos())
        .filter(|_| state.magnifier && response.contains_pointer());
    if let Some(pointer) = pointer {
        magnifier(&painter, area, pixels, pointer, screen, &names(state));
    }
    if ui.input(|input| !input.raw.hovered_files.is_empty()) {
        painter.rect_filled(area, 0.0, Color32::from_black_alpha(170));
        painter.text(area.center(), Align2::CENTER_CENTER, "Drop to open", FontId::proportional(24.0), TEXT);
    }
    [pixels.x as u32, pixels.y as u32]
}

/// What each side of the wipe shows.
fn names(state: &State) -> [String; 2] {
    let [a, b] = state.techniques.each_ref().map(title);
    match state.against {
        Against::Technique => [format!("A: {a}"), format!("B: {b}")],
        Against::Nothing | Against::RayTracing => [a, "ray traced".into()],
    }
}

fn wipe(ui: &Ui, area: Rect, state: &mut State) {
    let at = |share: f32| pos2(area.left() + share * area.width(), area.center().y);
    let grip = Rect::from_center_size(at(state.wipe), vec2(24.0, area.height()));
    let response = ui
        .interact(grip, ui.scope_id().with("wipe"), Sense::drag())
        .on_hover_and_drag_cursor(CursorIcon::ResizeHorizontal);
    response.widget_info(|| WidgetInfo::slider(true, state.wipe.into(), "Wipe"));
    if let Some(pointer) = response.interact_pointer_pos() {
        state.wipe = ((pointer.x - area.left()) / area.width()).clamp(0.0, 1.0);
        ui.ctx().request_repaint();
    }
    let (painter, center) = (ui.painter(), at(state.wipe));
    painter.vline(center.x, area.y_range(), Stroke::new(2.0, ACCENT));
    painter.circle_filled(center, 13.0, ACCENT);
    for way in [-1.0, 1.0] {
        let arrow = [vec2(3.0, -4.5), vec2(7.5, 0.0), vec2(3.0, 4.5)].map(|point| center + point * way);
        painter.line(arrow.into(), Stroke::new(2.0, BACKDROP));
    }
    let [left, right] = names(state);
    tag(painter, area.left_top() + vec2(16.0, 14.0), Align2::LEFT_TOP, left);
    tag(painter, area.right_top() + vec2(-16.0, 14.0), Align2::RIGHT_TOP, right);
}

/// The same pixels of each layer, side by side, next to the pointer.
fn magnifier(
    painter: &Painter,
    area: Rect,
    pixels: Vec2,
    pointer: Pos2,
    screen: &Screen,
    names: &[String; 2],
) {
    let span = LOUPE / MAGNIFICATION * pixels / area.size();
    let corner = ((pointer - area.min) / area.size() * pixels - span / 2.0).round();
    let corner = corner.min(pixels - span).max(Vec2::ZERO);
    let part = Rect::from_min_size((corner / pixels).to_pos2(), span / pixels);
    let source = Rect::from_min_size(area.min + part.min.to_vec2() * area.size(), part.size() * area.size());
    painter.rect_stroke(source, 0.0, Stroke::new(1.5, ACCENT), StrokeKind::Outside);

    let step = LOUPE.x + 2.0;
    let width = step * screen.layers.len() as f32;
    let above = source.top() - LOUPE.y - 16.0;
    let left = (pointer.x - width / 2.0).min(area.right() - width - 4.0).max(area.left() + 4.0);
    let top = if above > area.top() { above } else { source.bottom() + 16.0 };
    for (index, (layer, name)) in screen.layers.iter().zip(names).enumerate() {
        let loupe = Rect::from_min_size(pos2(left + step * index as f32, top).round(), LOUPE);
        painter.image(layer.texture.id(), loupe, part, Color32::WHITE);
        painter.rect_stroke(loupe, 0.0, Stroke::new(2.0, ACCENT), StrokeKind::Outside);
        tag(
            &painter.with_clip_rect(loupe),
            loupe.left_bottom() + vec2(12.0, -9.0),
            Align2::LEFT_BOTTOM,
            name.clone(),
        );
    }
}

fn legend(painter: &Painter, area: Rect, show: Show) {
    let text = match show {
        Show::Lit | Show::Visibility | Show::VisibilityRgb => return,
        Show::Rays => "Orange: the filter exact tested triangles. No other filter does.",
        Show::Error => "Red: too bright.  Blue: too dark.  Black: not scored.",
        Show::Maps => "The chosen light's maps. Nearer the light is brighter.",
        Show::Partitions => {
            "Red: a texel spans several pixels.  Green: they match.  Blue: finer.  Grey: no map.  A check is 16 texels."
        }
    };
    tag(painter, area.left_bottom() + vec2(16.0, -14.0), Align2::LEFT_BOTTOM, text.into());
}

/// Text on a dark plate.
fn tag(painter: &Painter, at: Pos2, anchor: Align2, text: String) {
    let galley = painter.layout_no_wrap(text, FontId::proportional(13.0), TEXT);
    let place = anchor.anchor_size(at, galley.size());
    painter.rect_filled(place.expand2(vec2(7.0, 4.0)), 4.0, BACKDROP.gamma_multiply(0.85));
    painter.galley(place.min, galley, TEXT);
}
