PREFIX ?= /usr/local
CARGO_TARGET_DIR ?= target
VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
# With PROFILE=dev the other targets share the build of `make test`. The examples give it the same features.
PROFILE := release
BUILD := cargo build --profile $(PROFILE) --workspace $(if $(filter dev,$(PROFILE)),--examples)
TEXENV := $(CARGO_TARGET_DIR)/$(PROFILE:dev=debug)/texenv
built_for = $(CARGO_TARGET_DIR)/$(1)/$(PROFILE:dev=debug)
LINK_32 := CC=i686-linux-gnu-gcc CARGO_TARGET_DIR=$(CARGO_TARGET_DIR)/i686-unknown-linux-gnu capi/link.sh
# What starts a 32-bit program. It can be empty where the i386 packages of Mesa and Wine are installed.
I386 := scripts/i386.sh
prefix := $(abspath $(PREFIX))
staged := $(DESTDIR)$(prefix)
DRAWING_TESTS := bgra:: companions:: depth:: embedding:: extensions:: merging:: queries:: resident:: texturing::
HLSL_TESTS := shaders::random shaders::the_general copies:: embedding:: framebuffers:: logic_ops:: programs:: queries:: resident::

.PHONY: demo test test-bevy lib conformance drivers all-drivers assembly programs toolkits bench install lint program adapter
.PHONY: web test-web
.PHONY: windows test-windows windows32 test-windows32 lib32 test-lib32 install32 hlsl check-macos
.NOTPARALLEL:

# Draws every scene into target/gallery.png.
demo: adapter
	mkdir -p target
	$(TEXENV) gallery -o target/gallery.png

# Builds the demo scenes and the playground as a static site.
web:
	web/build.sh page target/web

test:
	scripts/setup.sh build test
	cargo test --workspace --no-run
	scripts/setup.sh adapter $(CARGO_TARGET_DIR)/debug/texenv
	cargo test --workspace --no-fail-fast

# Runs the Bevy plugin with no window, and writes target/bevy.png. Bevy asks for a newer Rust than it needs.
test-bevy: adapter
	cargo test --manifest-path hosts/bevy/Cargo.toml --ignore-rust-version

# Runs the site and the library's checks in headless Chromium.
test-web: web adapter
	scripts/setup.sh browser
	web/build.sh checks target/web-checks
	conformance/web.py $(TEXENV) target/web target/web-checks

# Fills target/lib with libGL.so.1 and its other names, and target/lib/vendor with the libraries for libglvnd.
# Like `program`, it selects the whole workspace: both then have the same features, and share one build of wgpu.
lib:
	scripts/setup.sh build
	$(BUILD) --lib
	capi/link.sh target/lib $(PROFILE)

# Fills target/windows with opengl32.dll and texenv.exe, for 64-bit Windows.
windows:
	scripts/setup.sh build windows
	scripts/cross.sh x86_64-pc-windows-gnu build --profile $(PROFILE) -p texenv -p texenv-capi
	install -D $(call built_for,x86_64-pc-windows-gnu)/texenv_gl.dll target/windows/opengl32.dll
	install $(call built_for,x86_64-pc-windows-gnu)/texenv.exe target/windows

# Runs programs on opengl32.dll under Wine, and compares their pictures with those of Wine's own OpenGL.
test-windows: windows
	scripts/setup.sh wine
	conformance/windows.py target/windows

# Puts opengl32.dll for 32-bit programs into target/windows/32.
windows32:
	scripts/setup.sh build 32-bit
	scripts/cross.sh i686-pc-windows-gnu build --profile $(PROFILE) -p texenv-capi
	install -D $(call built_for,i686-pc-windows-gnu)/texenv_gl.dll target/windows/32/opengl32.dll

test-windows32: windows32
	scripts/setup.sh wine
	conformance/windows.py target/windows/32 --launcher '$(I386)'

# Fills target/lib/32 as `lib` fills target/lib, for 32-bit x86 programs.
lib32:
	scripts/setup.sh build 32-bit
	scripts/cross.sh i686-unknown-linux-gnu build --profile $(PROFILE) -p texenv-capi
	$(LINK_32) target/lib/32 $(PROFILE)

# Runs the C library's cases, built for 32 bits.
test-lib32: lib32
	scripts/setup.sh test
	conformance/linux32.py target/lib/32 --launcher '$(I386)'

# Compiles the shaders of some tests with Microsoft's FXC and DXC, under Wine.
hlsl: adapter
	scripts/setup.sh test windows wine hlsl
	rm -rf target/hlsl
	TEXENV_TEST_HLSL=$(abspath target/hlsl) cargo test --workspace --test suite -- $(HLSL_TESTS)
	conformance/hlsl.py target/hlsl

