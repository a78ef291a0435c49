//! Blocks of uniform values, each declared once for Rust and WGSL.

use std::sync::Arc;

use glam::{Mat4, UVec2, UVec4, Vec2, Vec4};

/// A type that has the same layout in Rust and in a WGSL uniform buffer.
pub trait Block: bytemuck::Pod {
    const NAME: &'static str;
}

macro_rules! builtin_types {
    ($($ty:ty = $name:literal),+) => {$(
        impl Block for $ty {
            const NAME: &'static str = $name;
        }
    )+};
}

builtin_types!(
    f32 = "f32",
    u32 = "u32",
    Vec2 = "vec2f",
    UVec2 = "vec2u",
    Vec4 = "vec4f",
    UVec4 = "vec4u",
    Mat4 = "mat4x4f"
);

/// Declares structs and constants, and `declarations()` with their WGSL.
/// `Pod` refuses padding, which is all that could set the two layouts apart.
macro_rules! blocks {
    (
        $(constants { $($(#[doc = $constant_doc:literal])* const $constant:ident = $value:expr;)+ })?
        $($(#[doc = $doc:literal])* pub struct $name:ident { $($(#[doc = $field_doc:literal])* $field:ident: $ty:ty,)+ })+
    ) => {
        $($($(#[doc = $constant_doc])* const $constant: u32 = $value;)+)?
        $(
            $(#[doc = $doc])*
            #[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
            #[repr(C, align(16))]
            pub struct $name { $($(#[doc = $field_doc])* pub $field: $ty,)+ }

            impl $crate::key::Block for $name {
                const NAME: &'static str = stringify!($name);
            }
        )+

        pub(super) fn declarations() -> Vec<String> {
            vec![
                $($(format!("{}const {} = {}u;\n", concat!($("//", $constant_doc, "\n",)* ""), stringify!($constant), $constant),)+)?
                $([
                    concat!($("//", $doc, "\n",)* "struct ", stringify!($name), " {\n"),
                    $(concat!($("    //", $field_doc, "\n",)* "    ", stringify!($field), ": "), <$ty as $crate::key::Block>::NAME, ",\n",)+
                    "}\n",
                ].concat(),)+
            ]
        }
    };
}

/// The values of one uniform buffer.
#[derive(Clone, Debug, Default)]
pub struct Uniforms {
    pub words: Vec<u32>,
    /// Tables for the storage buffer, each with the word that is to hold its offset.
    tables: Vec<(usize, Arc<[f32]>)>,
}

impl Uniforms {
    pub fn clear(&mut self) {
        self.words.clear();
        self.tables.clear();
    }

    #[inline]
    pub fn push(&mut self, block: impl bytemuck::Pod) {
        self.words.extend(bytemuck::cast_slice(bytemuck::bytes_of(&block)));
    }

    /// Notes a table for the field that lies `field_offset` bytes into the next block.
    pub fn attach(&mut self, field_offset: usize, table: Arc<[f32]>) {
        self.tables.push((self.words.len() + field_offset / size_of::<u32>(), table));
    }

    /// Writes down where `place` puts each table.
    pub fn place_tables(&mut self, mut place: impl FnMut(&Arc<[f32]>) -> u32) {
        for (word, table) in &self.tables {
            self.words[*word] = place(table);
        }
    }
}
