#include "scene.h"
#include <GL/freeglut.h>

static void display(void) {
    draw();
    glutSwapBuffers();
    report();
    glutLeaveMainLoop();
}

int main(int count, char **arguments) {
    glutInit(&count, arguments);
    glutInitDisplayMode(GLUT_RGB | GLUT_DOUBLE | GLUT_DEPTH);
    glutInitWindowPosition(0, 0);
    glutInitWindowSize(200, 200);
    glutCreateWindow("freeglut");
    glutDisplayFunc(display);
    glutMainLoop();
}
