//! With `TEXENV_TEST_HLSL=FOLDER`, each shader that the tests meet is written there as wgpu translates it for
//! Direct3D 12. `conformance/hlsl.py` compiles them.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::PathBuf;

use naga::back::{hlsl, pipeline_constants};
use naga::valid::{Capabilities, ValidationFlags, Validator};
use naga::{Module, ShaderStage};

fn folder() -> Option<PathBuf> {
    std::env::var_os("TEXENV_TEST_HLSL").map(PathBuf::from)
}

/// Only the log shows every shader, those of the blits too.
struct Watcher;

impl log::Log for Watcher {
    fn enabled(&self, metadata: &log::Metadata<'_>) -> bool {
        metadata.target() == "texenv::wgsl"
    }

    fn log(&self, record: &log::Record<'_>) {
        if self.enabled(record.metadata()) {
            keep(&record.args().to_string());
        }
    }

    fn flush(&self) {}
}

pub fn watch_shaders() {
    if folder().is_some() {
        log::set_logger(&Watcher).expect("the tests of logging cannot run with TEXENV_TEST_HLSL");
        log::set_max_level(log::LevelFilter::Trace);
    }
}

pub fn keep(wgsl: &str) {
    let Some(folder) = folder() else { return };
    std::fs::create_dir_all(&folder).unwrap();
    let module = naga::front::wgsl::parse_str(wgsl).unwrap();
    for entry in &module.entry_points {
        let (name, source) = translate(&module, entry.stage, &entry.name);
        let hash = BuildHasherDefault::<DefaultHasher>::new().hash_one(&source);
        let stage = match entry.stage {
            ShaderStage::Vertex => "vs",
            ShaderStage::Compute => "cs",
            _ => "ps",
        };
        std::fs::write(folder.join(format!("{hash:016x}.{stage}.{name}.hlsl")), source).unwrap();
    }
}

/// An entry point's name in HLSL, and its source.
fn translate(module: &Module, stage: ShaderStage, name: &str) -> (String, String) {
    let info = Validator::new(ValidationFlags::all(), Capabilities::all()).validate(module).unwrap();
    let (module, info) =
        pipeline_constants::process_overrides(module, &info, Some((stage, name)), &Default::default()).unwrap();
    let (mut source, options) = (String::new(), hlsl::Options::default());
    let pipeline = hlsl::PipelineOptions { entry_point: Some((stage, name.to_owned())) };
    let mut reflected = hlsl::Writer::new(&mut source, &options, &pipeline).write(&module, &info, None).unwrap();
    (reflected.entry_point_names.remove(0).unwrap(), source)
}
