/* A library that still uses OpenGL as the process ends, as the destructor of a renderer's global does. */
#include <windows.h>

#include <GL/gl.h>

__attribute__((destructor)) static void tear_down(void) {
    glRecti(-1, -1, 1, 1);
    glFinish();
    SwapBuffers(wglGetCurrentDC());
    wglDeleteContext(wglGetCurrentContext());
}
