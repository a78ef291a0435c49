/* Names and control points that lie in a packed struct, as in the file headers of old games. */
// libs: -lEGL -lGL
#include "surfaceless.h"
#include <stdio.h>

int main(void) {
    static struct __attribute__((packed, aligned(4))) { char kind; GLuint texture; GLfloat points[6]; } model;
    char *bytes = (char *)&model;
    start();
    glGenTextures(1, (GLuint *)(bytes + 1));
    GLenum generating = glGetError();
    glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, 2, (GLfloat *)(bytes + 5));
    GLenum mapping = glGetError();
    printf("name %u (not 0), errors %#x and %#x (0)\n", model.texture, generating, mapping);
    return !model.texture || generating || mapping;
}
