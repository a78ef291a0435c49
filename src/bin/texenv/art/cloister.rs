//! One bay of an endless cloister, and its baked light. It runs along z; the sun stands to the left.

use std::f32::consts::PI;

use image::RgbaImage;
use texenv::glam::{Vec2, Vec3, Vec3Swizzles, vec2, vec3};

use super::{Mesh, Vertex, ease, noise, paint};

/// The length of a bay, which has a rib at each end and an opening at z = 0.
pub const BAY: f32 = 3.0;
pub const LANTERN: Vec3 = vec3(0.0, 3.05, 0.0);
pub const VAULT: Arch = Arch { radius: 1.7, spring: 3.1 };
const RIB: Arch = Arch { radius: 1.48, ..VAULT };
const RIB_WIDTH: f32 = 0.44;
const OPENING: Arch = Arch { radius: 0.95, spring: 1.75 };
const OPENING_TRIM: Arch = Arch { radius: 1.22, ..OPENING };
const WALL_THICKNESS: f32 = 0.4;
const TO_SUN: Vec3 = vec3(-0.83, 0.43, 0.355);
const SUNLIGHT: Vec3 = vec3(3.3, 2.45, 1.45);
const SKYLIGHT: Vec3 = vec3(0.30, 0.48, 0.95);

/// Two uprights under a half circle.
#[derive(Clone, Copy)]
pub struct Arch {
    pub radius: f32,
    pub spring: f32,
}

impl Arch {
    /// The outline from the right foot to the left. The half circle is the middle half of 0..1.
    fn outline(self, along: f32) -> Vec2 {
        let height = self.spring * (4.0 * along.min(1.0 - along)).min(1.0);
        self.radius * Vec2::from_angle(PI * (2.0 * along - 0.5).clamp(0.0, 1.0)) + vec2(0.0, height)
    }

