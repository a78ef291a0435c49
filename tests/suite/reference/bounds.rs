//! Interval arithmetic on colours.

use std::ops::{Add, Mul, Sub};

use glam::DVec4;

/// The least and the greatest value of each of four components.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub low: DVec4,
    pub high: DVec4,
}

impl Bounds {
    /// What the specifications leave undefined.
    pub const ANY: Self = Self { low: DVec4::ZERO, high: DVec4::ONE };

    pub fn hull(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn of_all(values: impl IntoIterator<Item = Self>) -> Self {
        values.into_iter().reduce(Self::hull).expect("at least one value")
    }

    pub fn widened(self, by: f64) -> Self {
        Self { low: self.low - by, high: self.high + by }
    }

    pub fn clamped(self) -> Self {
        self.map(|end| end.clamp(DVec4::ZERO, DVec4::ONE))
    }

    /// Applies a function that never decreases.
    pub fn map(self, rising: impl Fn(DVec4) -> DVec4) -> Self {
        Self { low: rising(self.low), high: rising(self.high) }
    }

    /// One component in all four places.
    pub fn channel(self, index: usize) -> Self {
        self.map(|end| DVec4::splat(end[index]))
    }

    pub fn alpha(self) -> Self {
        self.channel(3)
    }

    pub fn with_alpha_of(self, other: Self) -> Self {
        Self { low: self.low.with_w(other.low.w), high: self.high.with_w(other.high.w) }
    }

    pub fn complement(self) -> Self {
        Self::from(1.0) - self
    }

    /// `self` where `amount` is 0 and `other` where it is 1.
    pub fn blend(self, other: Self, amount: Self) -> Self {
        let at = |amount: DVec4| self * (1.0 - amount) + other * amount;
        at(amount.low).hull(at(amount.high))
    }
}

impl From<DVec4> for Bounds {
    fn from(value: DVec4) -> Self {
        Self { low: value, high: value }
    }
}

impl From<f64> for Bounds {
    fn from(value: f64) -> Self {
        DVec4::splat(value).into()
    }
}

impl<T: Into<Bounds>> Add<T> for Bounds {
    type Output = Self;

    fn add(self, other: T) -> Self {
        let other = other.into();
        Self { low: self.low + other.low, high: self.high + other.high }
    }
}

impl<T: Into<Bounds>> Sub<T> for Bounds {
    type Output = Self;

    fn sub(self, other: T) -> Self {
        let other = other.into();
        Self { low: self.low - other.high, high: self.high - other.low }
    }
}

impl<T: Into<Bounds>> Mul<T> for Bounds {
    type Output = Self;

    fn mul(self, other: T) -> Self {
        let other = other.into();
        let products = [self.low * other.low, self.low * other.high, self.high * other.low, self.high * other.high];
        Self::of_all(products.map(Self::from))
    }
}
