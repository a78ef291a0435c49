//! texenv as a guest. The host owns the device, an sRGB target and a reversed depth buffer, and draws a ring with a
//! pipeline of its own. texenv adds a cube that passes through the ring, textured with a texture of the host's.
//!
//!     cargo run --example embed -- embed.png

use anyhow::{Context as _, Result};
use texenv::glam::camera::rh::{proj, view};
use texenv::glam::{Mat4, Vec2, Vec3, vec3};
use texenv::{
    Capability, Context, Gpu, HostTarget, Light, MatrixMode, MinFilter, Options, Primitive, TexParameter, TextureTarget,
};
use wgpu::util::DeviceExt;
use wgpu::{TextureFormat, TextureUsages};

/// A multiple of 64, so that the rows need no padding when they are read back.
const WIDTH: u32 = 768;
const HEIGHT: u32 = 512;
const COLOR: TextureFormat = TextureFormat::Rgba8UnormSrgb;
const DEPTH: TextureFormat = TextureFormat::Depth32Float;

fn main() -> Result<()> {
    let path = std::env::args().nth(1).unwrap_or_else(|| "embed.png".to_owned());

    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default()))
        .context("there is no graphics adapter; install a Vulkan driver, such as mesa-vulkan-drivers")?;
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;
    let attachment = |format, usage| {
        device.create_texture(&describe([WIDTH, HEIGHT], format, TextureUsages::RENDER_ATTACHMENT | usage))
    };
    let picture = attachment(COLOR, TextureUsages::COPY_SRC);
    let color = picture.create_view(&Default::default());
    let depth = attachment(DEPTH, TextureUsages::empty()).create_view(&Default::default());

    let projection = proj::opengl::perspective(0.6, WIDTH as f32 / HEIGHT as f32, 1.0, 20.0);
    let camera = view::look_at_mat4(vec3(3.6, 3.0, 5.2), Vec3::ZERO, Vec3::Y);
    let mut encoder = device.create_command_encoder(&Default::default());
    draw_ring(&device, &mut encoder, [&color, &depth], projection * camera);

    let mut gl = Context::new(&Gpu::from_device(device.clone(), queue.clone()), Options::default());
    // The GL side keeps its usual projection and LESS test; texenv reverses them for the host.
    gl.set_host_target(HostTarget::new(&color).with_depth(&depth).with_reversed_depth(true))?;
    gl.tex_image_host(TextureTarget::Texture2D, &tiles(&device, &queue))?;
    draw_cube(&mut gl, projection, camera)?;
    gl.encode(&mut encoder)?;

    let pixels = submit_and_read(&device, &queue, encoder, &picture)?;
    image::save_buffer(&path, &pixels, WIDTH, HEIGHT, image::ColorType::Rgba8)?;
    println!("Wrote {path}");
    Ok(())
}

/// The guest's part: plain OpenGL 1.1.
fn draw_cube(gl: &mut Context, projection: Mat4, camera: Mat4) -> texenv::Result {
    gl.matrix_mode(MatrixMode::Projection)?;
    gl.load_matrix(projection)?;
    gl.matrix_mode(MatrixMode::Modelview)?;
    gl.load_matrix(camera)?;
    gl.light(0, Light::position([0.3, 0.8, 0.55, 0.0]))?;
    gl.tex_parameter(TextureTarget::Texture2D, TexParameter::MinFilter(MinFilter::Linear))?;
    for capability in [Capability::DepthTest, Capability::Texture2D, Capability::Lighting, Capability::Light0] {
        gl.enable(capability)?;
    }
    gl.enable(Capability::ColorMaterial)?;

    gl.begin(Primitive::Quads)?;
    for [normal, right, up] in [[Vec3::X, Vec3::Y, Vec3::Z], [Vec3::Y, Vec3::Z, Vec3::X], [Vec3::Z, Vec3::X, Vec3::Y]] {
        for side in [1.0, -1.0] {
            gl.normal(side * normal);
            for corner in [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y] {
                gl.tex_coord2(corner);
                gl.vertex3(side * (normal + (2.0 * corner.x - 1.0) * right) + (2.0 * corner.y - 1.0) * up);
            }
        }
    }
    gl.end()
}

