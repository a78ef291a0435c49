#include "scene.h"
#include <GLFW/glfw3.h>

static void complain(int code, const char *message) { fprintf(stderr, "%#x: %s\n", code, message); }

int main(void) {
    glfwSetErrorCallback(complain);
    GLFWwindow *window = glfwInit() ? glfwCreateWindow(200, 200, "glfw", NULL, NULL) : NULL;
    if (!window) return 1;
    glfwMakeContextCurrent(window);
    for (int frame = 0; frame < 5; frame++) {
        glfwPollEvents();
        draw();
        glfwSwapBuffers(window);
    }
    report();
    glfwTerminate();
}
