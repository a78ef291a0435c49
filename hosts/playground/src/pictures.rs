//! The textures to choose from.

use texenv::glam::{Vec2, Vec3, Vec4, vec2, vec3};

pub const SIDE: u32 = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Picture {
    Bricks,
    BrickNormals,
    Chequers,
    Flower,
    Spotlight,
    /// About a middle grey; it is also every unit's detail image.
    Grain,
    /// The recipe's own image, and white where it has none.
    Yours,
}

impl Picture {
    pub const BUILT_IN: [Self; 6] =
        [Self::Bricks, Self::BrickNormals, Self::Chequers, Self::Flower, Self::Spotlight, Self::Grain];

    pub fn texels(self) -> Vec<Vec4> {
        let center = |index: u32| (vec2((index % SIDE) as f32, (index / SIDE) as f32) + 0.5) / SIDE as f32;
        (0..SIDE * SIDE).map(|index| self.color(center(index))).collect()
    }

    fn color(self, at: Vec2) -> Vec4 {
        let from_middle = at - 0.5;
        match self {
            Self::Bricks => {
                let (height, luck) = brick(at);
                let clay = vec3(0.56, 0.25, 0.18).lerp(vec3(0.74, 0.42, 0.27), luck) * (0.94 + 0.12 * random(at));
                vec3(0.55, 0.52, 0.47).lerp(clay, (3.0 * height).min(1.0)).extend(1.0)
            }
            Self::BrickNormals => {
                let fall = |step: Vec2| 2.0 * (brick(at - 0.002 * step).0 - brick(at + 0.002 * step).0);
                (0.5 + 0.5 * vec3(fall(Vec2::X), fall(Vec2::Y), 1.0).normalize()).extend(brick(at).0)
            }
            Self::Chequers if (8.0 * at).floor().element_sum() % 2.0 == 0.0 => Vec4::new(0.92, 0.92, 0.86, 1.0),
            Self::Chequers => Vec4::new(0.12, 0.35, 0.6, 0.25),
            Self::Flower => {
                let inside = 0.17 + 0.13 * (4.0 * from_middle.to_angle()).cos().abs() - from_middle.length();
                let heart = (12.0 - 160.0 * from_middle.length()).clamp(0.0, 1.0);
                let petal = vec3(0.1, 0.5, 0.55).lerp(vec3(0.03, 0.2, 0.35), 4.5 * inside);
                petal.lerp(vec3(0.8, 0.6, 0.15), heart).extend((150.0 * inside).clamp(0.0, 1.0))
            }
            Self::Spotlight => {
                let light = (-7.0 * at.distance_squared(vec2(0.4, 0.6))).exp();
                vec3(0.05, 0.07, 0.14).lerp(vec3(0.85, 0.76, 0.58), light).extend(1.0)
            }
            Self::Grain => Vec3::splat(0.25 + 0.25 * (random(at) + random((at * 64.0).floor() / 64.0))).extend(1.0),
            Self::Yours => Vec4::ONE,
        }
    }
}

/// The height of a wall, 0 in the mortar, and a number in 0..1 for the brick.
fn brick(at: Vec2) -> (f32, f32) {
    let place = vec2((4.0 * at.x + 0.5 * (8.0 * at.y).floor()).rem_euclid(4.0), 8.0 * at.y);
    let to_edge = (0.5 - (place.fract_gl() - 0.5).abs()) * vec2(2.0, 1.0);
    ((8.0 * (to_edge.min_element() - 0.04)).clamp(0.0, 1.0), random(place.floor()))
}

fn random(at: Vec2) -> f32 {
    (9871.0 * at.dot(vec2(157.3, 271.9)).sin()).abs().fract()
}
