//! The `texenv` program: the demo scenes, a report on the adapter, a check of it, and a launcher for the C library.

mod art;
mod check;
mod files;
mod gallery;
mod info;
mod kit;
mod picture;
mod run;
mod scenes;
mod stage;
mod window;

use std::ffi::OsString;
use std::io::{self, ErrorKind, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, anyhow, bail, ensure};
use clap::{Args, Parser, Subcommand};
use texenv::{Dialect, Gpu};

use crate::files::Output;
use crate::kit::Picture;
use crate::stage::{Request, Stage};

/// Fixed-function OpenGL multitexturing on wgpu.
#[derive(Parser)]
#[command(version, after_help = "WGPU_BACKEND and WGPU_ADAPTER_NAME choose the adapter.")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Show a scene in a window, or draw one frame of it into a file.
    #[command(after_help = scenes::help())]
    Demo(Demo),
    /// Draw every scene into one labelled picture.
    Gallery {
        /// The picture to write: .png, .jpg, .tga or .bmp.
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
        /// The size of each scene in pixels.
        #[arg(long, value_name = "WxH", default_value = "480x300")]
        size: String,
    },
    /// Print the adapter, the limits and the extensions.
    Info {
        /// arb (the default), ext or multiple-textures.
        #[arg(long)]
        dialect: Option<String>,
    },
    /// Draw a few hundred known states, and name those that this machine draws wrongly.
    Check {
        /// Draw only the states whose name has this text in it.
        #[arg(long, value_name = "TEXT")]
        only: Option<String>,
    },
    /// Start a program with texenv as its OpenGL.
    Run {
        /// arb, ext or multiple-textures. Without it, TEXENV_DIALECT decides.
        #[arg(long)]
        dialect: Option<String>,
        /// How the program reaches the library. Without it, the vendor's route is taken where it serves.
        #[arg(long)]
        route: Option<run::Route>,
        /// The program and its arguments.
        #[arg(required = true, trailing_var_arg = true, value_name = "PROGRAM")]
        command_line: Vec<OsString>,
    },
}

#[derive(Args)]
struct Demo {
    /// One of the scenes below.
    #[arg(default_value = scenes::ALL[0].name)]
    scene: String,
    /// Write one frame to a .png, .jpg, .tga or .bmp file and open no window.
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Put an image of your own into the scene: PNG, JPEG, TGA, BMP, DDS, SGI, PCX, GIF, WebP or TIFF.
    /// Repeat it for the next one.
    #[arg(long = "texture", value_name = "FILE")]
    textures: Vec<PathBuf>,
    /// Print the shaders that the scene generates.
    #[arg(long)]
    wgsl: bool,
    /// The size of the picture or the window in pixels.
    #[arg(long, value_name = "WxH", default_value = "960x600")]
    size: String,
    /// The moment to draw, or to start from.
    #[arg(long, value_name = "SECONDS", default_value = "0", allow_negative_numbers = true)]
    time: String,
}

fn main() -> ExitCode {
    let command = Cli::parse().command;
    if !matches!(command, Command::Run { .. }) {
        run::restart_with_runtime_folder();
    }
    match execute(command) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            tell(&error.to_string());
            ExitCode::FAILURE
        }
    }
}

fn execute(command: Command) -> Result<()> {
    match command {
        Command::Demo(options) => demo(&options),
        Command::Gallery { output, size } => {
            let (file, size) = (Output::new(&output)?, parse_size(&size)?);
            file.write(gallery::draw(&Gpu::headless()?, size)?)?;
            print(&format!("Wrote {}\n", output.display()))
        }
        Command::Info { dialect } => {
            let dialect = parse_dialect(dialect)?.unwrap_or_default();
            print(&info::report(&Gpu::headless()?, dialect)?)
        }
        Command::Check { only } => check(&only.unwrap_or_default()),
        Command::Run { dialect, route, command_line } => {
            run::run(&command_line[0], &command_line[1..], parse_dialect(dialect)?, route)
        }
    }
}

fn demo(options: &Demo) -> Result<()> {
    let scene = scenes::find(&options.scene)?;
    let (size, time) = (parse_size(&options.size)?, parse_time(&options.time)?);
    let output = options.output.as_deref().map(Output::new).transpose()?;
    let pictures = options.textures.iter().map(|path| Picture::load(path)).collect::<Result<Vec<_>>>()?;
    for unused in options.textures.iter().skip(scene.pictures.len()) {
        tell(&format!("{} is not used: {} takes only {}", unused.display(), scene.name, scene.pictures.join(", ")));
    }
    let request = Request { scene, pictures: &pictures, size, time, wgsl: options.wgsl };
    let Some(output) = output else { return window::show(request, print) };
    let mut stage = Stage::headless(&Gpu::headless()?, &request)?;
    output.write(stage.photograph(time)?)?;
    if options.wgsl { print(&stage.wgsl()) } else { Ok(()) }
}

fn check(only: &str) -> Result<()> {
    let mut cases = check::cases();
    cases.retain(|case| case.name.to_lowercase().contains(&only.to_lowercase()));
    ensure!(!cases.is_empty(), "no state has {only:?} in its name; try a word such as blend or combine");
    let (gpu, mut failed) = (Gpu::headless()?, 0);
    print(&format!("{}\n\n", info::adapter(&gpu)))?;
    for case in &cases {
        if let Some(fault) = case.fault(&gpu) {
            failed += 1;
            print(&format!("FAIL {}: {fault}\n", case.name))?;
        }
    }
    print(&format!("{} passed, {failed} failed\n", cases.len() - failed))?;
    ensure!(
        failed == 0,
        "this adapter draws some states wrongly; report the lines above, and try another WGPU_BACKEND"
    );
    Ok(())
}

fn parse_size(text: &str) -> Result<[u32; 2]> {
    let side = |text: &str| text.parse().ok().filter(|&side| side > 0);
    let size = text.split_once(['x', 'X']).and_then(|(width, height)| Some([side(width)?, side(height)?]));
    size.ok_or_else(|| anyhow!("{text:?} is not a size; give a width and a height above 0, as in --size 960x600"))
}

fn parse_time(text: &str) -> Result<f32> {
    // Past this, a 32-bit number of seconds no longer tells one frame from the next.
    const LATEST: f32 = 100_000.0;
    let time = text.parse().ok().filter(|time: &f32| time.abs() <= LATEST);
    time.ok_or_else(|| anyhow!("{text:?} is not a time; give seconds up to {LATEST}, as in --time 2.5"))
}

fn parse_dialect(name: Option<String>) -> Result<Option<Dialect>> {
    let names: Vec<_> = Dialect::ALL.iter().map(|dialect| dialect.name()).collect();
    let unknown = |name| anyhow!("there is no dialect {name:?}; choose one of {}", names.join(", "));
    name.map(|name| name.parse().map_err(|_| unknown(name))).transpose()
}

/// Writes to standard output. A reader that has stopped, as `head` does, is no failure.
fn print(text: &str) -> Result<()> {
    let mut output = io::stdout().lock();
    match output.write_all(text.as_bytes()).and_then(|()| output.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            bail!("standard output cannot be written ({}); send it elsewhere", error.kind())
        }
        _ => Ok(()),
    }
}

fn tell(sentence: &str) {
    // With standard error closed there is no one left to tell.
    let _ = writeln!(io::stderr(), "texenv: {sentence}");
}
