//! Emitted source, compiled and run, against the oracle and the table's bound.
//!
//! Each driver reads `in.bin`, three vectors for each case: a, b and (t, 0, 0, 0). It writes
//! `out.bin`, one vector for each case and form.

mod harness;

use harness::Folder;
use slerp_fit::{Float, Table};
use slerp_oracle::{
    Case, FEEDBACK_DRIFT, Real, cases, dot, drifted, length, skip_for_missing_tool, slerp_error,
    widen,
};
use std::{fs, path::Path};

/// Each normalisation, the slow path, a bare lerp, and f64.
const FITS: [&str; 8] = [
    "--terms 8,6,3,1",
    "--n 4 --m 5",
    "--terms 4,2",
    "--terms 2,1 --form warp",
    "--terms 3,2 --max-angle 60deg",
    "--n 2 --m 2 --max-angle 0.01deg",
    "--terms 12,10,8,5,2 --float f64",
    "--terms 5,4,2 --float f64 --max-angle 30deg",
];

fn has(folder: &Folder, test: &str, line: &str) -> bool {
    let works = folder.command(line).output().is_ok_and(|output| output.status.success());
    if !works {
        skip_for_missing_tool(test, &format!("`{line}` to work"));
    }
    works
}

fn folder_with_drivers() -> Folder {
    let folder = Folder::new();
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/drivers")).unwrap()
    {
        let entry = entry.unwrap();
        fs::copy(entry.path(), folder.path("").join(entry.file_name())).unwrap();
    }
    folder
}

/// Emits each table as `file`, and judges what `run` makes of the cases.
fn check(folder: &Folder, language: &str, file: &str, run: impl Fn(Float)) {
    for fit in FITS.iter().filter(|fit| !(language == "wgsl" && fit.contains("f64"))) {
        folder.run(&format!("slerp-fit {fit} --out table.json"));
        folder
            .run(&format!("slerp-fit emit table.json --lang {language} --name turn --out {file}"));
        let table = Table::read(&folder.path("table.json")).unwrap();
        assert!(fs::read_to_string(folder.path(file)).unwrap().contains(table.command()));
        match table.formula().float() {
            Float::F32 => judge(folder, &table, &run, f32::to_ne_bytes, f32::from_ne_bytes),
            Float::F64 => judge(folder, &table, &run, f64::to_ne_bytes, f64::from_ne_bytes),
        }
    }
}

fn judge<F: Real, const BYTES: usize>(
    folder: &Folder,
    table: &Table,
    run: impl Fn(Float),
    to_bytes: fn(F) -> [u8; BYTES],
    from_bytes: fn([u8; BYTES]) -> F,
) {
    // Sorted by angle, so that some runs of pairs lie wholly inside a narrowed domain.
    let mut cases = [cases::<F>(100), drifted(300)].concat();
    let closeness = |case: &Case<F>| dot(widen(case.a), widen(case.b)).abs();
    cases.sort_by(|a, b| closeness(b).total_cmp(&closeness(a)));
    let zero = F::of(0.0);
    let vectors = cases.iter().flat_map(|case| [case.a, case.b, [case.t, zero, zero, zero]]);
    folder.write("in.bin", vectors.flatten().flat_map(to_bytes).collect::<Vec<u8>>());
    folder.write("out.bin", []);
    run(table.formula().float());

    let bytes = fs::read(folder.path("out.bin")).unwrap();
    let values: Vec<F> = bytes.as_chunks().0.iter().copied().map(from_bytes).collect();
    let results = values.as_chunks::<4>().0;
    assert!(!results.is_empty() && results.len() % cases.len() == 0);
    for (&q, case) in results.iter().zip(cases.iter().cycle()) {
        let context = || format!("{}: {case:?} gave {q:?}", table.command());
        if case.kind == "drifted" {
            assert!((length(q) - 1.0).abs() <= FEEDBACK_DRIFT, "{}", context());
            continue;
        }
        assert!(
            slerp_error(q, case.a, case.b, case.t) <= table.errors().result.bound,
            "{}",
            context()
        );
        assert!((length(q) - 1.0).abs() <= 1e-6, "{}", context());
        let is_end = [case.a, case.b, case.b.map(|part| F::of(-part.into()))].contains(&q);
        assert!(is_end || case.kind != "keyframe", "{}", context());
    }
}

