/* Loading, drawing, unloading and loading again. */
// libs: -lX11 -ldl
#include "window.h"
#include <dlfcn.h>

#define CALL(name) ((__typeof__(name) *)dlsym(library, #name))

int main(void) {
    for (int round = 1; round <= 3; round++) {
        void *library = dlopen("libGL.so.1", RTLD_NOW);
        Display *display = XOpenDisplay(NULL);
        XVisualInfo *visual = CALL(glXChooseVisual)(display, 0, (int[]){GLX_RGBA, GLX_DOUBLEBUFFER, None});
        Window window = new_window(display, visual);
        GLXContext context = CALL(glXCreateContext)(display, visual, NULL, True);
        CALL(glXMakeCurrent)(display, window, context);
        CALL(glClearColor)(0, 0, round / 255.0, 1);
        CALL(glClear)(GL_COLOR_BUFFER_BIT);
        CALL(glXSwapBuffers)(display, window);
        if (shown(display, window, 1, 1) != round) return 1;
        CALL(glXMakeCurrent)(display, None, NULL);
        CALL(glXDestroyContext)(display, context);
        XCloseDisplay(display);
        dlclose(library);
    }
    return 0;
}
