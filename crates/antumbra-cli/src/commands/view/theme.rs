//! The window's colours and spacing, which are those of `compare`'s report.

use eframe::egui::{Color32, Context, CornerRadius, Stroke, Theme, vec2};

pub const BACKDROP: Color32 = Color32::from_rgb(0x14, 0x16, 0x1b);
pub const PANEL: Color32 = Color32::from_rgb(0x1c, 0x1f, 0x26);
pub const LINE: Color32 = Color32::from_rgb(0x2e, 0x33, 0x3e);
pub const TEXT: Color32 = Color32::from_rgb(0xe4, 0xe6, 0xeb);
pub const WEAK: Color32 = Color32::from_rgb(0x9a, 0xa1, 0xaf);
pub const ACCENT: Color32 = Color32::from_rgb(0xf2, 0xb2, 0x48);
pub const ALARM: Color32 = Color32::from_rgb(0xf2, 0x6d, 0x5f);

pub fn apply(context: &Context) {
    context.set_theme(Theme::Dark);
    context.style_mut_of(Theme::Dark, |style| {
        // On a software driver, each frame of an animated control takes the cores from the scene.
        style.animation_time = 0.0;
        style.interaction.selectable_labels = false;
        style.interaction.tooltip_delay = 0.25;
        style.spacing.item_spacing = vec2(5.0, 5.0);
        style.spacing.button_padding = vec2(7.0, 3.0);
        style.spacing.interact_size.y = 21.0;

        let visuals = &mut style.visuals;
        (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color) = (PANEL, PANEL, BACKDROP);
        visuals.weak_text_color = Some(WEAK);
        visuals.window_stroke = Stroke::new(1.0, LINE);
        visuals.selection.bg_fill = ACCENT;
        visuals.selection.stroke = Stroke::new(1.0, BACKDROP);
        visuals.slider_trailing_fill = true;
        visuals.disabled_alpha = 0.35;
        let widgets = &mut visuals.widgets;
        widgets.noninteractive.bg_stroke = Stroke::new(1.0, LINE);
        widgets.noninteractive.fg_stroke.color = TEXT;
        let raised = Color32::from_rgb(0x41, 0x48, 0x57);
        for (widget, fill) in [
            (&mut widgets.inactive, LINE),
            (&mut widgets.hovered, raised),
            (&mut widgets.active, raised),
            (&mut widgets.open, raised),
        ] {
            (widget.bg_fill, widget.weak_bg_fill, widget.fg_stroke.color) = (fill, fill, TEXT);
            widget.corner_radius = CornerRadius::same(4);
        }
    });
}
