//! Settings that change while the game runs.

use antumbra::{Caster, Cutout, Error, Filter, Light, Projection, Settings, Shadows, Storage};

use crate::rig::{Eye, Rig, cube_positions, cuboid, ground, largest_difference, refused, slab};

/// A mesh of each kind of draw, under a sun.
fn furnished(settings: Settings) -> Rig {
    const BENT: &str =
        "fn antumbra_deform(vertex: AntumbraVertex) -> vec3f { return vertex.position / 2.0; }";
    let (mut rig, positions) = (Rig::new(settings), cube_positions());
    rig.add(ground());
    rig.add(slab());
    let plain = rig.cube_mesh(&positions);
    for (mesh, x) in [(plain.clone().cutout(Cutout::mask(0.5)), -3.0), (plain.vertex_shader(BENT), 3.0)] {
        let mesh = rig.shadows.add_mesh(mesh).unwrap();
        rig.shadows.add_caster(Caster::new(mesh, cuboid([x, 2.0, 0.0], [1.0, 0.1, 1.0]))).unwrap();
    }
    rig.shadows.add_light(Light::sun([0.1, -1.0, 0.1])).unwrap();
    rig
}

/// Draws a frame, and reads the ground along a line through all three shadows.
fn profile(rig: &mut Rig) -> Vec<f32> {
    rig.frame(&Eye::default(), |camera| camera);
    let seen = rig.probe(0, &(-250..250).map(|step| [step as f32 / 50.0, 0.0, 0.2]).collect::<Vec<_>>());
    assert_eq!([110, 185, 260, 350, 410].map(|step| seen[step]), [0.0, 1.0, 0.0, 1.0, 0.0]);
    seen
}

#[test]
fn changed_settings_give_what_a_new_library_would_and_keep_every_handle() {
    let first = Settings::default().prepare_for(Filter::Silhouette).prepare_for(Filter::Exact);
    let mut rig = furnished(first);
    let caster = rig.add(cuboid([0.0, 1.0, -4.0], [0.5; 3]));
    let before = profile(&mut rig);
    for settings in [
        Settings::default().filter(Filter::Silhouette).projection(Projection::Uniform).map_size(Some(256)),
        Settings::default().filter(Filter::Pcf4).storage(Storage::R32f).projection(Projection::Cascades),
        Settings::default().filter(Filter::Exact),
    ] {
        rig.shadows.set_settings(settings).unwrap();
        assert_eq!(
            (rig.shadows.settings(), rig.shadows.bind_group(rig.view)),
            (settings, Err(Error::NotPrepared))
        );
        let mut fresh = furnished(settings);
        fresh.add(cuboid([0.0, 1.0, -4.0], [0.5; 3]));
        assert_eq!(largest_difference(&profile(&mut rig), &profile(&mut fresh)), 0.0, "{settings:?}");
    }
    rig.shadows.set_settings(first).unwrap();
    assert_eq!(largest_difference(&profile(&mut rig), &before), 0.0);
    rig.shadows.remove_caster(caster).unwrap();
}

#[test]
fn the_host_rebuilds_only_for_a_new_shader_version_and_a_refusal_changes_nothing() {
    let large = Settings::default().map_size(Some(1024));
    let mut rig = furnished(large);
    profile(&mut rig);
    let (version, wgsl, bytes) = (rig.shadows.shader_version(), rig.shadows.wgsl(0), rig.shadows.bytes());
    // The rig keeps its pipeline for as long as the WGSL is the same, as a host would.
    for settings in [large.memory_budget(Some(2 << 20)), large.map_size(Some(256)).blur_passes(3)] {
        rig.shadows.set_settings(settings).unwrap();
        profile(&mut rig);
        assert_eq!((rig.shadows.shader_version(), rig.shadows.wgsl(0)), (version, wgsl.clone()));
        assert!(rig.shadows.bytes() < bytes / 4);
    }

    let settings = rig.shadows.settings();
    refused(rig.shadows.set_settings(large.filter(Filter::Silhouette)), "prepare_for");
    refused(rig.shadows.set_settings(large.filter(Filter::Exact)), "prepare_for");
    refused(rig.shadows.set_settings(large.map_size(Some(9000))), "8192");
    rig.shadows.set_settings(settings).unwrap();
    assert_eq!((rig.shadows.settings(), rig.probe(0, &[[0.0; 3]])), (settings, vec![0.0]));

    // A new layout, and then new WGSL.
    for changed in [settings.vertex_stage(true), settings.vertex_stage(true).soft_shadows(false)] {
        let before = rig.shadows.shader_version();
        rig.shadows.set_settings(changed).unwrap();
        assert_ne!(rig.shadows.shader_version(), before);
    }
}

#[test]
fn what_was_prepared_for_outlives_a_change_made_before_there_are_meshes() {
    let rig = Rig::new(Settings::default());
    for filter in [Filter::Silhouette, Filter::Exact] {
        let mut shadows =
            Shadows::new(&rig.device, &rig.queue, Settings::default().prepare_for(filter)).unwrap();
        shadows.set_settings(Settings::default().map_size(Some(64))).unwrap();
        shadows.add_mesh(rig.cube_mesh(&cube_positions())).unwrap();
        assert_eq!(shadows.set_settings(Settings::default().filter(filter)), Ok(()));
    }
}
