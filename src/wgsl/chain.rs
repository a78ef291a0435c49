//! The combiners: written out in a specialised shader, and read from uniforms in the general one.

use super::source::Source;
use crate::key::{self, Arg, Function, Half, Interface, ShaderKey, Stage, Step, Term};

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

/// A general shader for more units loops over its combiners: written out, they take a software driver seconds to compile.
const MOST_UNROLLED_UNITS: usize = 4;

fn loops(key: &ShaderKey) -> bool {
    key.chain.is_none() && key.interface.lookups.len() > MOST_UNROLLED_UNITS
}

/// Whether a unit's texel is chosen while the shader runs.
fn picks_texels(key: &ShaderKey) -> bool {
    key.chain.is_none() && key.interface.crossbar || loops(key)
}

/// Declares `color`, and takes it from `primary` through all environments.
pub fn apply(out: &mut Source, key: &ShaderKey) {
    let interface = &key.interface;
    let general = |names: &Names| format!("combine({}, {}, primary, {})", names.values, names.previous, names.texture);
    if picks_texels(key) {
        (0..interface.lookups.len()).for_each(|unit| emit!(out, "texels[{unit}] = texel_{unit};"));
    }
    if loops(key) {
        return apply_in_a_loop(out, interface);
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

fn apply_in_a_loop(out: &mut Source, interface: &Interface) {
    let joins = interface.joins_textures;
    out.line(if joins { "var joined = texel_0;" } else { "var color = primary;" });
    emit!(out, "for (var unit = {}u; unit < values.fragment.units; unit++) {{", u8::from(joins));
    out.line(match joins {
        true => "joined = combine(values.combiners[unit - 1u], joined, primary, texel_of(unit));",
        false => "color = combine(values.combiners[unit], color, primary, texel_of(unit));",
    });
    out.line("}");
    if joins {
        emit!(out, "var color = combine(values.combiners[{}], primary, primary, joined);", interface.steps());
    }
}

/// The members of the values, with the combiners as one array if a loop reads them.
pub fn uniform_blocks(key: &ShaderKey) -> Vec<(String, String)> {
    let mut blocks = key.interface.uniform_blocks();
    if let Some(first) = blocks.iter().position(|(_, ty)| ty == "Combiner").filter(|_| loops(key)) {
        let units = key.interface.lookups.len();
        blocks.splice(first..first + units, [("combiners".to_owned(), format!("array<Combiner, {units}>"))]);
    }
    blocks
}

/// Defines what the general combiner reads other units' textures by.
pub fn define(out: &mut Source, key: &ShaderKey) {
    let units = key.interface.lookups.len();
    if key.chain.is_some() || key.interface.stages() == 0 {
        return;
    }
    if picks_texels(key) {
        // Selecting keeps the texels in registers, where an index that varies would not.
        emit!(out, "var<private> texels: array<vec4f, {units}>;");
        out.line("fn texel_of(unit: u32) -> vec4f {");
        out.line("var texel = vec4f(0.0);");
        (0..units).for_each(|unit| emit!(out, "texel = select(texel, texels[{unit}], unit == {unit}u);"));
        out.line("return texel;");
        out.line("}");
    }
    out.line("fn other_texture(source: u32) -> vec4f {");
    out.line(if key.interface.crossbar { "return texel_of(source);" } else { "return vec4f(0.0);" });
    out.line("}");
}
