/* A render thread has flushed a frame and waits for more work. The main thread, which never used OpenGL, returns. */
// libs: -lEGL -lGL -lpthread
#include "surfaceless.h"
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static sem_t flushed;

static void *render(void *unused) {
    start();
    glRectf(-1, -1, 0, 0);
    glFinish();
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_BLEND);
    for (int state = 0; state < 8; state++) {
        glDepthFunc(GL_NEVER + state);
        glBlendFunc(GL_SRC_ALPHA, GL_SRC_COLOR + state);
        glRectf(-1, -1, 0, 0);
    }
    glFlush();
    sem_post(&flushed);
    pause();
    return NULL;
}

int main(void) {
    int crashes = 0, status;
    for (int round = 0; round < 4; round++) {
        if (!fork()) {
            pthread_t thread;
            alarm(20);
            sem_init(&flushed, 0, 0);
            pthread_create(&thread, NULL, render, NULL);
            sem_wait(&flushed);
            exit(0);
        }
        wait(&status);
        crashes += status != 0;
    }
    printf("%d of 4 processes crashed while exiting\n", crashes);
    return crashes != 0;
}
