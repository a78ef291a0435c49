/* One thread animates a window while another forks children, each of which draws through a connection of its own. */
// libs: -lGL -lX11 -lpthread
#include "window.h"
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static atomic_int has_begun, must_end;

/* Gives the colour that the window ends with. */
static int animate(int x) {
    Display *display = XOpenDisplay(NULL);
    XVisualInfo *visual = glXChooseVisual(display, 0, (int[]){GLX_RGBA, GLX_DOUBLEBUFFER, None});
    Window window = new_window(display, visual);
    XMoveWindow(display, window, x, 0);
    glXMakeCurrent(display, window, glXCreateContext(display, visual, NULL, True));
    do {
        glColor3f(0, 1, 0);
        glRectf(-1, -1, 1, 1);
        glXSwapBuffers(display, window);
        has_begun = 1;
    } while (!must_end);
    return shown(display, window, 1, 1);
}

static void *keep_drawing(void *unused) { return animate(100), unused; }

int main(void) {
    pthread_t thread;
    int failures = 0, status;
    pthread_create(&thread, NULL, keep_drawing, NULL);
    while (!has_begun) usleep(1000);
    for (int child = 0; child < 3; child++) {
        if (!fork()) {
            alarm(20);
            must_end = 1;
            exit(animate(0) != 0x00FF00);
        }
        wait(&status);
        failures += status != 0;
    }
    must_end = 1;
    pthread_join(thread, NULL);
    printf("%d of 3 children failed\n", failures);
    return failures != 0;
}
