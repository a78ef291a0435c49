//! A fixed-function scene inside kiss3d. The engine draws the floor, the pillar and the balls; texenv draws the
//! ring, into the render pass that the engine lends to a custom renderer. Drag to look around.

mod ring;

use std::time::Instant;

use kiss3d::glamx::Mat4;
use kiss3d::prelude::*;
use texenv::{Gpu, HostPass, MatrixMode, Options, glam, wgpu};

struct Guest {
    gl: texenv::Context,
    ring: ring::Ring,
    time: f32,
    outcome: texenv::Result,
}

impl Guest {
    fn new() -> texenv::Result<Self> {
        let engine = Context::get();
        let gpu = Gpu::from_device((*engine.device).clone(), (*engine.queue).clone());
        let mut gl = texenv::Context::new(&gpu, Options::default());
        Ok(Self { ring: ring::Ring::new(&mut gl)?, gl, time: 0.0, outcome: Ok(()) })
    }

    fn prepare(&mut self, view: Mat4, projection: Mat4, frame: &RenderContext) -> texenv::Result<texenv::Prepared> {
        let gl = &mut self.gl;
        let size = [frame.viewport_width, frame.viewport_height];
        let pass = HostPass::new(size, frame.surface_format).with_depth(Context::depth_format());
        // The engine's film holds linear light, which it tone-maps afterwards.
        gl.set_host_pass(pass.with_samples(frame.sample_count).with_linear_color(true))?;
        gl.viewport(0, 0, size[0], size[1])?;

        // The engine's depth is its clip z over w, in 0..1. GL's clip z runs from -w to w.
        gl.matrix_mode(MatrixMode::Projection)?;
        gl.load_identity()?;
        gl.translate([0.0, 0.0, -1.0])?;
        gl.scale([1.0, 1.0, 2.0])?;
        // kiss3d is on another version of glam, so its matrices cross as arrays.
        gl.mult_matrix(glam::Mat4::from_cols_array(&projection.to_cols_array()))?;
        gl.matrix_mode(MatrixMode::Modelview)?;
        gl.load_matrix(glam::Mat4::from_cols_array(&view.to_cols_array()))?;

        self.ring.draw(gl, self.time)?;
        gl.prepare()
    }
}

impl Renderer3d for Guest {
    fn render(
        &mut self,
        eye: usize,
        camera: &mut dyn Camera3d,
        pass: &mut wgpu::RenderPass<'_>,
        frame: &RenderContext,
    ) {
        let (view, projection) = camera.view_transform_pair(eye);
        self.outcome = self.prepare(view.to_mat4(), projection, frame).map(|prepared| prepared.paint(pass));
    }
}

#[kiss3d::main]
async fn main() {
    if let Err(error) = run().await {
        eprintln!("{error}");
        std::process::exit(1);
    }
}

async fn run() -> texenv::Result {
    let mut window = Window::new_with_size("texenv in kiss3d", 900, 560).await;
    window.set_background_color(Color::new(0.02, 0.025, 0.04, 1.0));
    let mut camera = OrbitCamera3d::new(Vec3::new(2.6, 3.6, 6.2), Vec3::new(0.0, 1.0, 0.0));
    let mut scene = SceneNode3d::empty();
    scene.add_light(Light::directional(Vec3::new(0.5, -1.0, -0.4)).with_intensity(2.5));
    scene.add_cylinder(3.4, 0.2).set_position(Vec3::NEG_Y * 0.1).set_color(Color::new(0.2, 0.22, 0.27, 1.0));
    scene.add_cylinder(0.35, 2.6).set_position(Vec3::Y * 1.3).set_color(Color::new(0.8, 0.78, 0.72, 1.0));
    let mut balls = [0; 5].map(|_| scene.add_sphere(0.24).set_color(Color::new(0.85, 0.16, 0.08, 1.0)));

    let mut guest = Guest::new()?;
    let start = Instant::now();
    while window.render(Some(&mut scene), None, Some(&mut camera), None, Some(&mut guest), None).await {
        guest.outcome.clone()?;
        guest.time = start.elapsed().as_secs_f32();
        // The balls wind around the ring, in front of it and behind it by turns.
        for (ball, index) in balls.iter_mut().zip(0_u8..) {
            let along = 0.25 * guest.time + std::f32::consts::TAU * f32::from(index) / 5.0;
            let around = 0.66 * Vec2::from_angle(3.0 * along);
            let place = (ring::RADIUS + around.x) * Vec2::from_angle(along);
            ball.set_position(Vec3::new(place.x, ring::HEIGHT + around.y, place.y));
        }
    }
    Ok(())
}
