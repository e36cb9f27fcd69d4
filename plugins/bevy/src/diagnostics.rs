//! The plug-in's figures, as Bevy's diagnostics.

use std::time::Duration;

use bevy::{
    diagnostic::{Diagnostic, DiagnosticPath, Diagnostics, RegisterDiagnostic},
    prelude::*,
    render::{MainWorld, RenderApp},
};

use crate::switch::{Active, Switch};

/// The paths of the plug-in's figures in the `DiagnosticsStore`.
///
/// With Bevy's `RenderDiagnosticsPlugin` it also times its passes, under `render/antumbra_depth` and
/// `render/antumbra_shadows`.
#[derive(Debug)]
#[non_exhaustive]
pub struct AntumbraDiagnostics;

impl AntumbraDiagnostics {
    /// MiB of GPU memory that the library holds.
    pub const MEMORY: DiagnosticPath = DiagnosticPath::const_new("antumbra/memory");
    /// Shadow maps, summed over the cameras.
    pub const MAPS: DiagnosticPath = DiagnosticPath::const_new("antumbra/maps");
    /// Cameras whose shadows were worked out anew. A still camera in a still scene keeps its last ones.
    pub const UPDATES: DiagnosticPath = DiagnosticPath::const_new("antumbra/updates");
    /// Milliseconds of CPU time that a frame's casters and cameras took to prepare.
    pub const PREPARE_TIME: DiagnosticPath = DiagnosticPath::const_new("antumbra/prepare_time");
}

/// Of one frame. The render world sums them, and the main world reports them.
#[derive(Resource, Default)]
pub(crate) struct Figures {
    pub bytes: u64,
    pub maps: u32,
    pub updates: u32,
    pub prepare_time: Duration,
}

pub(crate) fn install(app: &mut App) {
    app.register_diagnostic(Diagnostic::new(AntumbraDiagnostics::MEMORY).with_suffix(" MiB"))
        .register_diagnostic(Diagnostic::new(AntumbraDiagnostics::MAPS))
        .register_diagnostic(Diagnostic::new(AntumbraDiagnostics::UPDATES))
        .register_diagnostic(Diagnostic::new(AntumbraDiagnostics::PREPARE_TIME).with_suffix("ms"))
        .init_resource::<Figures>()
        .add_systems(PreUpdate, report);
    app.sub_app_mut(RenderApp).add_systems(ExtractSchedule, carry_back.before(Switch));
}

fn carry_back(mut main: ResMut<MainWorld>, active: Option<ResMut<Active>>) {
    main.insert_resource(active.map(|mut active| std::mem::take(&mut active.figures)).unwrap_or_default());
}

fn report(figures: Res<Figures>, mut diagnostics: Diagnostics) {
    diagnostics.add_measurement(&AntumbraDiagnostics::MEMORY, || figures.bytes as f64 / f64::from(1 << 20));
    diagnostics.add_measurement(&AntumbraDiagnostics::MAPS, || figures.maps.into());
    diagnostics.add_measurement(&AntumbraDiagnostics::UPDATES, || figures.updates.into());
    diagnostics
        .add_measurement(&AntumbraDiagnostics::PREPARE_TIME, || 1e3 * figures.prepare_time.as_secs_f64());
}
