/* An X window, and what is seen in it. */
#include <X11/Xlib.h>
#include <X11/Xutil.h>

static Display *x11;

static inline Window new_window(XVisualInfo *visual) {
    Window root = DefaultRootWindow(x11);
    XSetWindowAttributes attributes = {.colormap = XCreateColormap(x11, root, visual->visual, AllocNone)};
    Window window = XCreateWindow(x11, root, 0, 0, SIZE, SIZE, 0, visual->depth, InputOutput, visual->visual,
                                  CWColormap | CWBorderPixel | CWBackPixel, &attributes);
    XMapWindow(x11, window);
    return window;
}

/* X counts rows from the top. */
static inline int shown(Drawable drawable, int x, int y) {
    XImage *image = XGetImage(x11, drawable, x, y, 1, 1, AllPlanes, ZPixmap);
    int color = XGetPixel(image, 0, 0) & WHITE;
    XDestroyImage(image);
    return color;
}
