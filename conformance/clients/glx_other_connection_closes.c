/* A second connection draws into a window once and closes. The window's own connection goes on drawing. */
// libs: -lGL -lX11
#include "window.h"
#include <stdio.h>

int main(void) {
    int wanted[] = {GLX_RGBA, GLX_DOUBLEBUFFER, None};
    Display *display = XOpenDisplay(NULL), *loader = XOpenDisplay(NULL);
    XVisualInfo *visual = glXChooseVisual(display, 0, wanted);
    Window window = new_window(display, visual);
    GLXContext splash = glXCreateContext(loader, glXChooseVisual(loader, 0, wanted), NULL, True);
    glXMakeCurrent(loader, window, splash);
    glXSwapBuffers(loader, window);
    glXMakeCurrent(loader, None, NULL);
    glXDestroyContext(loader, splash);

    glXMakeCurrent(display, window, glXCreateContext(display, visual, NULL, True));
    XCloseDisplay(loader);
    glClearColor(0, 1, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glXSwapBuffers(display, window);
    glFinish();
    int seen = shown(display, window, 1, 1);
    printf("%06x (00ff00)\n", seen);
    return seen != 0x00FF00;
}
