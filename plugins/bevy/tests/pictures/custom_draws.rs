//! Meshes that the GPU writes, and draws that an app queues itself, against plain Bevy.

use bevy::{
    asset::{RenderAssetUsages, uuid_handle},
    core_pipeline::core_3d::CORE_3D_DEPTH_FORMAT,
    ecs::system::SystemParamItem,
    mesh::PrimitiveTopology,
    pbr::{LightEntity, PrepassPipeline, SetPrepassViewBindGroup, Shadow, ShadowBatchSetKey, ShadowBinKey},
    prelude::*,
    render::{
        Render, RenderApp, RenderSystems,
        mesh::allocator::MeshAllocator,
        render_phase::{
            AddRenderCommand, BinnedRenderPhaseType, DrawFunctions, InputUniformIndex, RenderCommand,
            RenderCommandResult, SetItemPipeline, TrackedRenderPass, ViewBinnedRenderPhases,
        },
        render_resource::{
            CachedRenderPipelineId, CompareFunction, DepthStencilState, PipelineCache,
            RenderPipelineDescriptor, VertexState,
        },
        renderer::RenderQueue,
        view::ExtractedView,
    },
};

use crate::{
    gltf::{self, Gltf},
    stage::Stage,
    version::add_shader,
};

#[test]
fn a_mesh_that_the_gpu_fills_and_one_of_lines_cast() {
    let mut stage = Stage::load(&Gltf::yard(gltf::sun()));
    let cube = Mesh::from(Cuboid::new(2.0, 0.3, 2.0));
    let mut placeholder = cube.clone();
    placeholder.insert_attribute(Mesh::ATTRIBUTE_POSITION, vec![[0.0; 3]; cube.count_vertices()]);
    placeholder.asset_usage = RenderAssetUsages::RENDER_WORLD;
    let entity = stage.add(placeholder, Transform::from_xyz(1.0, 2.0, -2.0));
    let mesh = stage.edit(entity).get::<Mesh3d>().unwrap().id();
    let ends = (0..400).map(|end| [-4.0 + (end / 2) as f32 / 200.0, 1.5, -3.0 + (end % 2) as f32]);
    let lines = Mesh::new(PrimitiveTopology::LineList, default())
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, Vec::from_iter(ends))
        .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, vec![[0.0, 1.0, 0.0]; 400]);
    let lines = stage.add(lines, default());
    stage.paint(lines, StandardMaterial { unlit: true, ..default() });
    stage.settle();

    let world = stage.bevy.app.sub_app(RenderApp).world();
    let slice = world.resource::<MeshAllocator>().mesh_vertex_slice(&mesh).unwrap();
    let offset = u64::from(slice.range.start) * cube.get_vertex_size();
    world.resource::<RenderQueue>().write_buffer(
        slice.buffer,
        offset,
        &cube.create_packed_vertex_buffer_data(),
    );
    stage.assert_like_bevys("a mesh from the GPU");
}

const TRIANGLE: Handle<Shader> = uuid_handle!("3f0a9c1e-7d42-4b8a-9e55-0c6b2d7f1a30");

/// It is in no picture, and belongs to no entity.
const TRIANGLE_VERTEX: &str = "
@vertex
fn vertex(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
    let corners = array(vec3(-1.0, 2.0, -3.0), vec3(0.0, 2.0, -0.2), vec3(2.0, 2.0, -2.5));
    return view_transformations::position_world_to_clip(corners[corner]);
}";

struct DrawCorners;

impl RenderCommand<Shadow> for DrawCorners {
    type Param = ();
    type ViewQuery = ();
    type ItemQuery = ();

    fn render<'w>(
        _: &Shadow,
        (): (),
        _: Option<()>,
        (): SystemParamItem<'w, '_, ()>,
        pass: &mut TrackedRenderPass<'w>,
    ) -> RenderCommandResult {
        pass.draw(0..3, 0..1);
        RenderCommandResult::Success
    }
}

type DrawTriangle = (SetItemPipeline, SetPrepassViewBindGroup<0>, DrawCorners);

fn queue_triangle(
    mut phases: ResMut<ViewBinnedRenderPhases<Shadow>>,
    views: Query<(Entity, &ExtractedView), With<LightEntity>>,
    (functions, cache, prepass): (Res<DrawFunctions<Shadow>>, Res<PipelineCache>, Res<PrepassPipeline>),
    mut pipeline: Local<Option<CachedRenderPipelineId>>,
) {
    let pipeline = *pipeline.get_or_insert_with(|| {
        cache.queue_render_pipeline(RenderPipelineDescriptor {
            layout: vec![prepass.view_layout_no_motion_vectors.clone()],
            vertex: VertexState { shader: TRIANGLE, ..default() },
            depth_stencil: Some(DepthStencilState {
                format: CORE_3D_DEPTH_FORMAT,
                depth_write_enabled: Some(true),
                depth_compare: Some(CompareFunction::GreaterEqual),
                stencil: default(),
                bias: default(),
            }),
            ..default()
        })
    });
    for (entity, view) in &views {
        let Some(phase) = phases.get_mut(&view.retained_view_entity) else { continue };
        let draw_function = functions.read().id::<DrawTriangle>();
        let key =
            ShadowBatchSetKey { pipeline, draw_function, material_bind_group_index: None, slabs: default() };
        let bin = ShadowBinKey { asset_id: AssetId::<Mesh>::default().untyped() };
        let owner = (entity, view.retained_view_entity.main_entity);
        phase.add(key, bin, owner, InputUniformIndex::default(), BinnedRenderPhaseType::NonMesh);
    }
}

#[test]
fn what_an_app_adds_to_the_shadow_phase_casts() {
    for (case, light) in [
        ("a custom draw in the sun", gltf::sun()),
        ("a custom draw under a lamp", gltf::point(Vec3::new(-0.5, 4.5, -1.5))),
    ] {
        let mut stage = Stage::load_with(&Gltf::yard(light), |app| {
            add_shader(app.world_mut(), &TRIANGLE, "view_transformations", TRIANGLE_VERTEX);
            app.sub_app_mut(RenderApp)
                .add_render_command::<Shadow, DrawTriangle>()
                .add_systems(Render, queue_triangle.in_set(RenderSystems::QueueMeshes));
        });
        stage.assert_like_bevys(case);
    }
}