#[test]
fn c_and_cpp() {
    let folder = folder_with_drivers();
    if !has(&folder, "the emitted C", "gcc --version")
        || !has(&folder, "the emitted C", "g++ --version")
    {
        return;
    }
    // The second is vectorised, and fuses wherever it can.
    for compiler in
        ["gcc -std=c99 -O1", "g++ -std=c++17 -x c++ -O3 -march=native -ffp-contract=fast"]
    {
        check(&folder, "c", "turn.h", |float| {
            let real = if float == Float::F32 { "float" } else { "double" };
            let warnings =
                "-Wall -Wextra -pedantic -Wshadow -Wconversion -Wdouble-promotion -Werror";
            folder.run(&format!("{compiler} {warnings} -DREAL={real} driver.c -o driver -lm"));
            folder.run("./driver");
        });
    }
}

#[test]
#[cfg(target_arch = "x86_64")]
fn gcc_vectorises_batch_and_blend() {
    let folder = Folder::new();
    if !has(&folder, "vectorising the emitted C", "gcc -fopt-info-vec --version") {
        return;
    }
    for fit in FITS.iter().filter(|fit| !fit.contains("f64")) {
        folder.run(&format!("slerp-fit {fit} --lang c --out slerp.h"));
        for form in ["batch", "blend"] {
            folder.write("use.c", format!("#include \"slerp.h\"\nvoid *keep = fast_slerp_{form};"));
            let errno = if fit.contains("warp") { "-fno-math-errno" } else { "" };
            let assembly = folder.run(&format!("gcc -O3 -march=x86-64-v3 {errno} -S use.c -o -"));
            let is_wide_arithmetic = |line: &&str| line.contains("vfmadd") && line.contains("%ymm");
            assert!(assembly.lines().filter(is_wide_arithmetic).count() >= 4, "{fit}: {form}");
        }
    }
}

#[test]
fn rust() {
    let folder = folder_with_drivers();
    check(&folder, "rust", "turn.rs", |float| {
        folder.write("real.rs", format!("type Real = {float};"));
        folder.run("rustc --edition 2021 -D warnings driver.rs");
        folder.run("./driver");
    });
}

/// `compile` turns the emitted `turn.txt` into `shader.spv`.
fn on_vulkan(language: &str, compile: impl Fn(&Folder, Float)) {
    let (folder, test) = (folder_with_drivers(), format!("the emitted {language}"));
    let tools = ["gcc vulkan.c -o vulkan -lvulkan", "./vulkan", "glslangValidator --version"];
    if tools.iter().all(|line| has(&folder, &test, line)) {
        check(&folder, language, "turn.txt", |float| {
            compile(&folder, float);
            folder.run(&format!("./vulkan {}", if float == Float::F32 { 16 } else { 32 }));
        });
    }
}

fn joined(folder: &Folder, driver: &str) -> String {
    let [function, driver] =
        ["turn.txt", driver].map(|name| fs::read_to_string(folder.path(name)).unwrap());
    driver.replace("// EMITTED", &function)
}

#[test]
fn glsl() {
    on_vulkan("glsl", |folder, float| {
        folder.write("shader.comp", joined(folder, "driver.glsl"));
        let vector = if float == Float::F32 { "vec4" } else { "dvec4" };
        folder.run(&format!("glslangValidator -V -DVECTOR={vector} shader.comp -o shader.spv"));
    });
}

#[test]
fn hlsl() {
    on_vulkan("hlsl", |folder, float| {
        folder.write("shader.hlsl", joined(folder, "driver.hlsl"));
        let vector = if float == Float::F32 { "float4" } else { "double4" };
        folder.run(&format!(
            "glslangValidator -V -D -S comp -e main -DVECTOR={vector} shader.hlsl -o shader.spv"
        ));
    });
}

#[test]
fn wgsl() {
    use naga::{back::spv, front::wgsl, valid};
    on_vulkan("wgsl", |folder, _| {
        let module = wgsl::parse_str(&joined(folder, "driver.wgsl")).unwrap();
        let mut validator =
            valid::Validator::new(valid::ValidationFlags::all(), valid::Capabilities::empty());
        let options = spv::Options { fake_missing_bindings: true, ..spv::Options::default() };
        let words =
            spv::write_vec(&module, &validator.validate(&module).unwrap(), &options, None).unwrap();
        folder
            .write("shader.spv", words.into_iter().flat_map(u32::to_ne_bytes).collect::<Vec<u8>>());
    });
}

#[test]
fn every_word_that_wgsl_reserves_is_refused_as_a_name() {
    let reserved = naga::keywords::wgsl::RESERVED.iter();
    let accepted: Vec<_> =
        reserved.filter(|word| slerp_fit::Language::Wgsl.check_name(word).is_ok()).collect();
    assert!(accepted.is_empty(), "{accepted:?}");
}
