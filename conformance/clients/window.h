/* An X window, and what is seen in it. */
#include <GL/glx.h>

static inline Window new_window(Display *display, XVisualInfo *visual) {
    Window root = DefaultRootWindow(display);
    XSetWindowAttributes wish = {.colormap = XCreateColormap(display, root, visual->visual, AllocNone)};
    Window window = XCreateWindow(display, root, 0, 0, 64, 64, 0, visual->depth, InputOutput, visual->visual,
                                  CWColormap | CWBorderPixel | CWBackPixel, &wish);
    XMapWindow(display, window);
    XSync(display, False);
    return window;
}

static inline int shown(Display *display, Window window, int x, int y) {
    return XGetPixel(XGetImage(display, window, x, y, 1, 1, AllPlanes, ZPixmap), 0, 0) & 0xFFFFFF;
}
