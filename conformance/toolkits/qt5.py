"""Qt's OpenGL window. Its OpenGL widget is composited with shaders, which OpenGL 1.5 lacks."""

import sys

from OpenGL import GL
from PyQt5.QtGui import QGuiApplication, QOpenGLWindow


class Window(QOpenGLWindow):
    renderer = ""

    def paintGL(self) -> None:
        GL.glColor3f(0, 1, 0)
        GL.glRectf(-1, -1, 1, 1)
        self.renderer = GL.glGetString(GL.GL_RENDERER).decode()


application = QGuiApplication([])
window = Window()
window.resize(200, 200)
window.frameSwapped.connect(application.quit)
window.show()
application.exec()
print(window.renderer, flush=True)
sys.stdin.read()
