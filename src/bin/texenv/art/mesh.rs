//! Triangle meshes from parametric surfaces.

use std::f32::consts::{PI, TAU};

use texenv::glam::{Vec2, Vec3, uvec2, vec3};

#[derive(Clone, Copy)]
pub struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
    /// Texture coordinate sets 0 and 1.
    pub coords: [Vec2; 2],
}

impl Vertex {
    /// The point of a surface over the unit square, which also gives its texture coordinates.
    pub fn on(surface: impl Fn(Vec2) -> Vec3, at: Vec2) -> Self {
        const STEP: f32 = 1e-3;
        // Just inside the square, since a pole has no tangents.
        let inside = at.clamp(Vec2::splat(STEP), Vec2::splat(1.0 - STEP));
        let tangent = |axis: Vec2| surface(inside + STEP * axis) - surface(inside - STEP * axis);
        let normal = tangent(Vec2::X).cross(tangent(Vec2::Y)).normalize_or(Vec3::Y);
        Self { position: surface(at), normal, coords: [at; 2] }
    }
}

#[derive(Default)]
pub struct Mesh {
    pub vertices: Vec<Vertex>,
    /// Counter-clockwise triangles.
    pub indices: Vec<u32>,
}

impl Mesh {
    /// Adds a grid of cells over the unit square.
    pub fn add_grid(&mut self, [columns, rows]: [u32; 2], vertex: impl Fn(Vec2) -> Vertex) {
        let first = self.vertices.len() as u32;
        for (row, column) in (0..=rows).flat_map(|row| (0..=columns).map(move |column| (row, column))) {
            self.vertices.push(vertex(uvec2(column, row).as_vec2() / uvec2(columns, rows).as_vec2()));
            if row < rows && column < columns {
                let low = first + row * (columns + 1) + column;
                let high = low + columns + 1;
                self.indices.extend([low, low + 1, high + 1, low, high + 1, high]);
            }
        }
    }

    pub fn surface(cells: [u32; 2], surface: impl Fn(Vec2) -> Vec3) -> Self {
        let mut mesh = Self::default();
        mesh.add_grid(cells, |at| Vertex::on(&surface, at));
        mesh
    }

    /// Turns a profile of radius and height, from the bottom up, about the y axis.
    pub fn lathe(cells: [u32; 2], profile: impl Fn(f32) -> Vec2) -> Self {
        Self::surface(cells, |at| turn(profile(at.y), at.x))
    }

    /// A [`lathe`](Self::lathe) of the B-spline over some points of radius and height.
    pub fn turned(points: &[[f32; 2]]) -> Self {
        let last = points.len() as i32 - 1;
        Self::lathe([18, 2 * points.len() as u32], |along| {
            let place = along * (last + 1) as f32 - 0.5;
            let nearest = place.round();
            let [a, b, c] = [-1, 0, 1].map(|step| Vec2::from(points[(nearest as i32 + step).clamp(0, last) as usize]));
            let t = place - nearest + 0.5;
            a.midpoint(b).lerp(b, t).lerp(b.lerp(b.midpoint(c), t), t)
        })
    }

    pub fn sphere(segments: u32) -> Self {
        Self::surface([segments, segments / 2], Self::on_sphere)
    }

    /// The point of the unit sphere at a texture coordinate.
    pub fn on_sphere(at: Vec2) -> Vec3 {
        turn(Vec2::from_angle(PI * (at.y - 0.5)), at.x)
    }

    /// A tube about a closed curve that winds around the z axis.
    pub fn tube(cells: [u32; 2], radius: f32, curve: impl Fn(f32) -> Vec3) -> Self {
        Self::surface(cells, |at| {
            let angle = TAU * at.x;
            let along = (curve(angle + 0.01) - curve(angle - 0.01)).normalize();
            let outward = along.cross(Vec3::Z).normalize();
            let around = radius * Vec2::from_angle(TAU * at.y);
            curve(angle) + around.x * outward + around.y * outward.cross(along)
        })
    }

    /// Replaces texture coordinate set 0.
    pub fn mapped(mut self, coord: impl Fn(&Vertex) -> Vec2) -> Self {
        self.vertices.iter_mut().for_each(|vertex| vertex.coords[0] = coord(vertex));
        self
    }
}

fn turn(profile: Vec2, turns: f32) -> Vec3 {
    let (sin, cos) = (TAU * turns).sin_cos();
    vec3(profile.x * sin, profile.y, profile.x * cos)
}
