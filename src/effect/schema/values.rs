//! Describes the values that are no tables. `file/values.rs` reads them.

use super::types::{Choice, Describe, Type};
use crate::assets::{Bitmap, Grid, Mesh};
use crate::effect::keys::limits::Limits;
use crate::effect::keys::{Keyword, Word, help_in};
use crate::effect::{Aspect, Between, Frame, Keyframe, Picture, Rate, SortPasses, Vectors};

/// Words that stand beside other forms of a value, each with its help.
pub(super) fn words(words: &[(&'static str, &str)]) -> Type {
    let choice =
        |&(word, help): &(_, &str)| Choice { word, synonyms: &[], help: help.into(), keys: Vec::new() };
    Type::Word(words.iter().map(choice).collect())
}

impl<T: Keyword> Describe for T {
    fn describe(_: &Limits) -> Type {
        let choice = |&Word { word, synonyms, doc, .. }: &Word<T>| Choice {
            word,
            synonyms,
            help: help_in(doc),
            keys: Vec::new(),
        };
        Type::Word(T::WORDS.iter().map(choice).collect())
    }

    fn to_toml(&self) -> Option<String> {
        Some(format!("\"{self}\""))
    }
}

macro_rules! describe {
    ($($($type:ty),+ = |$limits:pat_param| $description:expr $(, |$value:ident| $toml:expr)?;)*) => {
        $(describe!(@each [$($type),+] { |$limits| $description $(, |$value| $toml)? });)*
    };
    (@each [$($type:ty),+] $body:tt) => { $(describe!(@one $type $body);)+ };
    (@one $type:ty { |$limits:pat_param| $description:expr $(, |$value:ident| $toml:expr)? }) => {
        impl Describe for $type {
            fn describe($limits: &Limits) -> Type {
                $description
            }

            $(fn to_toml(&self) -> Option<String> {
                let $value = self;
                $toml
            })?
        }
    };
}
pub(super) use describe;

describe! {
    bool = |_| Type::Flag, |flag| Some(flag.to_string());
    u32 = |limits| Type::Whole(limits.count()), |count| Some(count.to_string());
    f32 = |limits| Type::Number(limits.range()), |number| Some(number.to_string());
    String = |_| Type::Text;
    Bitmap, Grid<f32>, Mesh, Picture, Vectors = |_| Type::File;

    Between = |limits| Type::Range(f32::describe(limits).into()),
        |range| if range.min == range.max { range.min.to_toml() } else { [range.min, range.max].to_toml() };
    Aspect = |limits| Type::AnyOf(vec![Between::describe(limits), words(&[("image", "That of the sheet's cells.")])]),
        |aspect| if let Self::Ratio(ratio) = aspect { ratio.to_toml() } else { None };
    Rate = |limits| Type::AnyOf(vec![f32::describe(limits), words(&[("fill", "Keeps a stream full.")])]),
        |rate| if let Self::PerSecond(rate) = rate { rate.to_toml() } else { None };
    SortPasses = |_| Type::AnyOf(vec![Type::Whole(1..=u32::MAX), words(&[("all", "A whole sort in each frame.")])]),
        |passes| if let Self::PerFrame(count) = passes { count.to_toml() } else { None };
    Frame = |limits| Type::AnyOf(vec![
            u32::describe(limits),
            words(&[("random", "Any one cell, for life."), ("life", "Each cell in turn, over its life.")]),
        ]),
        |frame| if let Self::Cell(cell) = frame { cell.to_toml() } else { None };
}

impl<const N: usize> Describe for [f32; N] {
    fn describe(limits: &Limits) -> Type {
        match limits {
            Limits::Color if N == 4 => Type::ColorWithAlpha,
            Limits::Color => Type::Color,
            _ => Type::Vector(N, limits.range()),
        }
    }

    fn to_toml(&self) -> Option<String> {
        Some(format!("[{}]", self.map(|part| part.to_string()).join(", ")))
    }
}

impl<T: Describe> Describe for Option<T> {
    fn describe(limits: &Limits) -> Type {
        T::describe(limits)
    }
}

impl<T: Describe> Describe for Vec<T> {
    fn describe(limits: &Limits) -> Type {
        Type::List(T::describe(limits).into())
    }
}

impl<T: Describe> Describe for Vec<Keyframe<T>> {
    fn describe(limits: &Limits) -> Type {
        Type::Curve(T::describe(limits).into(), limits.range_of_keyframes())
    }

    fn to_toml(&self) -> Option<String> {
        if let [constant] = self.as_slice() { constant.value.to_toml() } else { None }
    }
}
