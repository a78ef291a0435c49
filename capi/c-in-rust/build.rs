//! Compiles the renderer. Its calls of GL stay open until they are linked with `texenv-capi`.

fn main() {
    println!("cargo::rerun-if-changed=src/renderer.c");
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "linux") {
        cc::Build::new().file("src/renderer.c").compile("renderer");
    }
}
