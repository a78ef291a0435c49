/* The square window that the benchmarks draw in. */
#include <GL/glx.h>
#include <stdio.h>
#include <stdlib.h>

static void make_window_current(const char *program, int *wanted, int side) {
    Display *display = XOpenDisplay(NULL);
    XVisualInfo *visual = display ? glXChooseVisual(display, DefaultScreen(display), wanted) : NULL;
    if (!visual) {
        fprintf(stderr, "%s: no X display with a GL visual\n", program);
        exit(2);
    }
    Window root = DefaultRootWindow(display);
    XSetWindowAttributes attributes = {.colormap = XCreateColormap(display, root, visual->visual, AllocNone)};
    Window window = XCreateWindow(display, root, 0, 0, side, side, 0, visual->depth, InputOutput,
                                  visual->visual, CWColormap | CWBorderPixel, &attributes);
    XMapWindow(display, window);
    XSync(display, False);
    glXMakeCurrent(display, window, glXCreateContext(display, visual, NULL, True));
    glViewport(0, 0, side, side);
}
