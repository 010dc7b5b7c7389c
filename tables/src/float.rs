use serde::{Deserialize, Serialize};
use std::fmt;

/// The floating-point type that a table is rounded to and certified for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Float {
    /// IEEE 754 binary32.
    F32,
    /// IEEE 754 binary64.
    F64,
}

impl Float {
    /// `u`, the largest relative error of one rounding.
    pub fn unit_roundoff(self) -> f64 {
        match self {
            Self::F32 => f64::from(f32::EPSILON) / 2.0,
            Self::F64 => f64::EPSILON / 2.0,
        }
    }

    /// The nearest value of this type.
    pub fn round(self, value: f64) -> f64 {
        match self {
            Self::F32 => f64::from(value as f32),
            Self::F64 => value,
        }
    }

    /// The least value of this type that is not below `value`, so that a bound stays a bound.
    pub fn round_up(self, value: f64) -> f64 {
        let nearest = self.round(value);
        if nearest < value { f64::from((nearest as f32).next_up()) } else { nearest }
    }

    /// The shortest decimal that reads back as `value` in this type. It always has a point or an
    /// exponent, which makes it a floating-point literal in Rust, C and the shader languages.
    pub fn literal(self, value: f64) -> String {
        match self {
            Self::F32 => format!("{:?}", value as f32),
            Self::F64 => format!("{value:?}"),
        }
    }
}

impl fmt::Display for Float {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::F32 => "f32",
            Self::F64 => "f64",
        })
    }
}
