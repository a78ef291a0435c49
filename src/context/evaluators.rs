//! Evaluators.

use glam::Vec4;

use super::Context;
use super::command::Effect;
use crate::base::{Result, Value};
use crate::geometry::Evaluator;
use crate::state::dialect::Dialect;
use crate::state::evaluator::{Grid, Map, MapAxis, MapQuery, MapTarget};
use crate::state::limits::MAX_EVAL_ORDER;
use crate::state::raster::Primitive;

tokens! {
    /// What an evaluator mesh is drawn as.
    pub enum MeshMode {
        Point = 0x1B00 as "GL_POINT",
        Line = 0x1B01 as "GL_LINE",
        /// For surfaces only.
        Fill = 0x1B02 as "GL_FILL",
    }
}

const MAX_MESH_POINTS: u64 = 1 << 22;

fn read_map(target: MapTarget, axes: &[MapAxis], values: &[f32]) -> Result<Map> {
    ensure!(target.parameters() == axes.len(), InvalidEnum, "{target:?} is no target for this call");
    let components = target.components();
    for &MapAxis { domain, stride, order } in axes {
        ensure!(domain[0] != domain[1], InvalidValue, "the domain {domain:?} is empty");
        ensure!(
            (1..=MAX_EVAL_ORDER).contains(&(order as usize)),
            InvalidValue,
            "the order {order} is not in 1..={MAX_EVAL_ORDER}"
        );
        ensure!(
            stride as usize >= components,
            InvalidValue,
            "the stride {stride} is less than a point's {components} values"
        );
    }
    let [u, v] = [axes[0], axes.get(1).copied().unwrap_or(MapAxis { domain: [0.0, 1.0], stride: 0, order: 1 })];
    let start = |i: u32, j: u32| u64::from(i) * u64::from(u.stride) + u64::from(j) * u64::from(v.stride);
    let needed = start(u.order - 1, v.order - 1) + components as u64;
    ensure!(
        values.len() as u64 >= needed,
        InvalidValue,
        "the map takes {needed} values, but the slice holds {}",
        values.len()
    );
    let point =
        |at: usize| Vec4::from_array(std::array::from_fn(|n| if n < components { values[at + n] } else { Vec4::W[n] }));
    let points = (0..u.order).flat_map(|i| (0..v.order).map(move |j| point(start(i, j) as usize))).collect();
    Ok(Map { domains: [u.domain, v.domain], orders: [u.order as usize, v.order as usize], points })
}

fn grid(segments: u32, domain: [f32; 2]) -> Result<Grid> {
    ensure!(segments > 0, InvalidValue, "a grid needs at least one segment");
    Ok(Grid { segments, domain })
}

fn limit_mesh(ranges: &[[i32; 2]]) -> Result {
    let points =
        ranges.iter().fold(1u64, |all, &[from, to]| all.saturating_mul(u64::from(to.max(from).abs_diff(from)) + 1));
    ensure!(points <= MAX_MESH_POINTS, OutOfMemory, "a mesh of {points} points is past the limit of {MAX_MESH_POINTS}");
    Ok(())
}

impl Context {
    /// Defines a Bézier curve by its control points. A texture map belongs to the transform selector's set.
    #[doc(alias("glMap1f", "glMap1d"))]
    pub fn map1(&mut self, target: MapTarget, u: MapAxis, points: &[f32]) -> Result {
        self.define_map("Map1", target, read_map(target, &[u], points))
    }

    /// Defines a Bézier surface by its control points. A texture map belongs to the transform selector's set.
    #[doc(alias("glMap2f", "glMap2d"))]
    pub fn map2(&mut self, target: MapTarget, u: MapAxis, v: MapAxis, points: &[f32]) -> Result {
        self.define_map("Map2", target, read_map(target, &[u, v], points))
    }

    fn define_map(&mut self, call: &'static str, target: MapTarget, map: Result<Map>) -> Result {
        self.set_per_draw(call, move |state| {
            let (map, set) = (map.clone()?, state.texturing.transform);
            let allowed = match state.dialect {
                Dialect::Arb => set == 0,
                Dialect::Ext => true,
                Dialect::MultipleTextures => set == 0 || target.is_tex_coord(),
            };
            ensure!(allowed, InvalidOperation, "{target:?} cannot be defined while coordinate set {set} is selected");
            state.maps.set(target, set, map);
            Ok(())
        })
    }

    /// The control points, the orders or the domains of a map.
    #[doc(alias("glGetMapfv", "glGetMapiv"))]
    pub fn get_map(&self, target: MapTarget, query: MapQuery) -> Result<Value> {
        self.inspect("GetMap", |gl| {
            let (map, axes) = (gl.state.maps.get(target, gl.state.texturing.transform), target.parameters());
            Ok(match query {
                MapQuery::Order => Value::from_numbers(map.orders[..axes].iter().map(|&order| order as u32)),
                MapQuery::Domain => Value::from_numbers(map.domains[..axes].concat()),
                MapQuery::Coeff => Value::from_numbers(
                    map.points.iter().flat_map(|point| point.to_array().into_iter().take(target.components())),
                ),
            })
        })
    }

    /// Divides a curve's domain into equal steps.
    #[doc(alias("glMapGrid1f", "glMapGrid1d"))]
    pub fn map_grid1(&mut self, segments: u32, domain: [f32; 2]) -> Result {
        self.set_per_draw("MapGrid1", move |state| grid(segments, domain).map(|grid| state.grids.curve = grid))
    }

