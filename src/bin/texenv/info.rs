//! `texenv info`: the adapter, the limits and the extensions.

use anyhow::Result;
use texenv::{Context, Dialect, Gpu, Options, Query, StringName};

const LIMITS: [(&str, Query); 13] = [
    ("texture units", Query::MaxTextureUnits),
    ("coordinate sets", Query::MaxTextureCoordSets),
    ("1D and 2D texture side", Query::MaxTextureSize),
    ("cube map side", Query::MaxCubeMapTextureSize),
    ("3D texture side", Query::Max3DTextureSize),
    ("4D texture side", Query::Max4DTextureSize),
    ("clipmap levels", Query::MaxClipmapDepth),
    ("virtual clipmap levels", Query::MaxClipmapVirtualDepth),
    ("anisotropy", Query::MaxTextureMaxAnisotropy),
    ("lights", Query::MaxLights),
    ("clip planes", Query::MaxClipPlanes),
    ("matrix stack depth", Query::MaxModelviewStackDepth),
    ("display list nesting", Query::MaxListNesting),
];

fn row(name: &str, value: &dyn std::fmt::Display) -> String {
    format!("  {name:<24}{value}")
}

pub fn adapter(gpu: &Gpu) -> String {
    let adapter = gpu.adapter_info();
    let lines = [
        "Adapter".to_owned(),
        row("name", &adapter.name),
        row("kind", &format!("{:?}", adapter.device_type)),
        row("backend", &adapter.backend),
        row("driver", &format!("{} {}", adapter.driver, adapter.driver_info)),
    ];
    lines.join("\n")
}

pub fn report(gpu: &Gpu, dialect: Dialect) -> Result<String> {
    let gl = Context::new(gpu, Options::default().with_dialect(dialect));
    let mut lines = vec![
        adapter(gpu),
        "\nOpenGL".to_owned(),
        row("version", &gl.get_string(StringName::Version)?),
        row("dialect", &dialect),
        "\nLimits".to_owned(),
        row("framebuffer side", &gl.limits().framebuffer_size),
    ];
    for (name, query) in LIMITS {
        lines.push(row(name, &gl.get(query)?.int()));
    }
    lines.push("\nExtensions".to_owned());
    lines.extend(gl.extensions().iter().map(|name| format!("  {name}")));
    Ok(lines.join("\n") + "\n")
}
