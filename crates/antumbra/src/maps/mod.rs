//! What the texels hold. For each frame of a view:
//!
//! | step | decides | where |
//! |---|---|---|
//! | `atlas` | each map's size and place | CPU |
//! | `selection`, `work` | the draws to issue, for the maps that may need drawing | CPU |
//! | `refresh` | which of their cells are still good | GPU |
//! | `cull` | the clusters and casters that the other cells need | GPU |
//! | `draw`, `formats` | the passes | GPU |
//! | `pyramid` | sums of the texels, for lights that have a size | GPU |

mod atlas;
pub(crate) mod cull;
pub(crate) mod draw;
pub(crate) mod formats;
pub(crate) mod pyramid;
pub(crate) mod refresh;
mod selection;
pub(crate) mod work;

pub(crate) use atlas::{Atlas, AtlasBounds, Request, SMALLEST as SMALLEST_MAP};
pub(crate) use selection::{Chosen, Search, select};

use crate::shader::Shaders;

pub(crate) fn define(shaders: &mut Shaders) {
    work::define(shaders);
    refresh::define(shaders);
    cull::define(shaders);
    draw::define(shaders);
    pyramid::define(shaders);
}
