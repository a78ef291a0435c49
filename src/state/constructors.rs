//! Settings that hold a vector, made from a plain array.

use glam::{Vec3, Vec4};

use super::fragment::FogParameter;
use super::lighting::{Light, LightModel, Material};
use super::raster::PointParameter;
use super::texture::{ColorTableParameter, TexEnv, TexGen, TexParameter};

macro_rules! constructors {
    ($($setting:ident { $($name:ident: $variant:ident($vector:ty)),+ $(,)? })+) => {$(
        impl $setting {$(
            #[doc = concat!("[`", stringify!($variant), "`](Self::", stringify!($variant), ") from an array or a vector.")]
            pub fn $name(value: impl Into<$vector>) -> Self {
                Self::$variant(value.into())
            }
        )+}
    )+};
}

constructors! {
    ColorTableParameter { scale: Scale(Vec4), bias: Bias(Vec4) }
    FogParameter { color: Color(Vec4) }
    Light {
        ambient: Ambient(Vec4),
        diffuse: Diffuse(Vec4),
        specular: Specular(Vec4),
        position: Position(Vec4),
        spot_direction: SpotDirection(Vec3),
    }
    LightModel { ambient: Ambient(Vec4) }
    Material {
        ambient: Ambient(Vec4),
        diffuse: Diffuse(Vec4),
        specular: Specular(Vec4),
        emission: Emission(Vec4),
        ambient_and_diffuse: AmbientAndDiffuse(Vec4),
        color_indexes: ColorIndexes(Vec3),
    }
    PointParameter { distance_attenuation: DistanceAttenuation(Vec3) }
    TexEnv { color: Color(Vec4), bias: Bias(Vec4) }
    TexGen {
        object_plane: ObjectPlane(Vec4),
        eye_plane: EyePlane(Vec4),
        object_point: ObjectPoint(Vec4),
        eye_point: EyePoint(Vec4),
    }
    TexParameter {
        border_color: BorderColor(Vec4),
        post_filter_bias: PostFilterBias(Vec4),
        post_filter_scale: PostFilterScale(Vec4),
    }
}