    /// How far a point lies inside the outline.
    fn depth(self, point: Vec2) -> f32 {
        self.radius - vec2(point.x, (point.y - self.spring).max(0.0)).length()
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Material {
    Wall,
    Floor,
    Trim,
}

/// A surface with a cell of its own in the light maps.
struct Patch {
    material: Material,
    cells: [u32; 2],
    point: fn(Vec2) -> Vec3,
    /// The material's texture coordinate, from the patch's own and the point.
    coord: fn(Vec2, Vec3) -> Vec2,
}

/// The cells of the light maps, and the texels along a cell's side.
const ATLAS: Vec2 = vec2(4.0, 2.0);
const CELL: f32 = 64.0;

const PATCHES: [Patch; 8] = [
    Patch {
        material: Material::Floor,
        cells: [1, 1],
        point: |at| vec3(VAULT.radius - (2.0 * VAULT.radius + WALL_THICKNESS) * at.x, 0.0, BAY * (at.y - 0.5)),
        coord: |_, point| point.xz() / 1.5,
    },
    Patch {
        material: Material::Wall,
        cells: [1, 1],
        point: |at| vec3(VAULT.radius, VAULT.spring * at.y, BAY * (at.x - 0.5)),
        coord: |_, point| point.zy() / BAY,
    },
    Patch {
        material: Material::Wall,
        cells: [1, 20],
        point: |at| VAULT.outline(0.25 + 0.5 * at.y).extend(BAY * (at.x - 0.5)),
        coord: |at, point| vec2(point.z, VAULT.spring + PI * VAULT.radius * at.y) / BAY,
    },
    // The outer wall fans out from its opening.
    Patch {
        material: Material::Wall,
        cells: [40, 2],
        point: |at| {
            let edge = Arch { radius: 2.1, ..OPENING }.outline(at.x).clamp(vec2(-BAY / 2.0, 0.0), vec2(BAY / 2.0, 3.1));
            in_outer_wall(OPENING_TRIM.outline(at.x).lerp(edge, at.y), 0.0)
        },
        coord: |_, point| point.zy() / BAY,
    },
    Patch {
        material: Material::Trim,
        cells: [40, 1],
        point: |at| in_outer_wall(OPENING.outline(at.x).lerp(OPENING_TRIM.outline(at.x), at.y), 0.0),
        coord: |at, _| vec2(0.25 * at.y, 3.0 * at.x),
    },
    Patch {
        material: Material::Trim,
        cells: [40, 1],
        point: |at| in_outer_wall(OPENING.outline(at.x), WALL_THICKNESS * (1.0 - at.y)),
        coord: |at, _| vec2(0.4 * at.y, 3.0 * at.x),
    },
    // The rib: its face, then its underside. No one looks back at its other face.
    Patch {
        material: Material::Trim,
        cells: [40, 1],
        point: |at| VAULT.outline(at.x).lerp(RIB.outline(at.x), at.y).extend((RIB_WIDTH - BAY) / 2.0),
        coord: |at, _| vec2(0.2 * at.y, 4.0 * at.x),
    },
    Patch {
        material: Material::Trim,
        cells: [40, 1],
        point: |at| RIB.outline(at.x).extend(RIB_WIDTH * (0.5 - at.y) - BAY / 2.0),
        coord: |at, _| vec2(0.2 + 0.4 * at.y, 4.0 * at.x),
    },
];

fn in_outer_wall(point: Vec2, depth: f32) -> Vec3 {
    vec3(-VAULT.radius - depth, point.y, point.x)
}

/// The parts of a bay that are of one material. Coordinate set 1 addresses the light maps.
pub fn mesh(material: Material) -> Mesh {
    let mut mesh = Mesh::default();
    for (index, patch) in PATCHES.iter().enumerate().filter(|(_, patch)| patch.material == material) {
        let cell = vec2(index as f32 % ATLAS.x, (index as f32 / ATLAS.x).floor());
        mesh.add_grid(patch.cells, |at| {
            let vertex = Vertex::on(patch.point, at);
            let in_light_map = (cell + (0.5 + at * (CELL - 1.0)) / CELL) / ATLAS;
            Vertex { coords: [(patch.coord)(at, vertex.position), in_light_map], ..vertex }
        });
    }
    mesh
}

/// A light map, at half brightness so that the scene can double it.
fn bake(light: impl Fn(Vec3, Vec3) -> Vec3 + Sync) -> RgbaImage {
    paint((ATLAS * CELL).as_uvec2().to_array(), |at| {
        let cell = (at * ATLAS).floor();
        let patch = &PATCHES[(cell.y * ATLAS.x + cell.x) as usize];
        let vertex = Vertex::on(patch.point, ((at * ATLAS - cell) * CELL - 0.5) / (CELL - 1.0));
        0.5 * light(vertex.position, vertex.normal)
    })
}

/// The light of the sun, of the sky in the openings, and of the sunlit stone.
pub fn daylight() -> RgbaImage {
    let lamps = indirect_lamps();
    bake(|point, normal| {
        let direct = SUNLIGHT * normal.dot(TO_SUN).max(0.0) * sunshine(point + 0.03 * normal);
        let indirect: Vec3 = lamps.iter().map(|lamp| lamp.light_on(point, normal)).sum();
        (direct + (indirect + vec3(0.03, 0.032, 0.055)) * openness(point, normal)).powf(1.0 / 1.9)
    })
}

pub fn lantern_light() -> RgbaImage {
    bake(|point, normal| {
        let from_bay = |bay: i32| {
            let to_lantern = LANTERN + Vec3::Z * BAY * bay as f32 - point;
            normal.dot(to_lantern.normalize()).max(0.0) / to_lantern.length_squared().powf(1.5)
        };
        vec3(1.5, 0.8, 0.25) * (-2..=2).map(from_bay).sum::<f32>() * openness(point, normal)
    })
}

/// A small glowing surface.
struct Lamp {
    position: Vec3,
    facing: Vec3,
    power: Vec3,
}

impl Lamp {
    /// The hall is all but convex, so nothing stands between a lamp and a point.
    fn light_on(&self, point: Vec3, normal: Vec3) -> Vec3 {
        let to_lamp = self.position - point;
        let spread = to_lamp.length_squared() + 0.3;
        self.power * normal.dot(to_lamp).max(0.0) * (-self.facing.dot(to_lamp)).max(0.0) / (spread * spread)
    }
}

/// Lamps across each opening for the sky, and where the sunbeams through it land.
fn indirect_lamps() -> Vec<Lamp> {
    let mut lamps = Vec::new();
    for (bay, spot) in (-3..=3).flat_map(|bay| (0..15).map(move |spot| (bay as f32, spot))) {
        let in_opening = vec2(0.6 * (spot % 3 - 1) as f32 + BAY * bay, 0.25 + 0.5 * (spot / 3) as f32);
        let position = in_outer_wall(in_opening, WALL_THICKNESS);
        lamps.push(Lamp { position, facing: vec3(0.9, -0.4, 0.0), power: 0.07 * SKYLIGHT });
        let (to_floor, to_wall) = (position.y / TO_SUN.y, (position.x - VAULT.radius) / TO_SUN.x);
        lamps.push(Lamp {
            position: position - TO_SUN * to_floor.min(to_wall),
            facing: if to_floor < to_wall { Vec3::Y } else { Vec3::NEG_X },
            power: 0.03 * SUNLIGHT * vec3(1.0, 0.8, 0.62),
        });
    }
    lamps
}

/// The distance from a point to the nearest masonry.
fn clearance(point: Vec3) -> f32 {
    let along = (point.z + BAY / 2.0).rem_euclid(BAY) - BAY / 2.0;
    let rib = RIB.depth(point.xy()).max((BAY - RIB_WIDTH) / 2.0 - along.abs());
    let hall = VAULT.depth(point.xy()).min(rib);
    let opening = OPENING.depth(vec2(along, point.y)).min(-point.x);
    hall.max(opening).max(-VAULT.radius - WALL_THICKNESS - point.x)
}

/// How much of the sun a point sees.
fn sunshine(point: Vec3) -> f32 {
    let (mut distance, mut least) = (0.02, f32::MAX);
    while least > -1.0 && (point + distance * TO_SUN).x > -VAULT.radius - WALL_THICKNESS {
        let clear = clearance(point + distance * TO_SUN);
        least = least.min(clear / (0.03 + 0.012 * distance));
        distance += clear.max(0.03);
    }
    ease(-1.0, 1.0, least)
}

/// 1 in the open and less in a corner.
fn openness(point: Vec3, normal: Vec3) -> f32 {
    let free = |reach: f32| {
        let probe = point + reach * normal;
        (clearance(probe).min(probe.y) / reach).clamp(0.0, 1.0)
    };
    0.25 + 0.25 * (free(0.12) + free(0.3) + free(0.6))
}

/// Weathered stone in blocks of the given counts, each coloured by its place and its luck.
fn blocks(at: Vec2, counts: Vec2, stagger: f32, color: impl Fn(Vec2, Vec3) -> Vec3) -> Vec3 {
    let worn = at + 0.002 * noise::fractal(at, [24, 24], 2, 1);
    let mut place = worn * counts;
    place.x += stagger * place.y.floor();
    let place = place.rem_euclid(counts);
    let to_edge = (0.5 - (place.fract_gl() - 0.5).abs()) / counts;
    let bevel = ease(0.012, 0.003, to_edge.y) * (place.y.fract() - 0.5).signum();
    let grain = 0.1 * noise::fractal(at, [6, 6], 3, 2) + 0.07 * noise::fractal(at, [64, 64], 3, 3);
    let stone = color(place.floor(), noise::random(place, 4)) * (1.0 + grain + 0.08 * bevel);
    stone * (0.58 + 0.42 * ease(0.001, 0.005, to_edge.min_element()))
}

pub fn texture(material: Material) -> RgbaImage {
    const CREAM: Vec3 = super::rgb(0xDCCFB8);
    const BRICK: Vec3 = super::rgb(0xAE573F);
    const SLATE: Vec3 = super::rgb(0x56636E);
    let either = |dark: Vec3, place: Vec2, luck: Vec3| {
        (if place.element_sum() % 2.0 == 0.0 { dark } else { CREAM }) * (0.88 + 0.16 * luck.x)
    };
    paint([512, 512], |at| match material {
        Material::Wall => blocks(at, vec2(5.0, 10.0), 0.5, |_, luck| {
            super::rgb(0xC9B79C).lerp(super::rgb(0xBDA07E), luck.y) * (0.86 + 0.2 * luck.x)
        }),
        Material::Floor => {
            let diagonal = vec2(at.x + at.y, at.x - at.y);
            blocks(diagonal, vec2(2.0, 2.0), 0.0, |place, luck| either(SLATE, place, luck))
        }
        Material::Trim => blocks(at, vec2(1.0, 8.0), 0.0, |place, luck| either(BRICK, place, luck)),
    })
}
