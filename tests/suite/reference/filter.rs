//! Which texels of one axis a filter reads, and with what weights (OpenGL 1.5, sections 3.8.7 and 3.8.8).

use texenv::Wrap;

#[derive(Clone, Copy, Debug)]
pub enum Kernel<'a> {
    Nearest,
    Linear,
    /// SGIS_texture_filter4, with its samples of f on 0..=2, or none for the default.
    Four(Option<&'a [f64]>),
}

/// A texel's index, where 0 is the first inside the border, and its weight.
pub type Tap = (i64, f64);

impl Kernel<'_> {
    pub fn taps(self, coordinate: f64, size: usize, wrap: Wrap) -> Vec<Tap> {
        let mirrored = coordinate.abs().max(0.5 / size as f64);
        let (coordinate, wrap) = match wrap {
            Wrap::MirrorClamp => (mirrored, Wrap::Clamp),
            Wrap::MirrorClampToEdge => (mirrored, Wrap::ClampToEdge),
            Wrap::MirrorClampToBorder => (mirrored, Wrap::ClampToBorder),
            _ => (coordinate, wrap),
        };
        let u = Self::wrapped(coordinate, size as f64, wrap);
        let (below, fraction) = ((u - 0.5).floor() as i64, (u - 0.5).rem_euclid(1.0));
        let last = size as i64 - 1;
        let taps = match self {
            Self::Nearest if wrap == Wrap::Clamp => vec![((u as i64).min(last), 1.0)],
            Self::Nearest => vec![(u.floor() as i64, 1.0)],
            Self::Linear => vec![(below, 1.0 - fraction), (below + 1, fraction)],
            Self::Four(samples) => {
                (-1..=2).map(|step| (below + step, weight(samples, (step as f64 - fraction).abs()))).collect()
            }
        };
        let folded = |index: i64| match wrap {
            Wrap::Repeat => index.rem_euclid(last + 1),
            Wrap::MirroredRepeat => index.rem_euclid(2 * last + 2).min((-1 - index).rem_euclid(2 * last + 2)),
            Wrap::ClampToEdge => index.clamp(0, last),
            _ => index,
        };
        taps.into_iter().map(|(index, weight)| (folded(index), weight)).collect()
    }

    /// The coordinate in texels, after the clamps.
    fn wrapped(coordinate: f64, size: f64, wrap: Wrap) -> f64 {
        let inset = match wrap {
            Wrap::Clamp => 0.0,
            Wrap::ClampToEdge => 0.5,
            Wrap::ClampToBorder => -0.5,
            _ => f64::NEG_INFINITY,
        };
        (coordinate * size).clamp(inset, size - inset)
    }
}

fn weight(samples: Option<&[f64]>, distance: f64) -> f64 {
    let Some(samples) = samples else { return catmull_rom(distance) };
    let spacing = 2.0 / (samples.len() - 1) as f64;
    let points: Vec<[f64; 2]> = samples.iter().enumerate().map(|(index, &f)| [index as f64 * spacing, f]).collect();
    piecewise_linear(&points, distance)
}

fn catmull_rom(x: f64) -> f64 {
    if x < 1.0 { 1.0 - 2.5 * x * x + 1.5 * x.powi(3) } else { 0.5 * (1.0 - x) * (2.0 - x).powi(2) }
}

/// The function through `points`, level beyond the outermost. Of two points at one place the later counts.
pub fn piecewise_linear(points: &[[f64; 2]], x: f64) -> f64 {
    let left = points.iter().filter(|point| point[0] <= x).max_by(|a, b| a[0].total_cmp(&b[0]));
    let right = points.iter().rev().filter(|point| point[0] > x).min_by(|a, b| a[0].total_cmp(&b[0]));
    match (left, right) {
        (Some([x0, y0]), Some([x1, y1])) => y0 + (y1 - y0) * (x - x0) / (x1 - x0),
        (Some([_, y]), None) | (None, Some([_, y])) => *y,
        (None, None) => 0.0,
    }
}
