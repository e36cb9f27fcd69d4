//! What is drawn over the scene in its own space: lamps to drag, and the frozen camera's frustum.

use antumbra_scene::Camera;
use eframe::egui::{Color32, CursorIcon, Pos2, Rect, Role, Sense, Stroke, Ui, Vec2, WidgetInfo, vec2};
use glam::{Mat4, Vec3, Vec4};

use super::{navigation::across_view, state::Open, theme::ACCENT};

/// From the world to the window.
struct Projector {
    clip_from_world: Mat4,
    area: Rect,
}

impl Projector {
    fn new(camera: &Camera, area: Rect) -> Self {
        Self {
            clip_from_world: camera.clip_from_view(area.aspect_ratio()) * camera.world_from_view.inverse(),
            area,
        }
    }

    fn place(&self, clip: Vec4) -> Pos2 {
        self.area.center() + vec2(clip.x, -clip.y) / clip.w * self.area.size() / 2.0
    }

    /// None if the point is outside the picture.
    fn point(&self, world: Vec3) -> Option<Pos2> {
        let clip = self.clip_from_world * world.extend(1.0);
        (clip.x.abs().max(clip.y.abs()).max(clip.z) < clip.w).then(|| self.place(clip))
    }

    /// The part of a line that is past the near plane, where reversed depth has z = w.
    fn line(&self, ends: [Vec3; 2]) -> Option<[Pos2; 2]> {
        let [a, b] = ends.map(|end| self.clip_from_world * end.extend(1.0));
        let past = |clip: Vec4| clip.w - clip.z;
        let cut = a.lerp(b, past(a) / (past(a) - past(b)));
        (past(a).max(past(b)) > 0.0)
            .then(|| [a, b].map(|end| self.place(if past(end) > 0.0 { end } else { cut })))
    }
}

/// A ring on each lamp in view, and a rectangle's outline. A click chooses the lamp, and a drag moves it across the view.
pub fn lamps(ui: &Ui, area: Rect, open: &mut Open) {
    let (camera, lights) = (open.camera(), open.lights());
    let (projector, view) = (Projector::new(&camera, area), camera.world_from_view);
    for (index, light) in lights.iter().enumerate().filter(|(_, light)| light.kind.is_lamp()) {
        let Some(center) = projector.point(light.position) else { continue };
        let target = Rect::from_center_size(center, Vec2::splat(20.0));
        let response = ui
            .interact(target, ui.scope_id().with(("lamp", index)), Sense::click_and_drag())
            .on_hover_cursor(CursorIcon::Move);
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Move light {index}")));
        if response.clicked() || response.drag_started() {
            open.setup.light = index;
        }
        if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.dragged()) {
            let drag = area.shrink(2.0).clamp(pointer) - center;
            let depth = (view.w_axis.truncate() - light.position).dot(view.z_axis.truncate());
            // Rounding would otherwise keep a lamp moving under a still pointer.
            if drag.length() > 0.5 {
                let position = light.position + across_view(&camera, depth, area.height(), drag);
                open.setup.move_lamp(index, lights.len(), open.document.extent.space.to_file(position));
            }
        }
        let color = if index == open.setup.light { ACCENT } else { Color32::WHITE };
        let [width, height] = light.half_sides();
        let corners = [-width - height, width - height, width + height, height - width]
            .map(|step| light.position + step);
        for edge in (0..4).filter_map(|corner| projector.line([corners[corner], corners[(corner + 1) % 4]])) {
            ui.painter().line_segment(edge, Stroke::new(1.0, color));
        }
        let radius = if response.hovered() { 8.0 } else { 6.0 };
        ui.painter().circle_stroke(center, radius, Stroke::new(3.5, Color32::from_black_alpha(130)));
        ui.painter().circle_stroke(center, radius, Stroke::new(1.5, color));
    }
}

/// The outline of what `frozen` sees, as deep as the point that the present camera turns about.
pub fn frustum(ui: &Ui, area: Rect, open: &Open, frozen: &Camera) {
    let camera = open.camera();
    if camera == *frozen {
        return;
    }
    let corner = |index: usize, depth: f32| {
        let half_height = frozen.lens.half_height(depth);
        let [x, y] = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]][index % 4];
        frozen.world_from_view.transform_point3(Vec3::new(
            x * half_height * area.aspect_ratio(),
            y * half_height,
            -depth,
        ))
    };
    let reach = frozen.world_from_view.w_axis.truncate().distance(open.orbit().target);
    let (near, far, projector) = (frozen.near, reach.max(frozen.near), Projector::new(&camera, area));
    for index in 0..4 {
        let edges = [
            [(index, near), (index, far)],
            [(index, near), (index + 1, near)],
            [(index, far), (index + 1, far)],
        ];
        for line in edges
            .into_iter()
            .filter_map(|ends| projector.line(ends.map(|(index, depth)| corner(index, depth))))
        {
            ui.painter().line_segment(line, Stroke::new(1.5, ACCENT));
        }
    }
}
