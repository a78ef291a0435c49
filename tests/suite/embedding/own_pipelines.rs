//! An engine that draws with a pipeline of its own, made from a context that has no device.

use texenv::glam::Vec4;
use texenv::wgpu::util::{BufferInitDescriptor, DeviceExt, TextureDataOrder};
use texenv::wgpu::{self, BindingResource, BufferUsages};
use texenv::*;

use crate::random::scene::{Feature, Feature::*, Recipe};
use crate::random::seeds;
use crate::reference::{SIZE, Scene};
use crate::support::*;

const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;

fn pipeline(device: &wgpu::Device, shader: &Shader) -> wgpu::RenderPipeline {
    let groups = shader.bind_group_layouts().map(|entries| {
        device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries })
    });
    let bind_group_layouts = &groups.each_ref().map(Some);
    let layout =
        device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor { bind_group_layouts, ..Default::default() });
    let source = wgpu::ShaderSource::Wgsl(shader.wgsl().into());
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout: Some(&layout),
        vertex: wgpu::VertexState {
            module,
            entry_point: Some("vertex_main"),
            compilation_options: Default::default(),
            buffers: &[Some(shader.vertex_layout())],
        },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: Some("fragment_main"),
            compilation_options: Default::default(),
            targets: &[Some(FORMAT.into())],
        }),
        primitive: Default::default(),
        depth_stencil: None,
        multisample: Default::default(),
        multiview_mask: None,
        cache: None,
    })
}

fn buffer(contents: &[u8], usage: BufferUsages) -> wgpu::Buffer {
    plain_gpu().device().create_buffer_init(&BufferInitDescriptor { label: None, contents, usage })
}

fn bind_groups(pipeline: &wgpu::RenderPipeline, shader: &Shader, textures: &[ShaderTexture]) -> Vec<wgpu::BindGroup> {
    let (device, queue) = (plain_gpu().device(), plain_gpu().queue());
    let make = |texture: &ShaderTexture| {
        let texels = texture.texels.as_ref().unwrap();
        let made = device.create_texture_with_data(queue, &texture.descriptor, TextureDataOrder::MipMajor, texels);
        let sampler = texture.sampler.as_ref().map(|sampler| device.create_sampler(sampler));
        (texture.binding, made.create_view(&texture.view), sampler)
    };
    let made: Vec<_> = textures.iter().map(make).collect();
    let buffers = [shader.fragment_uniforms(), &[], shader.tables(), shader.vertex_uniforms()]
        .map(|bytes| (!bytes.is_empty()).then(|| buffer(bytes, BufferUsages::UNIFORM | BufferUsages::STORAGE)));
    let mut groups: [Vec<_>; 4] =
        buffers.each_ref().map(|buffer| buffer.iter().map(|buffer| (0, buffer.as_entire_binding())).collect());
    for (binding, view, sampler) in &made {
        groups[1].push((*binding, BindingResource::TextureView(view)));
        groups[1].extend(sampler.iter().map(|sampler| (binding + 1, BindingResource::Sampler(sampler))));
    }
    let group = |(index, resources): (u32, Vec<_>)| {
        let entries: Vec<_> =
            resources.into_iter().map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource }).collect();
        let layout = &pipeline.get_bind_group_layout(index);
        device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries })
    };
    (0..).zip(groups).map(group).collect()
}

fn vertices(shader: &Shader, scene: &Scene) -> Vec<Vec4> {
    let value = |corner: usize, input: VertexInput| match input {
        VertexInput::Position => scene.position(corner).as_vec4(),
        VertexInput::Normal => scene.normals[corner].as_vec3().extend(0.0),
        VertexInput::Color => scene.colors[corner].as_vec4(),
        VertexInput::TexCoord(set) => scene.sets[set as usize].corners[corner].as_vec4(),
        other => panic!("the scene has no {other:?}"),
    };
    (0..3).flat_map(|corner| shader.vertex_inputs().iter().map(move |&input| value(corner, input))).collect()
}

