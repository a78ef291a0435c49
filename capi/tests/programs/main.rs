//! C programs on the library: the cases of `tests/c`, the switches, the ABI and the example.
#![cfg(target_os = "linux")]

mod harness;
// The unit tests of these two run here, which spares a binary that links all of wgpu.
#[path = "../../src/switches/ini.rs"]
mod ini;
#[path = "../../src/x11/requests.rs"]
mod requests;

use std::fs;
use std::path::{Path, PathBuf};

use harness::{Printed, SCRATCH, as_vendor, case, program, source, succeed, succeed_on_x11};

macro_rules! cases {
    ($($file:ident, $run:expr => { $($name:ident,)+ })+) => {$(
        mod $file {
            use super::*;
            $(
                #[test]
                fn $name() {
                    $run(&mut case(stringify!($file), stringify!($name)));
                }
            )+
        }
    )+};
}

cases! {
    extensions, succeed => {
        blocks_go_in_and_out,
        palettes_go_in_and_out,
        stencil_faces_are_set_apart,
        the_version_of_glsl_is_zero,
        pointers_are_offsets_into_pixel_buffers,
        bgra_is_a_size_of_byte_colours,
    }
    gl, succeed => {
        calls_without_a_context_do_nothing,
        type_variants_convert,
        the_drafts_spellings_work,
        the_first_error_sticks,
        a_list_keeps_its_errors_for_later,
        null_pointers_are_survived,
        arrays_are_read_when_drawn,
        feedback_and_selection_fill_their_buffers,
        sizes_do_not_wrap,
        the_programs_float_mode_is_survived_and_kept,
        vertices_and_their_attributes_never_trap,
    }
    egl, succeed => {
        a_pbuffer_needs_no_server,
        mistakes_are_egl_errors,
        asking_for_opengl_configs_means_opengl,
        a_loading_thread_shares_textures,
        exit_is_clean_with_work_in_flight,
        any_thread_may_exit_while_another_draws,
        a_signal_handler_may_exit_during_a_compile,
        a_forked_child_makes_a_context_of_its_own,
        a_small_stack_is_enough,
        a_surface_is_current_in_one_thread,
        the_device_platform_draws,
        the_dialect_is_read_for_each_context,
    }
    gles, succeed => {
        strings_and_errors_are_those_of_es,
        fixed_point_calls_and_arrays_draw,
        paletted_levels_are_looked_up,
        sprites_have_sizes_of_their_own,
        a_cropped_texture_is_drawn_past_all_transforms,
        later_blends_stencils_and_sources_work,
        framebuffer_objects_are_drawn_into,
        a_pbuffer_serves_as_a_texture,
    }
    glx, (|command| succeed_on_x11(command, &[])) => {
        swap_shows_the_back_buffer_upright,
        flush_shows_the_front_buffer,
        resizing_is_noticed,
        x_requests_come_after_an_animations_frames,
        another_client_sees_a_still_or_finished_frame,
        the_last_frame_of_a_race_shows_with_no_further_call,
        a_program_may_grab_the_server_or_lose_its_window_in_an_animation,
        configs_are_sorted_and_honoured,
        mistakes_are_x_errors,
        threads_share_lists,
        a_context_is_current_in_one_thread,
        the_read_drawable_may_differ,
        x_and_gl_share_a_pixmap,
        a_font_looks_as_x_draws_it,
        attributes_are_copied,
        things_die_in_any_order,
        a_window_has_the_config_of_its_visual,
        every_visual_shows_frames,
        a_reused_id_names_a_new_window,
        a_frame_shows_while_the_program_holds_a_grab,
        older_names_make_objects_that_newer_ones_take,
        the_es_profile_draws,
        an_exit_handler_may_tear_down,
    }
}

#[test]
fn egl_shows_frames_in_a_window() {
    succeed_on_x11(&mut case("egl", "a_window_shows_frames"), &[]);
}

#[test]
fn a_server_with_no_glx_and_one_visual_will_do() {
    for name in ["swap_shows_the_back_buffer_upright", "configs_are_sorted_and_honoured", "mistakes_are_x_errors"] {
        succeed_on_x11(&mut case("glx", name), &["-extension", "GLX"]);
    }
}

#[test]
fn a_server_that_shares_no_memory_gets_frames_through_the_drivers_surface() {
    let cases = [
        ("glx", "swap_shows_the_back_buffer_upright"),
        ("glx", "flush_shows_the_front_buffer"),
        ("glx", "the_last_of_many_flushes_shows"),
        ("glx", "a_reused_id_names_a_new_window"),
        ("glx", "resizing_is_noticed"),
        ("glx", "things_die_in_any_order"),
        ("egl", "a_window_shows_frames"),
    ];
    for (file, name) in cases {
        succeed_on_x11(&mut case(file, name), &["-extension", "MIT-SHM"]);
    }
}

