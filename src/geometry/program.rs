//! Vertex programs: running one in place of transform and lighting, or preparing vertices for a shader that does.

use glam::Vec4;

use super::shade::{COLOR, Extras, POSITION, SECONDARY, Shaded, clamp_color, exact_product};
use super::{Draw, Mesh, Varyings, Vertices};
use crate::program::arb::ProgramTarget;
use crate::program::{Input, Output, Program};
use crate::state::State;
use crate::state::current::{Slot, Slots};
use crate::state::enables::Capability;
use crate::state::surface::Placement;
use crate::state::transform::invert;

impl Shaded {
    /// Fills the rows, which have their length already.
    pub(super) fn interpret(
        &mut self,
        state: &State,
        program: &Program,
        varyings: &Varyings,
        vertices: &Vertices,
        extras: Extras,
    ) {
        let Self { rows, eye, back_colors, point_sizes, interpreter, .. } = self;
        interpreter.parameters.clear();
        state.read_parameters(ProgramTarget::Vertex, program, |value| interpreter.parameters.push(value));
        let column = |&input| (input, vertices.column(Slot::of_input(input), &state.current.attributes));
        let columns: Vec<_> = program.inputs.iter().map(column).collect();
        let (modelview, projection) = (state.matrices.modelview.top, state.matrices.projection.top);
        let to_clip = projection * modelview;
        let to_eye = if program.position_invariant || !extras.eye { modelview } else { invert(projection) };
        let sizes_points = state.is(Capability::VertexProgramPointSize) && program.writes(Output::PointSize);
        eye.clear();
        back_colors.clear();
        self.projective = false;
        for (n, row) in rows.chunks_exact_mut(self.stride).enumerate() {
            interpreter.inputs.clear();
            interpreter.inputs.extend(columns.iter().map(|&(input, column)| match input {
                Input::Normal => column.get(n).with_w(1.0),
                Input::FogCoord => Vec4::W.with_x(column.get(n).x),
                _ => column.get(n),
            }));
            interpreter.run(program);
            let result = |output| program.find_output(output).map_or(Vec4::W, |position| interpreter.outputs[position]);
            let position = if program.position_invariant { vertices.positions()[n] } else { result(Output::Position) };
            row[POSITION] = if program.position_invariant { exact_product(&to_clip, position) } else { position };
            row[COLOR] = clamp_color(result(Output::Color));
            if varyings.secondary {
                row[SECONDARY] = clamp_color(result(Output::SecondaryColor));
                let (column, lane) = varyings.fog_place();
                row[column][lane] = result(Output::FogCoord).x;
            }
            for (place, &set) in row[varyings.first_coord()..].iter_mut().zip(&varyings.sets) {
                *place = result(Output::TexCoord(set as u8));
                self.projective |= place.w != 1.0;
            }
            eye.extend(extras.eye.then(|| exact_product(&to_eye, position)));
            back_colors.extend(
                extras
                    .back_colors
                    .then(|| [Output::BackColor, Output::BackSecondaryColor].map(result).map(clamp_color)),
            );
            point_sizes.push(if sizes_points { result(Output::PointSize).x } else { state.points.size });
        }
    }
}

impl Draw<'_> {
    /// The attributes that [`for_program`](Self::for_program) gives a column.
    pub fn slots_for(&self, program: &Program) -> Slots {
        let mut slots = Slots::read_by(program).intersection(self.vertices.slots()).with(Slot::POSITION);
        slots.set(Slot::PLACED, program.position_invariant);
        slots
    }

    /// A copy for a vertex shader to run a program on. Without the program the CPU would transform these vertices,
    /// so it does for a position-invariant one as well.
    pub fn for_program(&self, state: &State, program: &Program, placement: &Placement) -> Mesh {
        let mut vertices = Vertices::default();
        for slot in self.slots_for(program).without(Slot::PLACED).iter() {
            vertices.open(slot).extend(self.vertices.values(slot));
        }
        if program.position_invariant {
            let to_clip = state.matrices.to_clip();
            let placed =
                self.vertices.positions().iter().map(|&position| placement.place(exact_product(&to_clip, position)));
            vertices.open(Slot::PLACED).extend(placed);
        }
        Mesh::new(vertices, self.indices.map(<[u32]>::to_vec), self.runs.to_vec())
    }
}
