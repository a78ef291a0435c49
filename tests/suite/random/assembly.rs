//! Random texts of assembly programs, valid ones and damaged ones.

use texenv::ProgramTarget;

use super::dice::Dice;

const SHARED_STATE: &str = "program.env[3] program.local[1023] state.material.back.shininess state.light[7].half \
    state.lightprod[1].front.specular state.lightmodel.scenecolor state.fog.params state.matrix.mvp.invtrans.row[2] \
    single list[1] 0 1e38 .5e-50 {1,-2} {-0.0,3.4e39,1.,7}";

struct Vocabulary {
    header: &'static str,
    options: &'static str,
    /// Each with its operands: `v` for a vector, and `s` for a scalar.
    instructions: &'static str,
    sources: &'static str,
    results: &'static str,
}

const VERTEX: Vocabulary = Vocabulary {
    header: "!!ARBvp1.0",
    options: "ARB_position_invariant",
    instructions: "EXP:s LOG:s",
    sources: "vertex.position vertex.normal vertex.color.secondary vertex.fogcoord vertex.texcoord[7] vertex.attrib[1] \
        state.texgen[2].eye.q state.clip[5].plane state.point.size list[a.x] list[a.x-70] list[a.x+2]",
    results: "result.color result.color.back result.color.back.secondary result.color.secondary result.fogcoord \
        result.pointsize result.texcoord result.texcoord[1]",
};

const FRAGMENT: Vocabulary = Vocabulary {
    header: "!!ARBfp1.0",
    options: "ARB_fog_exp2 ARB_precision_hint_nicest",
    instructions: "CMP:vvv COS:s LRP:vvv SCS:s SIN:s MOV_SAT:v RCP_SAT:s",
    sources: "fragment.position fragment.color fragment.color.secondary fragment.fogcoord fragment.texcoord \
        fragment.texcoord[7] state.texenv[1].color state.depth.range",
    results: "result.color result.depth",
};

const SHARED_INSTRUCTIONS: &str = "ABS:v ADD:vv DP3:vv DP4:vv DPH:vv DST:vv EX2:s FLR:v FRC:v LG2:s LIT:v MAD:vvv MAX:vv \
    MIN:vv MOV:v MUL:vv POW:ss RCP:s RSQ:s SGE:vv SLT:vv SUB:vv XPD:vv";

fn word(dice: &mut Dice, lists: &[&'static str]) -> &'static str {
    let words: Vec<_> = dice.pick(lists).split_whitespace().collect();
    dice.pick(&words)
}

impl Vocabulary {
    fn register(&self, dice: &mut Dice) -> &'static str {
        word(dice, &["t0 t1 t2", self.sources, SHARED_STATE])
    }

    fn operand(&self, dice: &mut Dice, is_scalar: bool) -> String {
        let swizzle = if is_scalar { dice.pick(&[" .x", " .w"]) } else { dice.pick(&["", "", " .y", " .wzzx"]) };
        format!("{}{}{swizzle}", dice.pick(&["", "", "-", "+"]), self.register(dice))
    }

    fn statement(&self, dice: &mut Dice, target: ProgramTarget) -> String {
        let place = format!("{}{}", word(dice, &["t0 t1 t2", self.results]), dice.pick(&["", "", ".x", ".yw", ".xyz"]));
        match (dice.below(8), target) {
            (0, _) => {
                let selectors = dice.list(4, |dice| dice.pick(&["0", "-0", "1", "-1", "x", "-y", "z", "w"])).join(", ");
                format!("SWZ {place}, {}, {selectors};", self.register(dice))
            }
            (1, ProgramTarget::Vertex) => format!("ARL a.x, {};", self.operand(dice, true)),
            (1, _) => format!("KIL {};", self.operand(dice, false)),
            (2 | 3, ProgramTarget::Fragment) => {
                let unit = dice.below(6);
                let target = ["2D", "SHADOW2D", "CUBE", "3D", "1D", "RECT"][unit];
                let lookup = dice.pick(&["TEX", "TXP", "TXB_SAT"]);
                format!("{lookup} {place}, {}, texture[{unit}], {target};", self.operand(dice, false))
            }
            _ => {
                let choice = word(dice, &[SHARED_INSTRUCTIONS, SHARED_INSTRUCTIONS, self.instructions]);
                let (mnemonic, kinds) = choice.split_once(':').unwrap();
                let operands: Vec<_> = kinds.chars().map(|kind| self.operand(dice, kind == 's')).collect();
                format!("{mnemonic} {place}, {};", operands.join(", "))
            }
        }
    }
}

/// A text that parses, though its values may be infinite or undefined.
pub fn valid(dice: &mut Dice, target: ProgramTarget) -> String {
    let vocabulary = if target == ProgramTarget::Vertex { &VERTEX } else { &FRAGMENT };
    let mut lines = vec![vocabulary.header.to_owned()];
    lines.extend(vocabulary.options.split(' ').filter(|_| dice.flip()).map(|option| format!("OPTION {option};")));
    let places_vertices = target == ProgramTarget::Vertex && lines.len() == 1;
    lines.push(
        if target == ProgramTarget::Vertex { "ADDRESS a;" } else { "OPTION ARB_fragment_program_shadow;" }.into(),
    );
    lines.push(
        "TEMP t0, t1, t2; PARAM single = -2; PARAM list[] = { program.env[0..1], 4, state.matrix.texture };".into(),
    );
    lines.extend(places_vertices.then(|| "MOV result.position, vertex.position;".to_owned()));
    let count = dice.below(12);
    lines.extend(dice.list(count, |dice| vocabulary.statement(dice, target)));
    lines.join("\n") + "\nEND"
}

/// A valid text with a few bytes dropped, changed or copied from elsewhere in it. Some of these still parse.
pub fn damaged(dice: &mut Dice, target: ProgramTarget) -> Vec<u8> {
    let mut text = valid(dice, target).into_bytes();
    for _ in 0..=dice.below(2) {
        let [from, to] = dice.array(|dice| dice.below(text.len()));
        match dice.below(4) {
            0 => drop(text.remove(to)),
            1 => text[to] = dice.below(256) as u8,
            2 => text[to] = dice.pick(b"0189.,;-#[]{}xyzwe \n"),
            _ => drop(text.splice(to..to, text[from..].iter().copied().take(dice.below(20)).collect::<Vec<_>>())),
        }
    }
    text
}

/// A valid text for either target.
pub fn any(dice: &mut Dice) -> (ProgramTarget, String) {
    let target = dice.pick(ProgramTarget::ALL);
    (target, valid(dice, target))
}
