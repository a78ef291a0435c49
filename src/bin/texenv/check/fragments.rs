//! Fog, the fragment tests, blending and logic operations.

use texenv::glam::{Vec3, Vec4};
use texenv::{
    BlendEquation, BlendFactor, Capability, ClearMask, CompareFunc, FogMode, FogParameter, LogicOp, StencilOp,
};

use super::{BACKGROUND, CONSTANT, Cases, PRIMARY, fill, primary_if};

pub(super) fn add(cases: &mut Cases) {
    fog(cases);
    tests(cases);
    stencil_ops(cases);
    blending(cases);
    logic_ops(cases);
    cases.add("colour mask", |gl| {
        gl.color_mask([true, false, true, false])?;
        fill(gl).map(|()| PRIMARY.with_y(BACKGROUND.y).with_w(BACKGROUND.w))
    });
    for y in [0, 4] {
        cases.add(format!("scissored clear from row {y}"), move |gl| {
            gl.enable(Capability::ScissorTest)?;
            gl.scissor(0, y, 4, 4)?;
            gl.clear_color(PRIMARY)?;
            gl.clear(ClearMask::COLOR).map(|()| primary_if(y == 4))
        });
    }
}

fn fog(cases: &mut Cases) {
    const DISTANCE: f32 = 0.75;
    let exp = |power: i32| (-DISTANCE.powi(power)).exp();
    for (mode, clearness) in [(FogMode::Linear, 1.0 - DISTANCE), (FogMode::Exp, exp(1)), (FogMode::Exp2, exp(2))] {
        cases.add(format!("fog {mode:?}"), move |gl| {
            gl.enable(Capability::Fog)?;
            gl.fog(FogParameter::Mode(mode))?;
            gl.fog(FogParameter::Color(CONSTANT))?;
            gl.translate(Vec3::NEG_Z * DISTANCE)?;
            fill(gl).map(|()| CONSTANT.lerp(PRIMARY, clearness).with_w(PRIMARY.w))
        });
    }
}

fn tests(cases: &mut Cases) {
    for (&func, order) in CompareFunc::ALL.iter().flat_map(|func| [-1, 0, 1].map(|order| (func, order))) {
        // A function's token has a bit for each of less, equal and greater.
        let expected = primary_if(func.token() >> (order + 1) & 1 != 0);
        let name = |test| format!("{test} test {func:?} of a value that is {:?}", i32::cmp(&order, &0));
        cases.add(name("alpha"), move |gl| {
            gl.enable(Capability::AlphaTest)?;
            gl.alpha_func(func, PRIMARY.w - order as f32 / 8.0)?;
            fill(gl).map(|()| expected)
        });
        cases.add(name("depth"), move |gl| {
            gl.enable(Capability::DepthTest)?;
            gl.color4(BACKGROUND);
            fill(gl)?;
            gl.depth_func(func)?;
            gl.translate(Vec3::Z * order as f32 / 64.0)?;
            gl.color4(PRIMARY);
            fill(gl).map(|()| expected)
        });
        cases.add(name("stencil"), move |gl| {
            gl.clear_stencil(0x35)?;
            gl.clear(ClearMask::STENCIL)?;
            gl.enable(Capability::StencilTest)?;
            gl.stencil_func(func, 5 + order, 0xF)?;
            fill(gl).map(|()| expected)
        });
    }
}

fn stencil_ops(cases: &mut Cases) {
    use StencilOp::*;
    let rows = [(Keep, 9, 9), (Zero, 9, 0), (Replace, 9, 77), (Invert, 9, 246), (Incr, 255, 255), (Decr, 9, 8)];
    for (op, before, after) in rows.into_iter().chain([(IncrWrap, 255, 0), (DecrWrap, 0, 255)]) {
        cases.add(format!("stencil {op:?} of {before}"), move |gl| {
            gl.clear_stencil(before)?;
            gl.clear(ClearMask::STENCIL)?;
            gl.enable(Capability::StencilTest)?;
            gl.stencil_func(CompareFunc::Never, 77, 255)?;
            gl.stencil_op(op, Keep, Keep)?;
            fill(gl)?;
            gl.stencil_func(CompareFunc::Equal, after, 255)?;
            gl.stencil_op(Keep, Keep, Keep)?;
            fill(gl).map(|()| PRIMARY)
        });
    }
}

fn blending(cases: &mut Cases) {
    use BlendFactor::*;
    let [source_alpha, target_alpha, constant_alpha] = [PRIMARY, BACKGROUND, CONSTANT].map(|it| Vec4::splat(it.w));
    let pairs = [
        (One, Zero, Vec4::ONE),
        (SrcColor, OneMinusSrcColor, PRIMARY),
        (SrcAlpha, OneMinusSrcAlpha, source_alpha),
        (DstColor, OneMinusDstColor, BACKGROUND),
        (DstAlpha, OneMinusDstAlpha, target_alpha),
        (ConstantColor, OneMinusConstantColor, CONSTANT),
        (ConstantAlpha, OneMinusConstantAlpha, constant_alpha),
    ];
    let mut add = |equation: BlendEquation, [source, target]: [BlendFactor; 2], expected: Vec4| {
        cases.add(format!("blend {equation:?} with {source:?} and {target:?}"), move |gl| {
            gl.enable(Capability::Blend)?;
            gl.blend_color(CONSTANT)?;
            gl.blend_equation(equation)?;
            gl.blend_func(source, target)?;
            fill(gl).map(|()| expected)
        });
    };
    for (factor, inverse, weight) in pairs {
        add(BlendEquation::Add, [factor, inverse], PRIMARY * weight + BACKGROUND * (1.0 - weight));
        add(BlendEquation::Add, [inverse, factor], PRIMARY * (1.0 - weight) + BACKGROUND * weight);
    }
    add(BlendEquation::Add, [SrcAlphaSaturate, Zero], PRIMARY * source_alpha.min(1.0 - target_alpha).with_w(1.0));
    add(BlendEquation::Subtract, [One, SrcAlpha], PRIMARY - BACKGROUND * source_alpha);
    add(BlendEquation::ReverseSubtract, [SrcAlpha, One], BACKGROUND - PRIMARY * source_alpha);
    add(BlendEquation::Min, [Zero, SrcAlpha], PRIMARY.min(BACKGROUND));
    add(BlendEquation::Max, [Zero, SrcAlpha], PRIMARY.max(BACKGROUND));
}

fn logic_ops(cases: &mut Cases) {
    for &op in LogicOp::ALL {
        // The last four bits of an operation's token are its truth table.
        let apply = |source: f32, target: f32| {
            let [s, t] = [source, target].map(|value| (value * 255.0).round() as u8);
            let terms = [s & t, s & !t, !s & t, !s & !t].into_iter().zip(0..);
            f32::from(terms.filter(|(_, bit)| op.token() >> bit & 1 != 0).map(|(term, _)| term).sum::<u8>()) / 255.0
        };
        let expected = Vec4::from_array(std::array::from_fn(|part| apply(PRIMARY[part], BACKGROUND[part])));
        cases.add(format!("logic op {op:?}"), move |gl| {
            gl.enable(Capability::ColorLogicOp)?;
            gl.logic_op(op)?;
            fill(gl).map(|()| expected)
        });
    }
}
