/* A program flushes its back buffer before each swap. Later it flushes for the front buffer, and for another context. */
// libs: -lGL -lX11 -lpthread
#include "window.h"
#include <pthread.h>
#include <stdio.h>

static Display *display;
static Window window;

static void fill_and_flush(float red, float green, float blue) {
    glColor3f(red, green, blue);
    glRectf(-1, -1, 1, 1);
    glFlush();
}

static void *swap(void *context) {
    glXMakeCurrent(display, window, context);
    glXSwapBuffers(display, window);
    glFinish();
    return NULL;
}

int main(void) {
    XInitThreads();
    display = XOpenDisplay(NULL);
    XVisualInfo *visual = glXChooseVisual(display, 0, (int[]){GLX_RGBA, GLX_DOUBLEBUFFER, None});
    window = new_window(display, visual);
    glXMakeCurrent(display, window, glXCreateContext(display, visual, NULL, True));
    glXSwapBuffers(display, window);

    fill_and_flush(1, 0, 0);
    glXSwapBuffers(display, window);
    int swapped = shown(display, window, 9, 9);

    glDrawBuffer(GL_FRONT);
    glColor3f(0, 1, 0);
    glRectf(-1, -1, 1, 1);
    glDrawBuffer(GL_BACK);
    glFlush();
    int front = shown(display, window, 9, 9);

    pthread_t thread;
    GLXContext other = glXCreateContext(display, visual, NULL, True);
    fill_and_flush(0, 0, 1);
    pthread_create(&thread, NULL, swap, other);
    pthread_join(thread, NULL);
    int handed_over = shown(display, window, 9, 9);

    printf("swapped %06x (ff0000), front %06x (00ff00), handed over %06x (0000ff)\n", swapped, front, handed_over);
    return swapped != 0xFF0000 || front != 0x00FF00 || handed_over != 0x0000FF;
}
