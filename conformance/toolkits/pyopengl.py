"""PyOpenGL finds every function by name, and checks glGetError after each call."""

import sys

from OpenGL import GL, GLU, GLUT


def display() -> None:
    GL.glClear(GL.GL_COLOR_BUFFER_BIT)
    GLU.gluOrtho2D(0, 1, 0, 1)
    GL.glColor3f(0, 1, 0)
    GL.glRectf(0, 0, 1, 1)
    GLUT.glutSwapBuffers()
    print(GL.glGetString(GL.GL_RENDERER).decode(), flush=True)
    sys.stdin.read()
    GLUT.glutLeaveMainLoop()


GLUT.glutInit()
GLUT.glutInitDisplayMode(GLUT.GLUT_RGB | GLUT.GLUT_DOUBLE)
GLUT.glutInitWindowPosition(0, 0)
GLUT.glutInitWindowSize(200, 200)
GLUT.glutCreateWindow(b"pyopengl")
GLUT.glutDisplayFunc(display)
GLUT.glutMainLoop()
