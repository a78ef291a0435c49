/* The parent probes OpenGL, tears all of it down and forks. The child starts afresh. */
// libs: -lEGL -lGL
#include "surfaceless.h"
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

int main(void) {
    start();
    eglMakeCurrent(display, NULL, NULL, NULL);
    eglTerminate(display);
    eglReleaseThread();
    if (!fork()) {
        GLubyte pixel[4] = {0};
        alarm(8);
        start();
        glRectf(-1, -1, 1, 1);
        glReadPixels(1, 1, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
        _exit(pixel[0] != 255);
    }
    int status;
    wait(&status);
    printf("the child's status is %#x (0; 0xe is a hang)\n", status);
    return status != 0;
}
