//! Each mistake that silently loses the shadows is named, and a right frame is not blamed.

use antumbra::{Camera, Caster, Light, Projection, Settings};
use glam::camera::rh::proj::{directx, opengl};

use crate::rig::{self, Eye, Rig, SIZE, ground, slab};

/// What a host may do in a frame.
#[derive(Clone, Copy)]
enum Step<'a> {
    Prepare(Camera<'a>),
    Depth(Eye),
    /// What `StoreOp::Discard` leaves of a depth pass.
    Discard,
    Encode,
}
use Step::*;

fn sunlit() -> Rig {
    let mut rig = Rig::new(Settings::default());
    rig.add(ground());
    rig.add(slab());
    rig.shadows.add_light(Light::sun([0.0, -1.0, 0.0]).layers(1)).unwrap();
    rig
}

/// With reversed depth, and with forward depth.
fn eyes() -> [Eye; 2] {
    let forward =
        Eye { projection: directx::perspective(0.9, 1.5, 0.1, 100.0), reversed: false, ..Eye::default() };
    [Eye::default(), forward]
}

fn right<'a>(eye: Eye) -> [Step<'a>; 3] {
    [Prepare(eye.camera()), Depth(eye), Encode]
}

/// Takes the steps in one submit. There must be one cause, which says `expected`; or none, if that is empty.
#[track_caller]
fn check(rig: &mut Rig, steps: &[Step], light: u32, expected: &str) {
    let mut encoder = rig.encoder();
    for step in steps {
        match *step {
            Prepare(camera) => rig.shadows.prepare(rig.view, &camera.depth(&rig.depth)).unwrap(),
            Depth(eye) => rig.draw_depth(&mut encoder, &rig.depth, &[(eye, 0)]),
            Discard => discard(&rig.depth, &mut encoder),
            Encode => rig.shadows.encode(rig.view, &mut encoder).unwrap(),
        }
    }
    let diagnosis = rig.shadows.diagnose(rig.view, light, &mut encoder).unwrap();
    assert_eq!(diagnosis.get(), None, "before the submit");
    rig.submit(encoder);
    let causes = diagnosis.get().unwrap();
    let is_named = causes.iter().all(|cause| cause.contains(expected));
    assert!(is_named && causes.len() == usize::from(!expected.is_empty()), "{causes:?} for {expected:?}");
}

fn discard(depth: &wgpu::Texture, encoder: &mut wgpu::CommandEncoder) {
    let view = &depth.create_view(&Default::default());
    let depth_ops = Some(wgpu::Operations { load: wgpu::LoadOp::Load, store: wgpu::StoreOp::Discard });
    let depth_stencil_attachment =
        Some(wgpu::RenderPassDepthStencilAttachment { view, depth_ops, stencil_ops: None });
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor { depth_stencil_attachment, ..Default::default() });
}

#[test]
fn a_right_frame_has_no_cause() {
    let mut rig = sunlit();
    let [reversed, forward] = eyes();
    let parallel = Eye { projection: directx::orthographic(-6.0, 6.0, -4.0, 4.0, 0.0, 30.0), ..forward };
    for eye in [reversed, reversed, forward, parallel] {
        check(&mut rig, &right(eye), 0, "");
    }
    check(&mut rig, &[Prepare(parallel.camera().depth_unchanged(true)), Encode], 0, "");
    rig.depth = rig::texture(&rig.device, wgpu::TextureFormat::Depth24Plus, [SIZE[0] + 30, SIZE[1]], 4);
    check(&mut rig, &right(forward), 0, "");
    rig.shadows.set_settings(Settings::default().projection(Projection::Cascades)).unwrap();
    check(&mut rig, &[Prepare(forward.camera()), Encode, Depth(forward)], 0, "");
}

#[test]
fn calls_out_of_order_and_a_wrong_depth_buffer_are_named() {
    let mut rig = sunlit();
    for eye in eyes() {
        let (prepare, depth, other) =
            (Prepare(eye.camera()), Depth(eye), Prepare(Eye::at([5.0; 3]).camera()));
        rig.depth = rig::texture(&rig.device, wgpu::TextureFormat::Depth32Float, SIZE, 1);
        check(&mut rig, &[prepare, Encode], 0, "holds no surface");
        check(&mut rig, &[prepare, Encode, depth], 0, "before `encode`");
        check(&mut rig, &[prepare, depth, Discard, Encode], 0, "`StoreOp::Store`");
        check(&mut rig, &[prepare, depth, Discard, Encode, depth], 0, "`StoreOp::Store`");
        check(&mut rig, &[prepare, depth], 0, "`Shadows::encode` has not been called");
        check(&mut rig, &[other, prepare, depth, Encode], 0, "twice for one `encode`");
        check(&mut rig, &[other, depth, Encode, prepare, depth, Encode], 0, "twice for one submit");
        let stale = Camera::new(eye.view, eye.projection, [64, 48]);
        check(&mut rig, &[Prepare(stale), depth, Encode], 0, "size is 64x48");
        let inverted = Camera::new(eye.view.inverse(), eye.projection, SIZE);
        check(&mut rig, &[Prepare(inverted), depth, Encode], 0, "view matrix is inverted");
        check(&mut rig, &right(eye), 0, "");
    }
    let eye = eyes()[1];
    let untold = Camera::new(eye.view, opengl::perspective(0.9, 1.5, 0.1, 100.0), SIZE);
    check(&mut rig, &[Prepare(untold), Depth(eye), Encode], 0, "opengl_depth");
}

#[test]
fn a_view_without_a_depth_buffer_is_diagnosed_too() {
    let mut rig = sunlit();
    let causes = [false, true].map(|is_encoded| {
        let mut encoder = rig.encoder();
        rig.shadows.prepare(rig.view, &Eye::default().camera()).unwrap();
        let diagnosis = if is_encoded {
            rig.shadows.encode(rig.view, &mut encoder).unwrap();
            rig.shadows.diagnose(rig.view, 0, &mut encoder)
        } else {
            let diagnosis = rig.shadows.diagnose(rig.view, 0, &mut encoder);
            rig.shadows.encode(rig.view, &mut encoder).unwrap();
            diagnosis
        };
        rig.submit(encoder);
        diagnosis.unwrap().get().unwrap().concat()
    });
    assert!(causes[0].contains("has not been called") && causes[1].is_empty(), "{causes:?}");
}

#[test]
fn a_light_that_cannot_cast_is_named() {
    let (mut rig, eye) = (sunlit(), Eye::default());
    check(&mut rig, &right(eye), 7, "no light has the index 7");
    check(&mut rig, &[Prepare(eye.camera().lights(&[])), Depth(eye), Encode], 0, "`Camera::lights`");
    let lamp = rig.shadows.add_light(Light::point([0.0, 3.0, 50.0]).range(2.0)).unwrap();
    check(&mut rig, &right(eye), lamp.index(), "reaches nothing in view");

    rig.shadows.remove_mesh(rig.cube).unwrap();
    check(&mut rig, &right(eye), 0, "has no casters");
    let mesh = rig.shadows.add_mesh(rig.cube_mesh(&rig::cube_positions())).unwrap();
    rig.shadows.add_caster(Caster::new(mesh, ground()).layers(2)).unwrap();
    check(&mut rig, &right(eye), 0, "shares no layer");
}
