/* The program has grabbed the server before its first call of GLX, and shows a frame meanwhile. */
// libs: -lGL -lX11
#include "window.h"
#include <stdlib.h>
#include <unistd.h>

int main(void) {
    Display *display = XOpenDisplay(NULL);
    XGrabServer(display);
    XSync(display, False);
    alarm(30);
    XVisualInfo *visual = glXChooseVisual(display, 0, (int[]){GLX_RGBA, GLX_DOUBLEBUFFER, None});
    Window window = new_window(display, visual);
    glXMakeCurrent(display, window, glXCreateContext(display, visual, NULL, True));
    glRectf(-1, -1, 1, 1);
    glXSwapBuffers(display, window);
    return shown(display, window, 1, 1) != 0xFFFFFF || !*getenv("DISPLAY");
}
