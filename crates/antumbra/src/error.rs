//! What can go wrong.

/// Why a call was refused. A refused call changes nothing, except where its documentation says so.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Two settings cannot work together.
    #[error("{first} cannot be combined with {second}: {reason}; use {instead}")]
    #[non_exhaustive]
    Incompatible {
        /// One of the pair.
        first: String,
        /// The other.
        second: String,
        /// Why not.
        reason: &'static str,
        /// What would work.
        instead: &'static str,
    },
    /// A value makes no sense. The text names it and what it must be.
    #[error("{0}")]
    Invalid(String),
    /// A handle was removed, or belongs to another [`Shadows`](crate::Shadows). The text is its kind.
    #[error("the {0} was removed, or belongs to another `Shadows`")]
    StaleHandle(&'static str),
    /// More was asked for than the library or the device can hold.
    #[error("{what}: {wanted} is past the limit of {limit}")]
    #[non_exhaustive]
    Limit {
        /// What was counted.
        what: &'static str,
        /// How many were asked for.
        wanted: u64,
        /// The most that there can be.
        limit: u64,
    },
    /// The adapter or the device lacks something, which the text names.
    #[error("the GPU lacks {0}, which shadows need")]
    Unsupported(String),
    /// A mesh's vertex shader or cut-out does not make a valid pipeline. The text is wgpu's.
    #[error("the mesh's shader or bindings are not valid: {0}")]
    Shader(String),
    /// The view has not been prepared, or its last `prepare` failed.
    #[error("the view is not prepared: call `Shadows::prepare` first")]
    NotPrepared,
    /// The back end, such as its HLSL or Metal compiler, refused a sound shader or pipeline. The text is wgpu's.
    #[error("the GPU's back end could not compile a shader: {0}")]
    Backend(String),
    /// The device has no room for even the smallest maps.
    #[error("the GPU is out of memory, even for the smallest shadow maps")]
    OutOfMemory,
}

/// Refuses with [`Error::Invalid`] unless `condition` holds.
pub(crate) fn require(condition: bool, message: impl std::fmt::Display) -> Result<(), Error> {
    if condition { Ok(()) } else { Err(Error::Invalid(message.to_string())) }
}

/// Refuses with [`Error::Limit`] if `wanted` is past `limit`.
pub(crate) fn within(what: &'static str, wanted: u64, limit: u64) -> Result<(), Error> {
    if wanted <= limit { Ok(()) } else { Err(Error::Limit { what, wanted, limit }) }
}
