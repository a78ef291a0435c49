/* A program chooses two visuals and then uses the first. Mesa's side needs GLX, so it has many visuals either way. */
// libs: -lGL -lX11
// server: one-visual
#include "window.h"
#include <stdio.h>

int main(void) {
    Display *display = XOpenDisplay(NULL);
    XVisualInfo *rich = glXChooseVisual(display, 0, (int[]){GLX_RGBA, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 16, None});
    glXChooseVisual(display, 0, (int[]){GLX_RGBA, None});
    glXMakeCurrent(display, new_window(display, rich), glXCreateContext(display, rich, NULL, True));
    GLint depth = 0, has_back = 0;
    glGetIntegerv(GL_DEPTH_BITS, &depth);
    glGetIntegerv(GL_DOUBLEBUFFER, &has_back);
    printf("depth bits %d (16 or more), back buffer %d (1)\n", depth, has_back);
    return depth < 16 || !has_back;
}
