//! From vertices to triangles: fetching, transform and lighting, clipping, and the shapes of points and lines.
//!
//! This path serves every state, so draws merge across changes of matrix, light and colour.
//! Large meshes that do not change take `shaders/vertex.wgsl` instead, which gives them the same positions.

mod assemble;
mod clip;
mod cull;
mod depth_clamp;
mod evaluate;
mod feedback;
mod fetch;
mod indexer;
mod light;
mod lines;
mod mesh;
mod points;
mod program;
mod recolor;
mod rectangles;
mod selection;
mod shade;
mod tessellate;
mod texgen;
mod topology;
mod triangles;
mod vertices;

pub use evaluate::Evaluator;
pub use feedback::{Feedback, FeedbackToken, FeedbackType};
pub use fetch::{Access, Elements, fetch, read_indices};
pub use mesh::{Mesh, StoredVertices};
pub use rectangles::{ImagePart, Selector, Zoomed};
pub use selection::Selection;
pub use shade::Varyings;
pub use tessellate::Tessellator;
pub use topology::{Draw, PIECE_VERTICES, Run, pieces};
pub use triangles::{Triangles, pixels_between};
pub use vertices::Vertices;