#[test]
fn screens_of_other_depths_show_frames() {
    for (screen, extension) in [("256x256x16", "+extension"), ("256x256x30", "-extension")] {
        succeed_on_x11(&mut case("glx", "every_visual_shows_frames"), &["-screen", "0", screen, extension, "MIT-SHM"]);
    }
}

#[test]
fn the_log_names_the_attribute_that_no_config_has() {
    let printed = succeed_on_x11(case("glx", "no_config_matches").env("TEXENV_LOG", "1"), &[]);
    assert_eq!(printed.log(), ["texenv: no config matches GLX_AUX_BUFFERS = 2"]);
}

#[test]
fn programs_linked_to_this_library_run_behind_libglvnd() {
    let cases = [
        ("glx", "swap_shows_the_back_buffer_upright"),
        ("glx", "older_names_make_objects_that_newer_ones_take"),
        ("egl", "a_window_shows_frames"),
        ("egl", "the_device_platform_draws"),
    ];
    for (file, name) in cases {
        succeed_on_x11(as_vendor(&mut case(file, name)), &[]);
    }
    let picture = SCRATCH.join("vendor.ppm");
    succeed(as_vendor(&mut program(&source("examples/lightmap.c"))).arg(&picture));
    assert_shows_a_lit_wall(&picture);
}

#[test]
fn no_adapter_is_one_line_that_says_what_to_install() {
    for file in ["glx", "egl"] {
        let mut command = case(file, "creation_fails_without_an_adapter");
        command.envs(["VK_ICD_FILENAMES", "VK_DRIVER_FILES"].map(|name| (name, "/nonexistent.json")));
        let printed = succeed_on_x11(command.env_remove("WGPU_ADAPTER_NAME"), &[]);
        assert!(matches!(printed.log()[..], [line] if line.contains("mesa-vulkan-drivers")), "{}", printed.stderr);
    }
}

fn describe(switches: &[(&str, &str)]) -> Printed {
    succeed(case("egl", "describe").envs(switches.iter().copied()))
}

#[test]
fn the_log_tells_each_cause_once_and_only_when_asked() {
    assert_eq!(describe(&[]).log(), [""; 0]);
    let printed = describe(&[("TEXENV_LOG", "1")]);
    for word in ["0x1234", "UseProgram", "pipelines"] {
        assert_eq!(printed.log().iter().filter(|line| line.contains(word)).count(), 1, "{word}: {}", printed.stderr);
    }
}

#[test]
fn switches_reach_the_context() {
    let shaders = SCRATCH.join("shaders");
    fs::remove_dir_all(&shaders).ok();
    let printed = describe(&[
        ("TEXENV_DIALECT", "multiple-textures"),
        ("TEXENV_MAX_UNITS", "3"),
        ("TEXENV_HIDE_EXTENSIONS", "GL_SGIS_texture4D, GL_EXT_abgr"),
        ("TEXENV_EXTENSION_YEAR", "1999"),
        ("TEXENV_TIER", "specialised"),
        ("TEXENV_CLAMP_TO_EDGE", "1"),
        ("TEXENV_DUMP_SHADERS", shaders.to_str().unwrap()),
    ]);
    assert_eq!(printed.log(), [""; 0]);
    assert!(printed.stdout.contains("\n3 units\n") && printed.stdout.contains("GL_EXT_multiple_textures"));
    assert!(!printed.stdout.contains("GL_SGIS_texture4D") && !printed.stdout.contains("GL_EXT_abgr"));
    assert!(printed.stdout.contains("GL_EXT_fog_coord ") && !printed.stdout.contains("GL_ARB_point_sprite"));
    assert!(fs::read_dir(shaders).unwrap().count() > 0);
}

#[test]
fn a_bad_switch_is_one_line_and_ignored() {
    let plain = describe(&[]).stdout;
    for name in ["TEXENV_DIALECT", "TEXENV_TIER", "TEXENV_MAX_UNITS", "TEXENV_CLAMP_TO_EDGE", "TEXENV_LOG"] {
        let printed = describe(&[(name, "banana")]);
        assert!(matches!(printed.log()[..], [line] if line.contains(name) && line.contains("banana")), "{name}");
        assert_eq!(printed.stdout, plain);
    }
}

