//! What can go wrong.

/// Why there is no picture.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// wgpu found no adapter.
    #[error(
        "no GPU or software driver was found (on Debian and Ubuntu, install the package mesa-vulkan-drivers)"
    )]
    NoAdapter,
    /// The device could not be made, ran out of memory or was lost.
    #[error("the GPU failed: {0}")]
    Device(String),
    /// The picture or the scene is more than the device can take, or makes no sense.
    #[error("{0}")]
    Invalid(String),
    /// The shadow library refused something.
    #[error(transparent)]
    Shadows(#[from] antumbra::Error),
}

impl Error {
    pub(crate) fn device(cause: impl std::fmt::Display) -> Self {
        Self::Device(cause.to_string())
    }
}
