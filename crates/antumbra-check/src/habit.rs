//! What other renderers do and ours does not, acted out by the second host.

use antumbra::{Caster, Indices, Mesh};
use antumbra_render::{Error, Gpu};
use antumbra_scene::Scene;
use glam::Mat4;

use crate::host::Host;

/// Frames within which a browser judges a shader. Native back ends answer at once.
const FRAMES_TO_JUDGE: u32 = 3;
const INVALID: &str = "fn antumbra_deform(vertex: AntumbraVertex) -> vec3f { return vertex.no_such_member; }";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Habit {
    /// Its depth buffer has four samples a pixel.
    Multisampled,
    /// It gives no positions on the CPU, so the library must draw from its interleaved buffer.
    OwnBuffers,
    /// Its mesh has a vertex shader.
    MeshShader,
    /// It adds a second mesh whose vertex shader is invalid, and carries on.
    BadMeshShader,
}

impl Habit {
    /// Draws the sun's visibility into the red of a new texture.
    pub async fn draw(self, gpu: &Gpu, scene: &Scene) -> Result<wgpu::Texture, Error> {
        let mut host = gpu.checked(|| Host::new(gpu, scene, self)).await?;
        match self {
            Self::Multisampled | Self::OwnBuffers => {}
            Self::MeshShader => {
                for _ in 0..FRAMES_TO_JUDGE {
                    gpu.checked(|| host.frame()).await?;
                    gpu.finished().await?;
                }
            }
            Self::BadMeshShader => expect_refusal(gpu, &mut host).await?,
        }
        gpu.checked(|| host.frame()).await
    }
}

/// Fails unless an invalid shader is reported and its mesh is gone, with no frame spoiled on the way.
async fn expect_refusal(gpu: &Gpu, host: &mut Host<'_>) -> Result<(), Error> {
    let is_the_refusal = |error: &Error| matches!(error, Error::Shadows(antumbra::Error::Shader(_)));
    let mesh = Mesh::from_buffers(host.stream(), Indices::sequential(0..3), [[-9.0; 3], [9.0; 3]]);
    let caster = match gpu.checked(|| Ok(host.shadows.add_mesh(mesh.vertex_shader(INVALID))?)).await {
        Err(error) if is_the_refusal(&error) => return Ok(()),
        added => Caster::new(added?, Mat4::IDENTITY),
    };
    host.shadows.add_caster(caster)?;
    for _ in 0..FRAMES_TO_JUDGE {
        match gpu.checked(|| host.frame()).await {
            Ok(_) => gpu.finished().await?,
            Err(error) if !is_the_refusal(&error) => return Err(error),
            Err(_) if host.shadows.add_caster(caster).is_err() => return Ok(()),
            Err(_) => return Err(Error::Invalid("a mesh was kept after its shader was refused".into())),
        }
    }
    Err(Error::Invalid("an invalid mesh shader was never reported".into()))
}