/// Runs `describe` from a new folder that holds this `texenv.ini`.
fn describe_beside(name: &str, ini: &str, switches: &[(&str, &str)]) -> (Printed, PathBuf) {
    let folder = SCRATCH.join(name);
    fs::remove_dir_all(&folder).ok();
    fs::create_dir(&folder).unwrap();
    // A copy could still be open for writing in another test's child.
    fs::hard_link(harness::built(&source("tests/c/egl.c")), folder.join("egl")).unwrap();
    fs::write(folder.join("texenv.ini"), ini).unwrap();
    let mut command = harness::launcher(&folder.join("egl"));
    (succeed(command.arg("describe").envs(switches.iter().copied())), folder)
}

#[test]
fn the_ini_file_sets_what_the_environment_does_not() {
    let ini = "Dialect = EXT\nmax_units = 5\nmax_units = 3\nmax_units = many\nhide_extensions = gl_ext_ABGR\nlog = 1";
    let (printed, _) = describe_beside("ini", ini, &[("TEXENV_LOG", "0")]);
    assert!(matches!(printed.log()[..], [line] if line.contains("texenv.ini, line 4: TEXENV_MAX_UNITS=\"many\"")));
    assert!(printed.stdout.contains("\n3 units\n") && printed.stdout.contains("GL_EXT_multitexture "));
    assert!(!printed.stdout.contains("GL_EXT_abgr"));
}

#[test]
fn the_log_file_lies_beside_the_ini_file_and_gets_every_line() {
    let (printed, folder) = describe_beside("log", "nonsense\nlog_file = game.log", &[]);
    assert_eq!(printed.log(), [""; 0]);
    let (path, first) = (folder.join("game.log"), fs::read_to_string(folder.join("game.log")).unwrap());
    for words in ["version 0.", "texenv.ini, line 1 is ignored", "0x1234"] {
        assert_eq!(first.matches(words).count(), 1, "{words}: {first}");
    }
    describe(&[("TEXENV_LOG_FILE", path.to_str().unwrap())]);
    assert!(fs::read_to_string(path).unwrap().strip_prefix(&first).is_some_and(|more| more.contains("0x1234")));
    let printed = describe(&[("TEXENV_LOG_FILE", folder.to_str().unwrap())]);
    assert!(matches!(printed.log()[..], [line] if line.contains("TEXENV_LOG_FILE")), "{}", printed.stderr);
}

#[test]
fn every_function_of_the_systems_headers_binds() {
    let headers = "#include <GL/glx.h>\n#include <EGL/egl.h>\n#include <texenv/texenv.h>\n";
    let files = ["/usr/include/GL/gl.h".into(), "/usr/include/GL/glx.h".into(), "/usr/include/EGL/egl.h".into()];
    let mut names = Vec::new();
    for file in files.into_iter().chain([source("include/texenv/texenv.h")]) {
        let text = fs::read_to_string(file).unwrap();
        let is_prototype =
            |line: &&str| ["GLAPI ", "EGLAPI ", "extern ", "void "].iter().any(|it| line.starts_with(it));
        let words = text.lines().filter(is_prototype).flat_map(|line| line.split([' ', '*', '(', ')']));
        names.extend(words.filter(|word| word.starts_with("gl") || word.starts_with("egl")).map(String::from));
    }
    // Mesa's headers also have a few extensions that are not part of the ABI.
    names.retain(|name| {
        !["ATI", "MESA", "OES", "TexImageEXT", "TexImageARB", "AttribARB"].iter().any(|end| name.ends_with(end))
    });
    assert!(names.len() > 600, "only {} functions were found", names.len());
    let check = |name| format!("if ((void *){name} != (void *)eglGetProcAddress(\"{name}\")) return 1;\n");
    let file = SCRATCH.join("abi.c");
    fs::write(&file, format!("{headers}int main(void) {{\n{}}}\n", names.iter().map(check).collect::<String>()))
        .unwrap();
    succeed(&mut program(&file));
}

#[test]
fn the_example_draws_a_lit_wall() {
    let picture = SCRATCH.join("wall.ppm");
    succeed(program(&source("examples/lightmap.c")).arg(&picture));
    assert_shows_a_lit_wall(&picture);
}

fn assert_shows_a_lit_wall(picture: &Path) {
    let bytes = fs::read(picture).unwrap();
    let pixels = bytes.strip_prefix(b"P6\n256 256\n255\n").unwrap().as_chunks::<3>().0;
    let (lit, dark) = (pixels[110 * 256 + 110], pixels[240 * 256 + 240]);
    assert!(lit[0] > 150 && lit[0] > lit[2] + 60 && dark[0] < 50, "{lit:?} and {dark:?}");
}