    /// Divides a surface's domains into equal steps.
    #[doc(alias("glMapGrid2f", "glMapGrid2d"))]
    pub fn map_grid2(&mut self, u_segments: u32, u_domain: [f32; 2], v_segments: u32, v_domain: [f32; 2]) -> Result {
        self.set_per_draw("MapGrid2", move |state| {
            state.grids.surface = [grid(u_segments, u_domain)?, grid(v_segments, v_domain)?];
            Ok(())
        })
    }

    /// Adds the vertex of the enabled curves at `u`. The current attributes stay as they are.
    #[doc(alias("glEvalCoord1f", "glEvalCoord1fv", "glEvalCoord1d"))]
    pub fn eval_coord1(&mut self, u: f32) -> Result {
        self.per_vertex("EvalCoord1", move |gl| gl.evaluate(1, [u, 0.0]))
    }

    /// Adds the vertex of the enabled surfaces at (`u`, `v`). The current attributes stay as they are.
    #[doc(alias("glEvalCoord2f", "glEvalCoord2fv", "glEvalCoord2d"))]
    pub fn eval_coord2(&mut self, u: f32, v: f32) -> Result {
        self.per_vertex("EvalCoord2", move |gl| gl.evaluate(2, [u, v]))
    }

    /// [`eval_coord1`](Self::eval_coord1) at a step of the grid.
    #[doc(alias = "glEvalPoint1")]
    pub fn eval_point1(&mut self, i: i32) -> Result {
        self.per_vertex("EvalPoint1", move |gl| gl.evaluate_step(1, [i, 0]))
    }

    /// [`eval_coord2`](Self::eval_coord2) at a point of the grid.
    #[doc(alias = "glEvalPoint2")]
    pub fn eval_point2(&mut self, i: i32, j: i32) -> Result {
        self.per_vertex("EvalPoint2", move |gl| gl.evaluate_step(2, [i, j]))
    }

    /// Draws the enabled curves from the first step of `i` to the second, both included.
    #[doc(alias = "glEvalMesh1")]
    pub fn eval_mesh1(&mut self, mode: MeshMode, i: [i32; 2]) -> Result {
        self.compiled("EvalMesh1", Effect::Other, move |gl| {
            ensure!(mode != MeshMode::Fill, InvalidEnum, "a curve cannot be filled");
            limit_mesh(&[i])?;
            let primitive = if mode == MeshMode::Point { Primitive::Points } else { Primitive::LineStrip };
            gl.evaluate_steps(1, primitive, (i[0]..=i[1]).map(|i| [i, 0]))
        })
    }

    /// Draws the enabled surfaces over the steps of `i` and of `j`, each from its first to its second, both included.
    #[doc(alias = "glEvalMesh2")]
    pub fn eval_mesh2(&mut self, mode: MeshMode, i: [i32; 2], j: [i32; 2]) -> Result {
        self.compiled("EvalMesh2", Effect::Other, move |gl| {
            limit_mesh(&[i, j])?;
            let (columns, rows) = (|| i[0]..=i[1], || j[0]..=j[1]);
            match mode {
                MeshMode::Point => {
                    gl.evaluate_steps(2, Primitive::Points, rows().flat_map(|j| columns().map(move |i| [i, j])))
                }
                MeshMode::Line => {
                    rows().try_for_each(|j| gl.evaluate_steps(2, Primitive::LineStrip, columns().map(|i| [i, j])))?;
                    columns().try_for_each(|i| gl.evaluate_steps(2, Primitive::LineStrip, rows().map(|j| [i, j])))
                }
                MeshMode::Fill => (j[0]..j[1]).try_for_each(|j| {
                    gl.evaluate_steps(2, Primitive::QuadStrip, columns().flat_map(|i| [[i, j], [i, j + 1]]))
                }),
            }
        })
    }

    fn per_vertex(&mut self, call: &'static str, apply: impl Fn(&mut Self) + Send + Sync + 'static) -> Result {
        self.compiled(call, Effect::PerVertex, move |gl| {
            apply(gl);
            Ok(())
        })
    }

    fn evaluate_steps(
        &mut self,
        parameters: usize,
        primitive: Primitive,
        steps: impl Iterator<Item = [i32; 2]>,
    ) -> Result {
        self.start_primitive(primitive)?;
        steps.for_each(|step| self.evaluate_step(parameters, step));
        self.finish_primitive()
    }

    fn evaluate_step(&mut self, parameters: usize, [i, j]: [i32; 2]) {
        let [u, v] = if parameters == 1 { [self.state.grids.curve, Grid::default()] } else { self.state.grids.surface };
        self.evaluate(parameters, [u.at(i), v.at(j)]);
    }

    fn evaluate(&mut self, parameters: usize, at: [f32; 2]) {
        let mut generated = Vec::new();
        let evaluator = Evaluator { state: &self.state, parameters };
        let Some(position) = evaluator.evaluate(at, |slot, value| generated.push((slot, value))) else { return };
        let current = self.state.current.attributes;
        generated.iter().for_each(|&(slot, value)| self.set_attribute(slot, value));
        self.add_vertex(position);
        generated.iter().for_each(|&(slot, _)| self.set_attribute(slot, current[slot.index()]));
    }
}
