//! `texenv demo` in a window, on an X server of the test's own.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use image::{Rgb, RgbImage};
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{
    ClientMessageEvent, ConfigureWindowAux, ConnectionExt, EventMask, ImageFormat, MapState, Window,
};
use x11rb::rust_connection::RustConnection;

use crate::{difference, frame, is_a_picture, texenv};

/// A child that ends with the test.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

struct Screen {
    x: RustConnection,
    display: String,
    _server: Running,
}

impl Screen {
    fn start() -> Self {
        let mut command = Command::new("Xvfb");
        command.args(["-displayfd", "1", "-screen", "0", "800x600x24", "-nolisten", "tcp"]).stdout(Stdio::piped());
        let mut server = Running(command.spawn().expect("Xvfb is needed; `make test` installs it"));
        let number = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let display = format!(":{number}");
        Self { x: x11rb::connect(Some(&display)).unwrap().0, display, _server: server }
    }

    fn visible_window(&self) -> Option<Window> {
        let windows = self.x.query_tree(self.x.setup().roots[0].root).ok()?.reply().ok()?.children;
        let state = |window| Some(self.x.get_window_attributes(window).ok()?.reply().ok()?.map_state);
        windows.into_iter().find(|&window| state(window) == Some(MapState::VIEWABLE))
    }

    fn capture(&self, window: Window, [x, y]: [i16; 2]) -> RgbImage {
        let bytes = self.x.get_image(ImageFormat::Z_PIXMAP, window, x, y, 320, 200, !0).unwrap().reply().unwrap().data;
        RgbImage::from_fn(320, 200, |x, y| Rgb([2, 1, 0].map(|channel| bytes[4 * (320 * y + x) as usize + channel])))
    }

    /// Does what a window manager's close button does.
    fn close(&self, window: Window) {
        let atom = |name: &str| self.x.intern_atom(false, name.as_bytes()).unwrap().reply().unwrap().atom;
        let message = ClientMessageEvent::new(32, window, atom("WM_PROTOCOLS"), [atom("WM_DELETE_WINDOW"), 0, 0, 0, 0]);
        self.x.send_event(false, window, EventMask::NO_EVENT, message).unwrap().check().unwrap();
    }
}

#[track_caller]
fn wait_for<T>(what: &str, mut look: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(start.elapsed() < Duration::from_secs(120), "gave up waiting for {what}");
        thread::sleep(Duration::from_millis(50));
    }
}

#[test]
fn the_window_shows_a_moving_picture_follows_its_size_and_closes() {
    let expected = frame("detail", &[]);
    let screen = Screen::start();
    let mut command = texenv(&["demo", "detail", "--size", "320x200"]);
    let mut demo = Running(command.env("DISPLAY", &screen.display).spawn().unwrap());

    let window = wait_for("a window", || screen.visible_window());
    let first = wait_for("a picture", || Some(screen.capture(window, [0, 0])).filter(is_a_picture));
    let change = difference(&first, &expected);
    assert!(change < 20.0, "the window differs from the file by {change}");
    wait_for("movement", || (screen.capture(window, [0, 0]) != first).then_some(()));

    screen.x.configure_window(window, &ConfigureWindowAux::new().width(640).height(400)).unwrap().check().unwrap();
    wait_for("the new corner", || Some(screen.capture(window, [320, 200])).filter(is_a_picture));

    screen.close(window);
    assert!(wait_for("the exit", || demo.0.try_wait().unwrap()).success());
}