/// The scene's picture, from the bottom row up.
fn draw_alone(scene: &Scene) -> Result<Vec<[u8; 4]>> {
    let gl = &mut stateful(Dialect::Arb);
    set_up_scene(gl, scene)?;
    let (shader, textures, device) = (gl.shader(), gl.shader_textures()?, plain_gpu().device());
    assert_eq!(shader.naga_module()?.entry_points.len(), 2);
    let pipeline = pipeline(device, &shader);
    let target = super::texture(FORMAT, SIZE, 1).create_view(&Default::default());
    let mut encoder = device.create_command_encoder(&Default::default());
    let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(wgpu::RenderPassColorAttachment {
            view: &target,
            depth_slice: None,
            resolve_target: None,
            ops: Default::default(),
        })],
        ..Default::default()
    });
    pass.set_pipeline(&pipeline);
    (0..)
        .zip(bind_groups(&pipeline, &shader, &textures))
        .for_each(|(index, group)| pass.set_bind_group(index, &group, &[]));
    pass.set_vertex_buffer(0, buffer(bytemuck::cast_slice(&vertices(&shader, scene)), BufferUsages::VERTEX).slice(..));
    pass.draw(0..3, 0..1);
    drop(pass);
    plain_gpu().queue().submit([encoder.finish()]);

    let reader = &mut Context::new(plain_gpu(), Options::default());
    reader.set_host_target(HostTarget::new(&target))?;
    Ok(picture(reader))
}

#[test]
fn every_kind_of_lookup_draws_what_the_reference_does() -> Result {
    let kinds: [&[Feature]; 10] = [
        &[Mipmaps],
        &[Wraps, Mipmaps],
        &[CubeMap, Mipmaps],
        &[FourD],
        &[FourD, Wraps],
        &[Detail, Select],
        &[Sharpen, Texgen],
        &[Filter4, ScaleBias, ColorTable],
        &[Shadow],
        &[Clipmap],
    ];
    for always in kinds {
        for (seed, mut dice) in seeds(2) {
            let recipe = Recipe { dialect: Dialect::Arb, units: 1, limit: 8, always, sometimes: &[Combine] };
            let (scene, expected) = recipe.telling_scene(&mut dice);
            assert_within(&draw_alone(&scene)?, &expected, &format!("seed {seed} of {always:?}"));
        }
    }
    Ok(())
}

#[test]
fn texels_come_back_from_the_gpu_but_not_from_the_host() -> Result {
    let gl = &mut context_on(plain_gpu(), Options::default(), SIZE);
    colored_quad(gl, GREEN)?;
    let copied = new_texture(gl, T2D)?;
    gl.copy_tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgba8, [0, 0], [2, 1], 0)?;
    gl.active_texture(3)?;
    let hosted = new_texture(gl, T2D)?;
    gl.tex_image_host(T2D, &super::texture(FORMAT, 4, 1))?;
    let told = |texture: ShaderTexture| (texture.binding, texture.unit, texture.name, texture.texels);
    let textures: Vec<_> = gl.shader_textures()?.into_iter().map(told).collect();
    assert_eq!(textures, [(0, 0, copied, Some([0, 255, 0, 255].repeat(2))), (4, 3, hosted, None)]);
    Ok(())
}

#[test]
fn lighting_and_fog_add_the_inputs_that_they_read() -> Result {
    use VertexInput::*;
    let gl = &mut stateful(Dialect::Arb);
    assert_eq!(gl.shader().vertex_inputs(), [Position, Color]);
    gl.fog(FogParameter::CoordSource(FogCoordSource::FogCoord))?;
    [Capability::Lighting, Capability::Light0, Capability::Fog].into_iter().try_for_each(|on| gl.enable(on))?;
    let shader = gl.shader();
    assert_eq!(shader.vertex_inputs(), [Position, Normal, Color, SecondaryColor, FogCoord]);
    bind_groups(&pipeline(plain_gpu().device(), &shader), &shader, &[]);
    Ok(())
}
