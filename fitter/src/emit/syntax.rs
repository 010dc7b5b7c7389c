//! What differs between the languages.

use crate::Error;
use slerp_tables::{
    Float,
    plan::{Plan, Step},
};
use std::fmt;

/// A language that a table can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Language {
    /// Scalar Rust without dependencies
    #[value(alias = "rs")]
    Rust,
    /// A header for C99 and C++
    #[value(alias = "c++", alias = "cpp")]
    C,
    /// The WebGPU shading language
    Wgsl,
    /// The OpenGL and Vulkan shading language
    Glsl,
    /// The Direct3D shading language
    Hlsl,
}

/// Pairs hold the word for f32, then for f64.
pub(super) struct Syntax {
    pub(super) name: &'static str,
    pub(super) template: &'static str,
    /// Words that cannot name a function, separated by white space.
    pub(super) reserved: &'static str,
    /// What precedes the name of a local value.
    pub(super) binding: &'static str,
    pub(super) inverse_sqrt: &'static str,
    /// A statement that keeps the compiler quiet about an unused `x`.
    pub(super) ignore_x: Option<&'static str>,
    floats: [&'static str; 2],
    vectors: [&'static str; 2],
    suffixes: [&'static str; 2],
}

const RUST: Syntax = Syntax {
    name: "rust",
    template: include_str!("templates/rust.txt"),
    reserved: include_str!("reserved/rust.txt"),
    binding: "let",
    inverse_sqrt: "1.0 / ($a$.abs() + 1e-30).sqrt()",
    ignore_x: Some("let _ = x;"),
    floats: ["f32", "f64"],
    vectors: ["[f32; 4]", "[f64; 4]"],
    suffixes: ["", ""],
};

const C: Syntax = Syntax {
    name: "c",
    template: include_str!("templates/c.txt"),
    reserved: include_str!("reserved/c.txt"),
    binding: "const $float$",
    inverse_sqrt: "1.0$f$ / sqrt$f$(fabs$f$($a$) + 1e-30$f$)",
    ignore_x: Some("(void)x;"),
    floats: ["float", "double"],
    vectors: ["", ""],
    suffixes: ["f", ""],
};

const WGSL: Syntax = Syntax {
    name: "wgsl",
    template: include_str!("templates/wgsl.txt"),
    reserved: include_str!("reserved/wgsl.txt"),
    binding: "let",
    inverse_sqrt: "inverseSqrt(abs($a$) + 1e-30f)",
    ignore_x: None,
    floats: ["f32", ""],
    vectors: ["vec4<f32>", ""],
    suffixes: ["f", ""],
};

const GLSL: Syntax = Syntax {
    name: "glsl",
    template: include_str!("templates/glsl_hlsl.txt"),
    reserved: include_str!("reserved/glsl.txt"),
    binding: "$float$",
    inverse_sqrt: "inversesqrt(abs($a$) + 1e-30)",
    ignore_x: None,
    floats: ["float", "double"],
    vectors: ["vec4", "dvec4"],
    suffixes: ["", "lf"],
};

const HLSL: Syntax = Syntax {
    name: "hlsl",
    reserved: include_str!("reserved/hlsl.txt"),
    binding: "precise $float$",
    inverse_sqrt: "rsqrt(abs($a$) + 1e-30f)",
    vectors: ["float4", "double4"],
    suffixes: ["f", "L"],
    ..GLSL
};

impl Syntax {
    pub(super) fn float_name(&self, float: Float) -> &'static str {
        self.floats[usize::from(float == Float::F64)]
    }

    pub(super) fn vector_name(&self, float: Float) -> &'static str {
        self.vectors[usize::from(float == Float::F64)]
    }

    pub(super) fn suffix(&self, float: Float) -> &'static str {
        self.suffixes[usize::from(float == Float::F64)]
    }

    pub(super) fn literal(&self, float: Float, value: f64) -> String {
        float.literal(value) + self.suffix(float)
    }
}

impl Language {
    pub(super) fn syntax(self) -> &'static Syntax {
        match self {
            Self::Rust => &RUST,
            Self::C => &C,
            Self::Wgsl => &WGSL,
            Self::Glsl => &GLSL,
            Self::Hlsl => &HLSL,
        }
    }

    /// Refuses a float type that the language does not have.
    pub fn check_float(self, float: Float) -> Result<(), Error> {
        if self.syntax().float_name(float).is_empty() {
            return Err(Error::Emit(format!(
                "{self} has no {float} type, so it cannot hold this table; \
                 fit one with --float f32"
            )));
        }
        Ok(())
    }

    pub(super) fn check_holds(self, float: Float, plan: &Plan) -> Result<(), Error> {
        let has_root = plan.steps().iter().any(|step| matches!(step, Step::InverseSqrt(_)));
        if float == Float::F64 && has_root && matches!(self, Self::Glsl | Self::Hlsl) {
            return Err(Error::Emit(format!(
                "this table takes a square root, which {self} does not promise to f64 accuracy; \
                 fit one with --float f32, or a finer one with --form compact"
            )));
        }
        self.check_float(float)
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.syntax().name)
    }
}