const RING_VERTICES: u32 = 96 * 24 * 6;
const RING: &str = "
    @group(0) @binding(0) var<uniform> to_clip: mat4x4f;

    struct Point { @builtin(position) position: vec4f, @location(0) normal: vec3f }

    @vertex fn vertex_main(@builtin(vertex_index) index: u32) -> Point {
        var corners = array(vec2(0u, 0u), vec2(1u, 0u), vec2(1u, 1u), vec2(0u, 0u), vec2(1u, 1u), vec2(0u, 1u));
        let cell = vec2(index / 6u % 96u, index / 6u / 96u) + corners[index % 6u];
        let angle = 6.2831853 * vec2f(cell) / vec2(96.0, 24.0);
        let outward = vec3(cos(angle.x), 0.0, sin(angle.x));
        let normal = cos(angle.y) * outward + vec3(0.0, sin(angle.y), 0.0);
        let clip = to_clip * vec4(1.3 * outward + 0.3 * normal, 1.0);
        // From GL's depth, -1 to 1, to reversed depth, 1 to 0.
        return Point(vec4(clip.xy, 0.5 * (clip.w - clip.z), clip.w), normal);
    }

    @fragment fn fragment_main(point: Point) -> @location(0) vec4f {
        let light = max(dot(normalize(point.normal), vec3(0.3, 0.8, 0.52)), 0.0);
        return vec4(vec3(0.9, 0.28, 0.04) * (0.06 + light * light) + 0.4 * pow(light, 60.0), 1.0);
    }
";

/// The host's part: plain wgpu.
fn draw_ring(
    device: &wgpu::Device,
    encoder: &mut wgpu::CommandEncoder,
    [color, depth]: [&wgpu::TextureView; 2],
    to_clip: Mat4,
) {
    let source = wgpu::ShaderSource::Wgsl(RING.into());
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some("ring"), source });
    let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some("ring"),
        layout: None,
        vertex: wgpu::VertexState { module, entry_point: None, compilation_options: Default::default(), buffers: &[] },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            targets: &[Some(COLOR.into())],
        }),
        depth_stencil: Some(wgpu::DepthStencilState {
            format: DEPTH,
            depth_write_enabled: Some(true),
            depth_compare: Some(wgpu::CompareFunction::Greater),
            stencil: Default::default(),
            bias: Default::default(),
        }),
        primitive: Default::default(),
        multisample: Default::default(),
        multiview_mask: None,
        cache: None,
    });
    let matrix = device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
        label: Some("camera"),
        contents: bytemuck::bytes_of(&to_clip),
        usage: wgpu::BufferUsages::UNIFORM,
    });
    let bindings = device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: Some("camera"),
        layout: &pipeline.get_bind_group_layout(0),
        entries: &[wgpu::BindGroupEntry { binding: 0, resource: matrix.as_entire_binding() }],
    });

    let night = wgpu::Color { r: 0.008, g: 0.01, b: 0.02, a: 1.0 };
    let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(wgpu::RenderPassColorAttachment {
            view: color,
            depth_slice: None,
            resolve_target: None,
            ops: wgpu::Operations { load: wgpu::LoadOp::Clear(night), store: wgpu::StoreOp::Store },
        })],
        depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
            view: depth,
            depth_ops: Some(wgpu::Operations { load: wgpu::LoadOp::Clear(0.0), store: wgpu::StoreOp::Store }),
            stencil_ops: None,
        }),
        ..Default::default()
    });
    pass.set_pipeline(&pipeline);
    pass.set_bind_group(0, &bindings, &[]);
    pass.draw(0..RING_VERTICES, 0..1);
}

/// A texture of the host's.
fn tiles(device: &wgpu::Device, queue: &wgpu::Queue) -> wgpu::Texture {
    let shade =
        |x: u32, y: u32| if (x / 32 + y / 32).is_multiple_of(2) { [235, 240, 245, 255] } else { [40, 130, 190, 255] };
    let texels: Vec<u8> = (0..128 * 128).flat_map(|index| shade(index % 128, index / 128)).collect();
    let descriptor = describe([128, 128], TextureFormat::Rgba8Unorm, TextureUsages::TEXTURE_BINDING);
    device.create_texture_with_data(queue, &descriptor, Default::default(), &texels)
}

fn describe(
    [width, height]: [u32; 2],
    format: TextureFormat,
    usage: TextureUsages,
) -> wgpu::TextureDescriptor<'static> {
    wgpu::TextureDescriptor {
        label: Some("host"),
        size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage,
        view_formats: &[],
    }
}

fn submit_and_read(
    device: &wgpu::Device,
    queue: &wgpu::Queue,
    mut encoder: wgpu::CommandEncoder,
    picture: &wgpu::Texture,
) -> Result<Vec<u8>> {
    let buffer = &device.create_buffer(&wgpu::BufferDescriptor {
        label: Some("read-back"),
        size: (4 * WIDTH * HEIGHT).into(),
        usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
        mapped_at_creation: false,
    });
    let layout = wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(4 * WIDTH), rows_per_image: None };
    encoder.copy_texture_to_buffer(
        picture.as_image_copy(),
        wgpu::TexelCopyBufferInfo { buffer, layout },
        picture.size(),
    );
    queue.submit([encoder.finish()]);
    buffer.map_async(wgpu::MapMode::Read, .., drop);
    device.poll(wgpu::PollType::wait_indefinitely())?;
    Ok(buffer.get_mapped_range(..)?.to_vec())
}
