//! Arguments for random calls: mostly sensible, and now and then absurd.

use texenv::glam::{Mat4, Vec2, Vec3, Vec4};
use texenv::*;

use super::dice::Dice;

impl Dice<'_> {
    fn is_wild(&mut self) -> bool {
        self.below(16) == 15
    }

    /// A name, an index or a level.
    pub fn small(&mut self) -> u32 {
        match self.is_wild() {
            true => self.pick(&[7, 15, 16, 31, 32, 255, 65535, i32::MAX as u32, 1 << 31, u32::MAX - 1, u32::MAX]),
            false => self.pick(&[0, 0, 1, 1, 2, 3]),
        }
    }

    /// A count or the side of an image.
    pub fn side(&mut self) -> u32 {
        if self.is_wild() { self.pick(&[0, 17, 65537, 1 << 30, u32::MAX]) } else { self.pick(&[1, 2, 4, 4, 3, 6, 8]) }
    }

    /// Zero, as levels, borders and strides mostly are.
    pub fn zero(&mut self) -> u32 {
        if self.below(4) == 3 { self.small() } else { 0 }
    }

    pub fn signed(&mut self) -> i32 {
        if self.is_wild() { self.pick(&[i32::MIN, -65537, -1, 40000, i32::MAX - 1, i32::MAX]) } else { self.int(0..=4) }
    }

    pub fn offset(&mut self) -> usize {
        if self.is_wild() { self.pick(&[1, 1 << 31, usize::MAX / 2, usize::MAX]) } else { self.below(3) * 4 }
    }

    pub fn float(&mut self) -> f32 {
        let wild = [f32::NAN, f32::INFINITY, f32::NEG_INFINITY, f32::MAX, f32::MIN, 1e-40, -0.0, 1e9, 300.0, 2.0];
        if self.is_wild() { self.pick(&wild) } else { self.int(-4..=8) as f32 / 8.0 }
    }

    pub fn vec2(&mut self) -> Vec2 {
        self.array(Self::float).into()
    }

    pub fn vec3(&mut self) -> Vec3 {
        self.array(Self::float).into()
    }

    pub fn vec4(&mut self) -> Vec4 {
        self.array(Self::float).into()
    }

    pub fn matrix(&mut self) -> Mat4 {
        Mat4::IDENTITY + Mat4::from_cols_array(&self.array(Self::float)) * 0.25
    }

    pub fn floats(&mut self) -> Vec<f32> {
        let len = self.pick(&[0, 1, 2, 3, 16, 17, 64, 300]);
        self.list(len, Self::float)
    }

    pub fn smalls(&mut self) -> Vec<u32> {
        let len = self.below(8);
        self.list(len, Self::small)
    }

    /// Image or vertex data, which may be too short.
    pub fn data(&mut self) -> Vec<u8> {
        let len = if self.is_wild() { self.below(40) } else { 16 << 10 };
        if self.flip() {
            self.bytes(len)
        } else {
            (0..len / 4).flat_map(|n| ((n % 7) as f32 / 3.0 - 1.0).to_ne_bytes()).collect()
        }
    }

    pub fn pointer(&mut self) -> Pointer {
        if self.one_in(3) { Pointer::Offset(self.offset()) } else { Pointer::Bytes(self.data().into(), self.offset()) }
    }

    /// The first choice half of the time, and otherwise any.
    pub fn often<T: Copy>(&mut self, usual: T, all: &[T]) -> T {
        if self.flip() { usual } else { self.pick(all) }
    }

    pub fn pixel_format(&mut self) -> PixelFormat {
        self.often(PixelFormat::Rgba, PixelFormat::ALL)
    }

    pub fn pixel_type(&mut self) -> PixelType {
        self.often(PixelType::UnsignedByte, PixelType::ALL)
    }

    pub fn internal_format(&mut self) -> InternalFormat {
        self.often(InternalFormat::Rgba8, InternalFormat::ALL)
    }

    pub fn compressed_format(&mut self) -> InternalFormat {
        use InternalFormat::*;
        match self.is_wild() {
            true => self.internal_format(),
            false => self.often(CompressedRgbaS3tcDxt5, &[CompressedRgbS3tcDxt1, CompressedRgbaS3tcDxt1, Rgba4S3tc]),
        }
    }

    pub fn texture_target(&mut self) -> TextureTarget {
        self.often(TextureTarget::Texture2D, TextureTarget::ALL)
    }

    /// A setting with any name of `names`, and the first random values that decode for it.
    pub fn setting<N: Copy, S>(&mut self, names: &[N], decode: fn(N, RawValues<'_>) -> Result<S>) -> S {
        let tokens = [
            &MinFilter::ALL.iter().map(|filter| filter.token()).collect::<Vec<_>>()[..],
            &MagFilter::ALL.iter().map(|filter| filter.token()).collect::<Vec<_>>(),
            &Wrap::ALL.iter().map(|wrap| wrap.token()).collect::<Vec<_>>(),
            &EnvMode::ALL.iter().map(|mode| mode.token()).collect::<Vec<_>>(),
            &CombineFunction::ALL.iter().map(|function| function.token()).collect::<Vec<_>>(),
            &TexGenMode::ALL.iter().map(|mode| mode.token()).collect::<Vec<_>>(),
            // Comparisons, operands, fog modes, sources, units, coordinate sets, and the remaining modes.
            &[0x200, 0x203, 0x206, 0x300, 0x301, 0x302, 0x303, 0x800, 0x801, 0x1702, 0x8576, 0x8577, 0x8578],
            &[0x84C0, 0x84C1, 0x84C2, 0x84DF, 0x83C6, 0x83C7, 0x83E5, 0x1906, 0x1909, 0x8049, 0x884E, 0x819C, 0x819D],
            &[0x8451, 0x8452, 0x855B, 0x855C, 0x2502, 0x81F9, 0x81FA, 0x0B04, 0x8356, 0, 1],
        ]
        .concat();
        loop {
            let name = self.pick(names);
            let numbers: [f32; 7] = match self.flip() {
                true => self.array(Self::float),
                false => self.array(|dice| dice.signed() as f32),
            };
            let start = self.below(tokens.len());
            let by_token = |token: &u32| decode(name, RawValues::Ints(&[*token as i32])).ok();
            // Only a token is refused for a number that is none.
            let setting = match decode(name, RawValues::Floats(&[12345.0; 7])) {
                Ok(_) => decode(name, RawValues::Floats(&numbers)).ok(),
                Err(_) => tokens[start..].iter().chain(&tokens).find_map(by_token),
            };
            if let Some(setting) = setting {
                return setting;
            }
        }
    }
}
