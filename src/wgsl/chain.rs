//! The combiners: written out in a specialised shader, and read from uniforms in the general one.

use super::source::Source;
use crate::key::{self, Arg, Function, Half, ShaderKey, Stage, Step, Term};

/// The WGSL for what a combiner's sources stand for.
struct Names {
    previous: &'static str,
    texture: String,
    values: String,
}

impl Names {
    fn arg(&self, arg: Arg) -> String {
        let source = match arg.source {
            key::Source::Zero => return format!("vec4f({}.0)", u8::from(arg.inverted)),
            key::Source::Previous => self.previous.to_owned(),
            key::Source::Primary => "primary".to_owned(),
            key::Source::Constant => format!("{}.constant", self.values),
            key::Source::Texture => self.texture.clone(),
            key::Source::Other(unit) => format!("texel_{unit}"),
        };
        let value = if arg.alpha { source + ".aaaa" } else { source };
        if arg.inverted { format!("(1.0 - {value})") } else { value }
    }

    fn call(&self, function: &str, args: &[Arg]) -> String {
        format!("{function}({})", args.iter().map(|&arg| self.arg(arg)).collect::<Vec<_>>().join(", "))
    }

    fn half(&self, half: Half) -> String {
        let products = |args: [Arg; 4], sign: &str, offset: &str| {
            let [a, b, c, d] = args.map(|arg| self.arg(arg));
            format!("products({a}, {b}, {sign}{c}, {d}, {offset})")
        };
        let result = match half.function {
            Function::Replace(a) => self.arg(a),
            Function::Modulate(a, b) => self.call("modulate", &[a, b]),
            Function::Add(a, b) => self.call("add", &[a, b]),
            Function::AddSigned(a, b) => self.call("add_signed", &[a, b]),
            Function::Subtract(a, b) => self.call("subtract", &[a, b]),
            Function::Interpolate { from, to, by } => self.call("interpolate", &[from, to, by]),
            Function::Dot3(a, b) => self.call("dot3", &[a, b]),
            Function::AddProducts(args) => products(args, "", "vec4f(0.0)"),
            Function::AddProductsSigned(args) => products(args, "", "vec4f(-0.5)"),
            Function::SubtractProducts(args) => products(args, "-", "vec4f(0.0)"),
            Function::AddWithBias => products(half.function.args(), "", &format!("{}.offset", self.values)),
        };
        if half.scale > 1 { format!("{}.0 * {result}", half.scale) } else { result }
    }

    fn stage(&self, stage: &Stage) -> String {
        result(self.half(stage.rgb), self.half(stage.alpha), stage.rgb.needs_clamp() || stage.alpha.needs_clamp())
    }

    fn step(&self, step: &Step) -> String {
        let term = |term: Term| {
            let weight = if term.weight == 1 { String::new() } else { format!("{}.0 * ", term.weight) };
            format!("{weight}{}, {}", self.arg(term.value), self.arg(term.factor))
        };
        let half = |[first, second]: [Term; 2]| format!("products({}, {}, vec4f(0.0))", term(first), term(second));
        result(half(step.rgb), half(step.alpha), step.clamps)
    }
}

fn result(rgb: String, alpha: String, clamps: bool) -> String {
    let joined = if rgb == alpha { rgb } else { format!("join({rgb}, {alpha})") };
    if clamps { format!("saturate({joined})") } else { joined }
}

/// Declares `color`, and takes it from `primary` through all environments.
pub fn apply(out: &mut Source, key: &ShaderKey) {
    let interface = &key.interface;
    let general = |names: &Names| format!("combine({}, {}, primary, {})", names.values, names.previous, names.texture);
    if key.chain.is_none() && interface.crossbar {
        (0..interface.lookups.len()).for_each(|unit| emit!(out, "texels[{unit}] = texel_{unit};"));
    }
    if interface.joins_textures {
        out.line("var joined = texel_0;");
    }
    for step in 0..interface.steps() {
        let names =
            Names { previous: "joined", texture: format!("texel_{}", step + 1), values: format!("values.step_{step}") };
        emit!(
            out,
            "joined = {};",
            key.chain.as_ref().map_or_else(|| general(&names), |chain| names.step(&chain.steps[step]))
        );
    }
    out.line("var color = primary;");
    for stage in 0..interface.stages() {
        let texture = if interface.joins_textures { "joined".to_owned() } else { format!("texel_{stage}") };
        let names = Names { previous: "color", texture, values: format!("values.stage_{stage}") };
        match key.chain.as_ref().map(|chain| &chain.stages[stage]) {
            Some(&Stage::PASS) => {}
            Some(stage) => emit!(out, "color = {};", names.stage(stage)),
            None => emit!(out, "color = {};", general(&names)),
        }
    }
}

/// Defines what the general combiner reads other units' textures by.
pub fn define(out: &mut Source, key: &ShaderKey) {
    let units = key.interface.lookups.len();
    if key.chain.is_some() || units == 0 {
        return;
    }
    if key.interface.crossbar {
        emit!(out, "var<private> texels: array<vec4f, {units}>;");
    }
    out.line("fn other_texture(source: u32) -> vec4f {");
    match key.interface.crossbar {
        true => emit!(out, "return select(vec4f(0.0), texels[min(source, {}u)], source < SOURCE_ZERO);", units - 1),
        false => out.line("return vec4f(0.0);"),
    }
    out.line("}");
}
