/* A window is resized while another thread draws. Without MIT-SHM, frames take a real GPU's way to the window. */
// libs: -lGL -lX11 -lpthread
// server: no-shm
#include "window.h"
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

static int wanted[] = {GLX_RGBA, GLX_DOUBLEBUFFER, None};
static atomic_int has_begun, must_end;

static void *keep_drawing(void *unused) {
    Display *display = XOpenDisplay(NULL);
    XVisualInfo *visual = glXChooseVisual(display, 0, wanted);
    Window window = new_window(display, visual);
    XMoveResizeWindow(display, window, 150, 0, 128, 128);
    glXMakeCurrent(display, window, glXCreateContext(display, visual, NULL, True));
    for (; !must_end; has_begun = 1) {
        glRectf(-1, -1, 1, 1);
        glFlush();
    }
    glXMakeCurrent(display, None, NULL);
    return NULL;
}

int main(void) {
    XInitThreads();
    Display *display = XOpenDisplay(NULL);
    XVisualInfo *visual = glXChooseVisual(display, 0, wanted);
    Window window = new_window(display, visual);
    glXMakeCurrent(display, window, glXCreateContext(display, visual, NULL, True));
    pthread_t thread;
    pthread_create(&thread, NULL, keep_drawing, NULL);
    while (!has_begun) usleep(1000);
    int lost = 0;
    for (int frame = 1; frame <= 20; frame++) {
        XResizeWindow(display, window, 64 + frame, 64);
        XSync(display, False);
        glViewport(0, 0, 64 + frame, 64);
        glClearColor(0, 0, frame / 255.0, 1);
        glClear(GL_COLOR_BUFFER_BIT);
        glXSwapBuffers(display, window);
        glFinish();
        for (int tries = 0; tries < 5 && shown(display, window, 5, 5) != frame; tries++) usleep(20000);
        lost += shown(display, window, 5, 5) != frame;
    }
    must_end = 1;
    pthread_join(thread, NULL);
    printf("%d of 20 frames never showed\n", lost);
    return lost != 0;
}
