//! What a context has done, in numbers.

/// Running totals of a context's work.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counters {
    /// The program's draws: primitives, also those of display lists, array draws, images and bitmaps.
    pub draws_in: u64,
    /// The draw calls that reached wgpu, after merging.
    pub draws_out: u64,
    /// Those of them that used a general shader.
    pub general_draws: u64,
    /// Those of them that a vertex shader transformed: large lists and static buffers, which stay on the GPU.
    pub resident_draws: u64,
    /// Render pipelines that were built for them.
    pub pipelines_built: u64,
    /// Bytes of vertices, values and texels that were sent to the GPU.
    pub bytes_uploaded: u64,
    /// Times that commands were submitted, or handed to the host.
    pub submits: u64,
    /// Times that the context waited for pixels.
    pub read_backs: u64,
}

impl std::fmt::Display for Counters {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self {
            draws_in,
            draws_out,
            general_draws,
            resident_draws,
            pipelines_built,
            bytes_uploaded,
            submits,
            read_backs,
        } = self;
        write!(
            f,
            "{draws_in} draws in, {draws_out} draws out ({general_draws} general, {resident_draws} resident), \
             {pipelines_built} pipelines built, {bytes_uploaded} bytes uploaded, {submits} submits, {read_backs} read-backs"
        )
    }
}
