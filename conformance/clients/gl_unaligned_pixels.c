/* Pixels, indices and results of wide types at odd addresses. */
// libs: -lEGL -lGL
#define GL_GLEXT_PROTOTYPES
#include "surfaceless.h"
#include <stdio.h>
#include <string.h>

static void *odd(const void *values, size_t size) {
    static _Alignas(8) char store[4096];
    static size_t used = 1;
    used += 128;
    return memcpy(store + used - 128, values, size);
}
#define ODD(type, ...) odd((type[]){__VA_ARGS__}, sizeof(type[]){__VA_ARGS__})

int main(void) {
    GLfloat color[4], texel[4];
    GLuint count;
    start();
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_FLOAT, ODD(GLfloat, 1, 0, 0, 1));
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_BGRA, GL_UNSIGNED_INT_8_8_8_8_REV, ODD(GLuint, 0xFF00FF00));
    glDrawPixels(1, 1, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, ODD(GLushort, 0xF800));
    glDrawPixels(1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, ODD(GLfloat, 0.5));
    glPixelMapfv(GL_PIXEL_MAP_R_TO_R, 2, ODD(GLfloat, 0, 1));
    glPrioritizeTextures(1, ODD(GLuint, 1), ODD(GLfloat, 1));
    glEnable(GL_TEXTURE_2D);
    glEnableClientState(GL_VERTEX_ARRAY);
    glVertexPointer(2, GL_DOUBLE, 0, ODD(GLdouble, -1, -1, 3, -1, -1, 3));
    glMultiDrawElements(GL_TRIANGLES, ODD(GLsizei, 3), GL_UNSIGNED_INT, ODD(void *, ODD(GLuint, 0, 1, 2)), 1);
    void *out = ODD(GLfloat, 9, 9, 9, 9);
    glReadPixels(1, 1, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, out);
    glReadPixels(1, 1, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8_REV, out);
    glReadPixels(1, 1, 1, 1, GL_RGBA, GL_FLOAT, out);
    memcpy(color, out, sizeof color);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_FLOAT, out);
    memcpy(texel, out, sizeof texel);
    glSelectBuffer(4, out);
    glRenderMode(GL_SELECT);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    count = glRenderMode(GL_RENDER);
    GLenum error = glGetError();
    printf("green %g and %g (1), %u hits (1), error %#x (0)\n", color[1], texel[1], count, error);
    return color[0] || color[1] != 1 || texel[1] != 1 || count != 1 || error;
}