# Type-checks the crate and the program for macOS.
check-macos:
	scripts/cross.sh aarch64-apple-darwin check --profile $(PROFILE) -p texenv

# Holds the C library against the extension cases, piglit, and what toolkits and loaders expect.
conformance: lib adapter
	scripts/setup.sh conformance
	conformance/extensions.py target/lib
	conformance/extensions.py target/lib --cases conformance/faults/drafts.py
	conformance/extensions.py target/lib --cases conformance/faults/habits.py
	conformance/extensions.py target/lib --cases conformance/faults/invariance.py
	conformance/piglit.py target/lib
	conformance/piglit.py target/lib --list conformance/piglit-targets.txt --every 4
	conformance/piglit.py target/lib --list conformance/piglit-assembly.txt --only '^(fp-(fog|kil)|vp-address|ati.*sources)'
	conformance/piglit.py target/lib/vendor --only '^(glx|egl)'
	conformance/clients.py target/lib

# Runs the drawing tests and a sample of piglit on a mock GPU and on SwiftShader, and counts what a GPU is asked to do.
drivers: lib adapter
	scripts/setup.sh test conformance drivers
	conformance/gpu_paths.py target/lib
	set -e; for driver in gpu swiftshader; do \
		conformance/on-driver $$driver cargo test --workspace --test suite -- $(DRAWING_TESTS); \
		conformance/on-driver $$driver conformance/piglit.py target/lib --every 10; \
	done

# The whole lists, of which `conformance` and `drivers` run samples.
all-drivers: lib adapter
	scripts/setup.sh conformance drivers
	conformance/piglit.py target/lib --list conformance/piglit-targets.txt
	conformance/on-driver gpu conformance/piglit.py target/lib --list conformance/piglit-targets.txt
	conformance/on-driver metal conformance/extensions.py target/lib
	conformance/on-driver swiftshader conformance/piglit.py target/lib

# Holds assembly programs and fragment shaders against piglit, and random ones against Mesa.
assembly: lib adapter
	scripts/setup.sh conformance
	conformance/piglit.py target/lib --list conformance/piglit-assembly.txt
	conformance/shaders.py target/lib

# Runs Debian's OpenGL programs on the C library and compares their frames with Mesa's.
programs: lib adapter
	scripts/setup.sh conformance programs
	conformance/programs.py target/lib
	conformance/programs.py target/lib --list conformance/programs-later.txt --framebuffers

# Runs SDL2, GLFW, freeglut, GTK 3, Qt 5 and PyOpenGL by both routes, on X11 and on Wayland.
toolkits: lib adapter
	scripts/setup.sh toolkits
	conformance/toolkits.py $(TEXENV)

# Compares speed with Mesa's OpenGL and with hand-written wgpu. Needs an idle machine.
# Piglit's whole combiner test has no model for an operand that it tries only beside combine3, so that is hidden.
bench: lib adapter
	scripts/setup.sh conformance programs
	status=0; \
	conformance/replay.py target/lib || status=1; \
	conformance/speed.py target/lib || status=1; \
	conformance/cliffs.py target/lib || status=1; \
	TEXENV_HIDE_EXTENSIONS=GL_ATI_texture_env_combine3 \
		conformance/piglit.py target/lib --seconds 1800 --test ext_texture_env_combine-combine || status=1; \
	cargo bench --bench speed --bench hitch --bench memory --no-fail-fast || status=1; \
	exit $$status

# The C library gets a folder of its own, so that it never shadows the system's libGL.
install: lib program
	install -D -m 755 $(TEXENV) "$(staged)/bin/texenv"
	capi/link.sh "$(staged)/lib/texenv" $(PROFILE)
	install -D -m 644 capi/include/texenv/texenv.h "$(staged)/include/texenv/texenv.h"
	mkdir -p "$(staged)/lib/pkgconfig"
	sed -e 's|@PREFIX@|$(prefix)|g' -e 's|@VERSION@|$(VERSION)|g' capi/texenv.pc.in >"$(staged)/lib/pkgconfig/texenv.pc"

install32: lib32
	$(LINK_32) "$(staged)/lib/texenv/32" $(PROFILE)

lint:
	scripts/setup.sh build lint
	scripts/lint.sh

program:
	scripts/setup.sh build
	$(BUILD) --bin texenv

adapter: program
	scripts/setup.sh adapter $(TEXENV)
