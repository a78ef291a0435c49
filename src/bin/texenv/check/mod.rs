//! `texenv check`: known states, drawn on this machine's adapter and held against the colours that OpenGL specifies.

mod copies;
mod fragments;
mod texturing;
mod vertices;

use texenv::glam::{Vec4, vec4};
use texenv::{ClearMask, Context, Framebuffer, FramebufferConfig, Gpu, Options, PixelFormat, PixelType, Result, Tier};

const SIDE: u32 = 8;
/// The pixel that is compared. It lies in the upper left quarter, so that a picture which is flipped differs.
const PROBE: [i32; 2] = [2, 5];
/// In steps of 1/255. Filters and blends may round, and a combiner's scale multiplies that.
const TOLERANCE: f32 = 3.0;

/// What each case starts from. Like all colours here they are whole steps of 1/255.
const BACKGROUND: Vec4 = steps(40, 200, 120, 90);
const PRIMARY: Vec4 = steps(210, 130, 60, 180);
const CONSTANT: Vec4 = steps(70, 30, 230, 140);

const fn steps(red: u8, green: u8, blue: u8, alpha: u8) -> Vec4 {
    vec4(red as f32 / 255.0, green as f32 / 255.0, blue as f32 / 255.0, alpha as f32 / 255.0)
}

/// Draws, and gives the colour that the probe must then have, before clamping.
type Drawing = dyn Fn(&mut Context) -> Result<Vec4>;

pub struct Case {
    pub name: String,
    tier: Tier,
    draw: Box<Drawing>,
}

#[derive(Default)]
struct Cases {
    list: Vec<Case>,
    /// That of the cases which are added next.
    tier: Tier,
}

impl Cases {
    fn add(&mut self, name: impl std::fmt::Display, draw: impl Fn(&mut Context) -> Result<Vec4> + 'static) {
        let name = if self.tier == Tier::Auto { name.to_string() } else { format!("{name} ({:?} tier)", self.tier) };
        self.list.push(Case { name, tier: self.tier, draw: Box::new(draw) });
    }
}

pub fn cases() -> Vec<Case> {
    let mut cases = Cases::default();
    fragments::add(&mut cases);
    vertices::add(&mut cases);
    copies::add(&mut cases);
    for tier in [Tier::General, Tier::Specialised] {
        cases.tier = tier;
        texturing::add(&mut cases);
    }
    cases.list
}

impl Case {
    /// How the picture differs from the expected one, if it does.
    pub fn fault(&self, gpu: &Gpu) -> Option<String> {
        match self.colors(gpu) {
            Ok([drawn, expected]) if drawn.abs_diff_eq(expected, TOLERANCE) => None,
            Ok([drawn, expected]) => Some(format!("drew {drawn:.0}, not {expected:.0}")),
            Err(error) => Some(error.to_string()),
        }
    }

    /// The drawn and the expected colour, from 0 to 255.
    fn colors(&self, gpu: &Gpu) -> Result<[Vec4; 2]> {
        let mut gl = Context::new(gpu, Options::default().with_tier(self.tier));
        start(&mut gl, gpu, FramebufferConfig::default())?;
        let (expected, mut drawn) = ((self.draw)(&mut gl)?, [0u8; 4]);
        gl.read_pixels(PROBE, [1, 1], PixelFormat::Rgba, PixelType::UnsignedByte, &mut drawn)?;
        Ok([drawn.map(f32::from).into(), (saturated(expected) * 255.0).round()])
    }
}

/// Turns to a new framebuffer, cleared to the background.
fn start(gl: &mut Context, gpu: &Gpu, config: FramebufferConfig) -> Result {
    gl.set_framebuffer(&Framebuffer::new(gpu, SIDE, SIDE, config)?)?;
    gl.clear_color(BACKGROUND)?;
    gl.color4(PRIMARY);
    gl.clear(ClearMask::COLOR)
}

fn fill(gl: &mut Context) -> Result {
    gl.rect([-1.0, -1.0], [1.0, 1.0])
}

/// Fills the quarter that the probe is in.
fn fill_quarter(gl: &mut Context) -> Result {
    gl.rect([-1.0, 0.0], [0.0, 1.0])
}

fn saturated(color: Vec4) -> Vec4 {
    color.clamp(Vec4::ZERO, Vec4::ONE)
}

fn primary_if(is_drawn: bool) -> Vec4 {
    if is_drawn { PRIMARY } else { BACKGROUND }
}

#[test]
fn a_wrong_colour_and_a_refused_call_are_faults() {
    let (gpu, mut cases) = (Gpu::headless().unwrap(), Cases::default());
    cases.add("near", |gl| fill(gl).map(|()| PRIMARY + steps(0, 0, 0, 3)));
    cases.add("wrong", |gl| fill(gl).map(|()| PRIMARY + steps(0, 0, 0, 4)));
    cases.add("refused", |gl| gl.end().map(|()| BACKGROUND));
    let faults: Vec<_> = cases.list.iter().map(|case| case.fault(&gpu)).collect();
    assert_eq!(faults[..2], [None, Some("drew [210, 130, 60, 180], not [210, 130, 60, 184]".to_owned())]);
    assert!(faults[2].as_ref().is_some_and(|fault| fault.contains("End")), "{faults:?}");
}
