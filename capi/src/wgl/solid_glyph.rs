//! A glyph's outline as lines or polygons. Its face is at z = 0, and its body lies behind.

use lyon_tessellation::geometry_builder::{BuffersBuilder, Positions};
use lyon_tessellation::math::Point;
use lyon_tessellation::path::iterator::PathIterator;
use lyon_tessellation::path::{Event, Path};
use lyon_tessellation::{FillOptions, FillTessellator, VertexBuffers};
use texenv::glam::{Vec2, Vec3};
use texenv::{Context, Primitive, Result};

#[derive(Clone, Copy)]
pub struct Style {
    /// How far a line may be from its curve.
    pub deviation: f32,
    pub extrusion: f32,
    pub is_filled: bool,
}

/// The corners of a closed line, with the glyph on its left.
type Contour = Vec<Vec2>;

impl Style {
    /// A deviation of 0 means a unit of the font's grid.
    const MIN_DEVIATION: f32 = 1.0 / 2048.0;
    /// The cosine of the sharpest bend that is lit as a curve.
    const SMOOTH: f32 = 0.8;

    pub fn draw(self, gl: &mut Context, path: &Path) -> Result {
        let contours = contours(path, self.deviation.max(Self::MIN_DEVIATION));
        match contours.is_empty() {
            true => Ok(()),
            false if self.is_filled => self.draw_faces(gl, &contours).and_then(|()| self.draw_sides(gl, &contours)),
            false => self.draw_lines(gl, &contours),
        }
    }

    /// The z of the face, and of the back if there is a body.
    fn planes(self) -> impl Iterator<Item = f32> {
        [0.0].into_iter().chain((self.extrusion > 0.0).then_some(-self.extrusion))
    }

    fn draw_lines(self, gl: &mut Context, contours: &[Contour]) -> Result {
        for (contour, z) in contours.iter().flat_map(|contour| self.planes().map(move |z| (contour, z))) {
            gl.begin(Primitive::LineLoop)?;
            contour.iter().for_each(|corner| gl.vertex3(corner.extend(z)));
            gl.end()?;
        }
        if self.extrusion <= 0.0 {
            return Ok(());
        }
        gl.begin(Primitive::Lines)?;
        contours.iter().flatten().for_each(|corner| self.planes().for_each(|z| gl.vertex3(corner.extend(z))));
        gl.end()
    }

    fn draw_faces(self, gl: &mut Context, contours: &[Contour]) -> Result {
        let triangles = triangles(contours);
        for z in self.planes() {
            gl.normal(if z == 0.0 { Vec3::Z } else { Vec3::NEG_Z });
            gl.begin(Primitive::Triangles)?;
            for &[a, b, c] in &triangles {
                let faces_forward = (b - a).perp_dot(c - a) > 0.0;
                let corners = if faces_forward == (z == 0.0) { [a, b, c] } else { [a, c, b] };
                corners.iter().for_each(|corner| gl.vertex3(corner.extend(z)));
            }
            gl.end()?;
        }
        Ok(())
    }

    fn draw_sides(self, gl: &mut Context, contours: &[Contour]) -> Result {
        if self.extrusion <= 0.0 {
            return Ok(());
        }
        gl.begin(Primitive::Quads)?;
        for contour in contours {
            let corner = |index: usize| contour[index % contour.len()];
            let outward = |edge: usize| (corner(edge) - corner(edge + 1)).perp().normalize_or_zero();
            for edge in 1..=contour.len() {
                let ends = [(edge, edge - 1, [0.0, -self.extrusion]), (edge + 1, edge + 1, [-self.extrusion, 0.0])];
                for (end, neighbour, zs) in ends {
                    let (own, next) = (outward(edge), outward(neighbour));
                    gl.normal((if own.dot(next) > Self::SMOOTH { (own + next).normalize() } else { own }).extend(0.0));
                    zs.iter().for_each(|&z| gl.vertex3(corner(end).extend(z)));
                }
            }
        }
        gl.end()
    }
}

fn contours(path: &Path, deviation: f32) -> Vec<Contour> {
    let (mut contours, mut contour) = (Vec::new(), Contour::new());
    for event in path.iter().flattened(deviation) {
        match event {
            Event::Begin { at: corner } | Event::Line { to: corner, .. } => contour.push(corner.to_array().into()),
            _ => contours.push(std::mem::take(&mut contour)),
        }
    }
    for contour in &mut contours {
        contour.dedup();
        contour.truncate(contour.len() - usize::from(contour.first() == contour.last()));
    }
    contours.retain(|contour| contour.len() > 2);
    // TrueType goes round a glyph clockwise, and PostScript the other way.
    let area = |contour: &Contour| -> f32 {
        contour.iter().zip(contour.iter().cycle().skip(1)).map(|(from, to)| from.perp_dot(*to)).sum()
    };
    if contours.iter().map(area).sum::<f32>() < 0.0 {
        contours.iter_mut().for_each(|contour| contour.reverse());
    }
    contours
}

fn triangles(contours: &[Contour]) -> Vec<[Vec2; 3]> {
    let mut path = Path::builder();
    for contour in contours {
        path.begin(contour[0].to_array().into());
        contour[1..].iter().for_each(|corner| _ = path.line_to(corner.to_array().into()));
        path.close();
    }
    let (mut mesh, options) = (VertexBuffers::<Point, u32>::new(), FillOptions::non_zero().with_tolerance(1e-6));
    // A failure leaves the mesh empty.
    FillTessellator::new()
        .tessellate_path(&path.build(), &options, &mut BuffersBuilder::new(&mut mesh, Positions))
        .ok();
    let corner = |index: u32| mesh.vertices[index as usize].to_array().into();
    mesh.indices.as_chunks().0.iter().map(|triangle| triangle.map(corner)).collect()
}
