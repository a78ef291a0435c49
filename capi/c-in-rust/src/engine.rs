//! The engine's part, in plain wgpu: a target with depth, a camera, and a ball.

use anyhow::Result;
use texenv::glam::Mat4;
use texenv::glam::camera::rh::proj::opengl;
use texenv::wgpu::{self, TextureFormat, TextureUsages};

const COLOR: TextureFormat = TextureFormat::Rgba8UnormSrgb;
const DEPTH: TextureFormat = TextureFormat::Depth32Float;
/// From the eye to the ball's centre, which is the world's origin.
const DISTANCE: f32 = 7.0;

/// Each pixel meets its ray with a ball of radius 1, and stores the depth that the projection gives there.
const BALL: &str = "
    override distance: f32;
    override scale_x: f32;
    override scale_y: f32;
    override depth_at_infinity: f32;
    override depth_slope: f32;

    struct Corner { @builtin(position) position: vec4f, @location(0) ray: vec3f }
    struct Hit { @location(0) color: vec4f, @builtin(frag_depth) depth: f32 }

    @vertex fn vertex_main(@builtin(vertex_index) index: u32) -> Corner {
        let corner = 4.0 * vec2f(vec2(index & 1u, index >> 1u)) - 1.0;
        return Corner(vec4(corner, 0.0, 1.0), vec3(corner / vec2(scale_x, scale_y), -1.0));
    }

    @fragment fn fragment_main(corner: Corner) -> Hit {
        let ray = normalize(corner.ray);
        let nearest = -distance * ray.z;
        let half_chord_squared = 1.0 + nearest * nearest - distance * distance;
        if half_chord_squared < 0.0 { return Hit(vec4(0.008, 0.01, 0.02, 1.0), 1.0); }
        let point = (nearest - sqrt(half_chord_squared)) * ray;
        let light = max(dot(point + vec3(0.0, 0.0, distance), normalize(vec3(0.3, 0.5, 0.8))), 0.0);
        let color = vec3(0.02, 0.25, 0.7) * (0.08 + light * light) + 0.2 * pow(light, 80.0);
        return Hit(vec4(color, 1.0), 0.5 + 0.5 * (depth_at_infinity - depth_slope / point.z));
    }
";

pub struct Engine {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub color: wgpu::TextureView,
    pub depth: wgpu::TextureView,
    pub projection: Mat4,
    pub view: Mat4,
}

impl Engine {
    pub fn new([width, height]: [u32; 2]) -> Result<Self> {
        // A real engine has a device already.
        let gpu = texenv::Gpu::headless()?;
        let attachment = |format| {
            let descriptor = wgpu::TextureDescriptor {
                label: Some("engine"),
                size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
                mip_level_count: 1,
                sample_count: 1,
                dimension: wgpu::TextureDimension::D2,
                format,
                usage: TextureUsages::RENDER_ATTACHMENT | TextureUsages::TEXTURE_BINDING,
                view_formats: &[],
            };
            gpu.device().create_texture(&descriptor).create_view(&Default::default())
        };
        Ok(Self {
            device: gpu.device().clone(),
            queue: gpu.queue().clone(),
            color: attachment(COLOR),
            depth: attachment(DEPTH),
            projection: opengl::perspective(0.56, width as f32 / height as f32, 1.0, 20.0),
            view: Mat4::from_translation([0.0, 0.0, -DISTANCE].into()),
        })
    }

    pub fn draw_ball(&self, encoder: &mut wgpu::CommandEncoder) {
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &self.color,
                depth_slice: None,
                resolve_target: None,
                ops: Default::default(),
            })],
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: &self.depth,
                depth_ops: Some(Default::default()),
                stencil_ops: None,
            }),
            ..Default::default()
        });
        pass.set_pipeline(&self.ball_pipeline());
        pass.draw(0..3, 0..1);
    }

    fn ball_pipeline(&self) -> wgpu::RenderPipeline {
        let (label, source) = (Some("ball"), wgpu::ShaderSource::Wgsl(BALL.into()));
        let module = &self.device.create_shader_module(wgpu::ShaderModuleDescriptor { label, source });
        let constants = [
            ("distance", DISTANCE),
            ("scale_x", self.projection.x_axis.x),
            ("scale_y", self.projection.y_axis.y),
            ("depth_at_infinity", -self.projection.z_axis.z),
            ("depth_slope", self.projection.w_axis.z),
        ];
        let constants = &constants.map(|(name, value)| (name, f64::from(value)));
        let options = wgpu::PipelineCompilationOptions { constants, ..Default::default() };
        self.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label,
            layout: None,
            vertex: wgpu::VertexState { module, entry_point: None, compilation_options: options.clone(), buffers: &[] },
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: None,
                compilation_options: options,
                targets: &[Some(COLOR.into())],
            }),
            depth_stencil: Some(wgpu::DepthStencilState {
                format: DEPTH,
                depth_write_enabled: Some(true),
                depth_compare: Some(wgpu::CompareFunction::Always),
                stencil: Default::default(),
                bias: Default::default(),
            }),
            primitive: Default::default(),
            multisample: Default::default(),
            multiview_mask: None,
            cache: None,
        })
    }
}
