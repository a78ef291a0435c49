"""GtkGLArea needs OpenGL 2. It must report that as an error of its own, and the program must live on."""

import sys

import gi

gi.require_version("Gtk", "3.0")
from gi.repository import Gtk  # noqa: E402

window, area = Gtk.Window(), Gtk.GLArea()
window.add(area)
window.show_all()
while Gtk.events_pending():
    Gtk.main_iteration()
error = area.get_error()
print(f"falls back: {error.message}" if error else "has a context", flush=True)
sys.stdin.read()
