/* What every toolkit's program does: it draws green, names its renderer, and waits until its input ends. */
#include <GL/gl.h>
#include <stdio.h>

static void draw(void) {
    glClear(GL_COLOR_BUFFER_BIT);
    glColor3f(0, 1, 0);
    glRectf(-1, -1, 1, 1);
}

static void report(void) {
    glFinish();
    printf("%s\n", glGetString(GL_RENDERER));
    fflush(stdout);
    while (getchar() != EOF) {}
}
