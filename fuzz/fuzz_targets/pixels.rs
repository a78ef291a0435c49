//! The pixel unpacker and packer, under any pixel store and transfer. They need no device.

#![no_main]

use texenv::{Context, Options};
use texenv_fuzz::{calls::Call, dice::Dice};

const PIXEL_CALLS: &[&str] = &[
    "pixel_store",
    "pixel_transfer",
    "pixel_map",
    "tex_parameter",
    "whole_texture",
    "tex_image_1d",
    "tex_image_2d",
    "tex_image_3d",
    "tex_image_4d",
    "tex_sub_image_1d",
    "tex_sub_image_2d",
    "tex_sub_image_3d",
    "tex_sub_image_4d",
    "get_tex_image",
    "whole_blocks",
    "compressed_tex_image_2d",
    "get_compressed_tex_image",
    "color_table",
    "color_sub_table",
    "get_color_table",
    "polygon_stipple",
    "get_polygon_stipple",
    "new_list",
    "end_list",
    "call_list",
];

libfuzzer_sys::fuzz_target!(|script: &[u8]| {
    let (gl, dice) = (&mut Context::without_device(Options::default()), &mut Dice::new(0, script));
    while dice.has_script_left() {
        Call::named(dice.pick(PIXEL_CALLS)).apply(gl, dice, &mut String::new()).ok();
    }
});
