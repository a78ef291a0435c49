//! The bind groups that show shaders a frame's tables, the destination of logic operations, and an image's texture.

use super::batches::{Pass, Step};
use crate::gpu::device::Device;
use crate::gpu::resources::{Upload, bind_group, storage_entries};
use crate::key::{ImageSource, Interface};

/// Makes those of one frame as they are needed.
pub struct StorageGroups<'a> {
    device: &'a Device,
    upload: &'a Upload,
    destination: &'a wgpu::Buffer,
    /// Those that serve the whole frame, by their image and by whether they let the destination be written.
    made: Vec<((ImageSource, bool), wgpu::BindGroup)>,
    tables_texture: Option<(wgpu::TextureView, Step)>,
}

impl<'a> StorageGroups<'a> {
    pub fn new(device: &'a Device, upload: &'a Upload, destination: &'a wgpu::Buffer) -> Self {
        Self { device, upload, destination, made: Vec::new(), tables_texture: None }
    }

    /// The group of a shader that draws in a pass, if it has one.
    #[inline]
    pub fn group(&mut self, interface: &Interface, pass: &Pass) -> Option<wgpu::BindGroup> {
        interface.has_storage_group().then(|| {
            let wanted = (interface.image, interface.writes_destination());
            let known = self.made.iter().find(|(kind, _)| *kind == wanted).map(|(_, group)| group.clone());
            known.unwrap_or_else(|| self.make(interface, pass))
        })
    }

    fn make(&mut self, interface: &Interface, pass: &Pass) -> wgpu::BindGroup {
        let Self { device, upload, destination, .. } = *self;
        let fill_texture = || {
            let (view, fill) = upload.tables_as_texture(device);
            (view, Step::Commands(Box::new(move |encoder, _| fill(encoder))))
        };
        let image = match interface.image {
            ImageSource::Tables => None,
            ImageSource::TablesAsTexture => Some(&self.tables_texture.get_or_insert_with(fill_texture).0),
            ImageSource::Copied => pass.copied.as_ref(),
        };
        let buffers = [upload.stream.part(upload.tables.clone()), destination.as_entire_binding()];
        let resources = buffers.into_iter().chain(image.map(wgpu::BindingResource::TextureView));
        let group = bind_group(&device.raw, "texenv tables", &storage_entries(interface), resources);
        if interface.image != ImageSource::Copied {
            self.made.push(((interface.image, interface.writes_destination()), group.clone()));
        }
        group
    }

    /// What must run before any draw that has one of the groups.
    pub fn into_first_step(self) -> Option<Step> {
        self.tables_texture.map(|(_, step)| step)
    }
}
