//! The names of attributes, results and state, and constants.

use std::ops::RangeInclusive;

use glam::Vec4;

use super::{MAX_PARAMETERS, Parsed, Parser};
use crate::program::{
    Constant, Input, LightColor, LightProperty, MaterialProperty, Matrix, MatrixName, Output, Parameter,
};

const LIGHT_COLORS: [(&str, LightColor); 3] =
    [("ambient", LightColor::Ambient), ("diffuse", LightColor::Diffuse), ("specular", LightColor::Specular)];

impl Parser<'_> {
    /// The word that the names of this stage's attributes start with.
    pub(super) fn input_keyword(&self) -> &'static str {
        if self.is_vertex() { "vertex" } else { "fragment" }
    }

    pub(super) fn input_binding(&mut self) -> Parsed<Input> {
        self.lexer.expect(self.input_keyword())?;
        self.lexer.expect(".")?;
        let input = match self.lexer.word("an attribute")? {
            "position" => Input::Position,
            "color" if self.is_secondary() => Input::SecondaryColor,
            "color" => Input::Color,
            "fogcoord" => Input::FogCoord,
            "texcoord" => Input::TexCoord(self.lexer.optional_index(self.counts.units)?),
            "normal" if self.is_vertex() => Input::Normal,
            "attrib" if self.is_vertex() => Input::Generic(self.lexer.index(self.counts.generic_attributes)?),
            other => return self.lexer.refuse_last(format!("there is no `{}.{other}`", self.input_keyword())),
        };
        self.count_input(input).map(|()| input)
    }

    pub(super) fn output_binding(&mut self) -> Parsed<Output> {
        self.lexer.expect("result")?;
        if !self.is_vertex() {
            let output = self.lexer.member(&[("color", Output::Color), ("depth", Output::Depth)])?;
            let is_second = output == Output::Color && self.allows_two_colors && self.lexer.optional_index(2)? == 1;
            return Ok(if is_second { Output::Color1 } else { output });
        }
        self.lexer.expect(".")?;
        Ok(match self.lexer.word("a result")? {
            "position" if self.builder.program.position_invariant => {
                return self.lexer.refuse_last("a program with ARB_position_invariant has no `result.position`");
            }
            "position" => Output::Position,
            "color" => match (self.is_back(), self.is_secondary()) {
                (false, false) => Output::Color,
                (false, true) => Output::SecondaryColor,
                (true, false) => Output::BackColor,
                (true, true) => Output::BackSecondaryColor,
            },
            "fogcoord" => Output::FogCoord,
            "pointsize" => Output::PointSize,
            "texcoord" => Output::TexCoord(self.lexer.optional_index(self.counts.units)?),
            other => return self.lexer.refuse_last(format!("a vertex program has no `result.{other}`")),
        })
    }

    fn is_back(&mut self) -> bool {
        self.lexer.optional_member(&[("front", false), ("back", true)]).unwrap_or(false)
    }

    fn is_secondary(&mut self) -> bool {
        self.lexer.optional_member(&[("primary", false), ("secondary", true)]).unwrap_or(false)
    }

    pub(super) fn single_parameter(&mut self) -> Parsed<Parameter> {
        match self.parameter_binding()?[..] {
            [parameter] => self.count_parameter(parameter).map(|()| parameter),
            _ => self.lexer.refuse_last("only an array can hold a matrix or a range"),
        }
    }

    /// One parameter, or all of a matrix or a range.
    pub(super) fn parameter_binding(&mut self) -> Parsed<Vec<Parameter>> {
        if self.lexer.accept("program") {
            let numbered =
                self.lexer.member::<fn(u16) -> _>(&[("env", Parameter::Env), ("local", Parameter::Local)])?;
            return Ok(self.range(MAX_PARAMETERS)?.map(|index| numbered(index as u16)).collect());
        }
        if !self.lexer.accept("state") {
            return Ok(vec![Parameter::Constant(Constant::new(self.constant()?))]);
        }
        if !self.lexer.accept_member("matrix") {
            return Ok(vec![self.state_vector()?]);
        }
        let matrix = self.matrix()?;
        let rows = if self.lexer.accept_member("row") { self.range(4)? } else { 0..=3 };
        Ok(rows.map(|row| Parameter::MatrixRow(matrix, row as u8)).collect())
    }

    /// `[a]` or `[a..b]`.
    fn range(&mut self, count: usize) -> Parsed<RangeInclusive<usize>> {
        self.lexer.expect("[")?;
        let first = self.lexer.integer(0..=count - 1)?;
        let last = if self.lexer.accept("..") { self.lexer.integer(first..=count - 1)? } else { first };
        self.lexer.expect("]").map(|()| first..=last)
    }

    fn constant(&mut self) -> Parsed<Vec4> {
        if !self.lexer.accept("{") {
            return self.signed_float().map(Vec4::splat);
        }
        let mut vector = Vec4::W.with_x(self.signed_float()?);
        for lane in 1..4 {
            if self.lexer.accept(",") {
                vector[lane] = self.signed_float()?;
            }
        }
        self.lexer.expect("}").map(|()| vector)
    }

    fn signed_float(&mut self) -> Parsed<f32> {
        let sign = if self.lexer.sign() { -1.0 } else { 1.0 };
        Ok(sign * self.lexer.float()?)
    }

    fn matrix(&mut self) -> Parsed<Matrix> {
        self.lexer.expect(".")?;
        let name = match self.lexer.word("a matrix")? {
            "modelview" => self.lexer.optional_index(1).map(|_| MatrixName::Modelview)?,
            "projection" => MatrixName::Projection,
            "mvp" => MatrixName::ModelviewProjection,
            "texture" => MatrixName::Texture(self.lexer.optional_index(self.counts.units)?),
            "program" => MatrixName::Program(self.lexer.index(self.counts.matrices)?),
            other => return self.lexer.refuse_last(format!("there is no `state.matrix.{other}`")),
        };
        let modifiers = [("inverse", (true, false)), ("transpose", (false, true)), ("invtrans", (true, true))];
        let (inverse, transpose) = self.lexer.optional_member(&modifiers).unwrap_or_default();
        Ok(Matrix { name, inverse, transpose })
    }

    fn state_vector(&mut self) -> Parsed<Parameter> {
        self.lexer.expect(".")?;
        Ok(match self.lexer.word("a piece of state")? {
            "material" => Parameter::Material { back: self.is_back(), property: self.material_property()? },
            "light" => Parameter::Light(self.lexer.index(self.counts.lights)?, self.light_property()?),
            "lightmodel" if self.lexer.accept_member("ambient") => Parameter::SceneAmbient,
            "lightmodel" => Parameter::Material {
                back: self.is_back(),
                property: self.lexer.member(&[("scenecolor", MaterialProperty::SceneColor)])?,
            },
            "lightprod" => Parameter::LightProduct {
                light: self.lexer.index(self.counts.lights)?,
                back: self.is_back(),
                color: self.lexer.member(&LIGHT_COLORS)?,
            },
            "fog" => self.lexer.member(&[("color", Parameter::FogColor), ("params", Parameter::FogParameters)])?,
            "texgen" if self.is_vertex() => Parameter::TexGenPlane {
                set: self.lexer.optional_index(self.counts.units)?,
                eye: self.lexer.member(&[("eye", true), ("object", false)])?,
                coord: self.lexer.member(&[("s", 0), ("t", 1), ("r", 2), ("q", 3)])?,
            },
            "clip" if self.is_vertex() => {
                let plane = self.lexer.index(self.counts.clip_planes)?;
                self.lexer.member(&[("plane", Parameter::ClipPlane(plane))])?
            }
            "point" if self.is_vertex() => {
                self.lexer.member(&[("size", Parameter::PointSize), ("attenuation", Parameter::PointAttenuation)])?
            }
            "texenv" if !self.is_vertex() => {
                let unit = self.lexer.optional_index(self.counts.units)?;
                self.lexer.member(&[("color", Parameter::TexEnvColor(unit))])?
            }
            "depth" if !self.is_vertex() => self.lexer.member(&[("range", Parameter::DepthRange)])?,
            other => {
                return self.lexer.refuse_last(format!("a {} program has no `state.{other}`", self.input_keyword()));
            }
        })
    }

    fn material_property(&mut self) -> Parsed<MaterialProperty> {
        use MaterialProperty::*;
        let [ambient, diffuse, specular] = LIGHT_COLORS.map(|(word, color)| (word, Color(color)));
        self.lexer.member(&[ambient, diffuse, specular, ("emission", Emission), ("shininess", Shininess)])
    }

    fn light_property(&mut self) -> Parsed<LightProperty> {
        use LightProperty::*;
        if self.lexer.accept_member("spot") {
            return self.lexer.member(&[("direction", SpotDirection)]);
        }
        let others = [("position", Position), ("attenuation", Attenuation), ("half", HalfAngle)];
        self.lexer.member(&[LIGHT_COLORS.map(|(word, color)| (word, Color(color))), others].concat())
    }
}
