//! Arithmetic on a combiner's arguments, which keeps track of the function that it amounts to.

use std::ops::{Add, Mul, Sub};

use crate::state::texture::CombineSource;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Argument {
    pub source: CombineSource,
    pub is_alpha: bool,
    pub is_inverted: bool,
}

impl Argument {
    pub const ONE: Self = Self::of(CombineSource::One);

    const fn of(source: CombineSource) -> Self {
        Self { source, is_alpha: false, is_inverted: false }
    }

    pub fn inverse(self) -> Self {
        Self { is_inverted: !self.is_inverted, ..self }
    }
}

/// An argument, or the product of two.
pub(super) type Term = (Argument, Option<Argument>);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Form {
    Number(f32),
    Term(Term),
    Sum(Term, Term),
    /// Less 0.5.
    SignedSum(Term, Term),
    Difference(Term, Argument),
    Dot3(Argument, Argument),
    /// Something that no combiner computes.
    Other,
}

/// One half of a [`Combiner`](super::Combiner), or a part of one. The [module](super) lists what it can be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Formula {
    pub(super) form: Form,
    pub(super) scale: f32,
}

impl Formula {
    const fn new(form: Form) -> Self {
        Self { form, scale: 1.0 }
    }

    const fn argument(argument: Argument) -> Self {
        Self::new(Form::Term((argument, None)))
    }

    pub(super) const fn of(source: CombineSource) -> Self {
        Self::argument(Argument::of(source))
    }

    /// An argument's alpha, in every channel.
    pub fn alpha(self) -> Self {
        self.as_argument().map_or(Self::new(Form::Other), |one| Self::argument(Argument { is_alpha: true, ..one }))
    }

    /// This argument where `by` is 0, and `to` where it is 1.
    pub fn lerp(self, to: impl Into<Self>, by: Self) -> Self {
        let factor = |formula: Self| formula.as_argument().map_or(Self::new(Form::Other), Self::argument);
        factor(to.into()) * by + factor(self) * (1.0 - by)
    }

    /// The dot product of two arguments, whose channels stand for -1 to 1, in every channel.
    pub fn dot3(self, other: Self) -> Self {
        Self::new(self.as_argument().zip(other.as_argument()).map_or(Form::Other, |(a, b)| Form::Dot3(a, b)))
    }

    /// The form, unless it is scaled: only a whole formula can be.
    fn unscaled(self) -> Form {
        if self.scale == 1.0 { self.form } else { Form::Other }
    }

    fn as_argument(self) -> Option<Argument> {
        self.unscaled().term().and_then(|(argument, factor)| factor.is_none().then_some(argument))
    }
}

impl Form {
    pub fn term(self) -> Option<Term> {
        match self {
            Self::Number(0.0) => Some((Argument::of(CombineSource::Zero), None)),
            Self::Number(1.0) => Some((Argument::ONE, None)),
            Self::Term(term) => Some(term),
            _ => None,
        }
    }
}

impl From<f32> for Formula {
    fn from(number: f32) -> Self {
        Self::new(Form::Number(number))
    }
}

impl<T: Into<Self>> Mul<T> for Formula {
    type Output = Self;

    fn mul(self, other: T) -> Self {
        let other = other.into();
        let (form, factor) = match (self.form, other.form) {
            (Form::Number(number), form) | (form, Form::Number(number)) => (form, number),
            (Form::Term((a, None)), Form::Term((b, None))) => (Form::Term((a, Some(b))), 1.0),
            _ => (Form::Other, 1.0),
        };
        Self { form, scale: factor * self.scale * other.scale }
    }
}

impl<T: Into<Self>> Add<T> for Formula {
    type Output = Self;

    fn add(self, other: T) -> Self {
        let terms = self.unscaled().term().zip(other.into().unscaled().term());
        Self::new(terms.map_or(Form::Other, |(a, b)| Form::Sum(a, b)))
    }
}

impl<T: Into<Self>> Sub<T> for Formula {
    type Output = Self;

    fn sub(self, other: T) -> Self {
        let other = other.into();
        Self::new(match (self.unscaled(), other.as_argument()) {
            (Form::Sum(a, b), _) if other == 0.5.into() => Form::SignedSum(a, b),
            (Form::Number(1.0), Some(argument)) => Form::Term((argument.inverse(), None)),
            (form, Some(argument)) => form.term().map_or(Form::Other, |term| Form::Difference(term, argument)),
            _ => Form::Other,
        })
    }
}

macro_rules! number_first {
    ($($operator:ident::$method:ident),+) => {$(
        impl $operator<Formula> for f32 {
            type Output = Formula;

            fn $method(self, formula: Formula) -> Formula {
                Formula::from(self).$method(formula)
            }
        }
    )+};
}

number_first!(Mul::mul, Add::add, Sub::sub);
