/* After a resize the program centres its picture, of the old size, and draws one frame. */
// libs: -lGL -lX11
#include "window.h"
#include <stdio.h>

int main(void) {
    Display *display = XOpenDisplay(NULL);
    XVisualInfo *visual = glXChooseVisual(display, 0, (int[]){GLX_RGBA, GLX_DOUBLEBUFFER, None});
    Window window = new_window(display, visual);
    glXMakeCurrent(display, window, glXCreateContext(display, visual, NULL, True));
    glXSwapBuffers(display, window);

    XResizeWindow(display, window, 128, 128);
    XSync(display, False);
    glViewport(32, 32, 64, 64);
    glClear(GL_COLOR_BUFFER_BIT);
    glColor3f(1, 0, 0);
    glRectf(-1, -1, 1, 1);
    glXSwapBuffers(display, window);
    int inside = shown(display, window, 80, 80), outside = shown(display, window, 40, 10);
    printf("inside %06x (ff0000), outside %06x (000000)\n", inside, outside);
    return inside != 0xFF0000 || outside != 0;
}
