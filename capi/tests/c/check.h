/* What the test programs share. Each runs the case that its argument names, and exits with 0 if it holds.
 * Without an argument it lists its cases. */
#define _GNU_SOURCE
#define GL_GLEXT_PROTOTYPES
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef _WIN32
#include <GL/gl.h>
/* That header claims these extensions without declaring their functions, and Windows has a type named SIZE. */
#undef GL_EXT_paletted_texture
#undef GL_EXT_vertex_array
#define SIZE WINDOW_SIDE
#endif
#ifndef IS_OPENGL_ES
#include <texenv/texenv.h>
#endif

enum { SIZE = 32, RED = 0xFF0000, GREEN = 0x00FF00, BLUE = 0x0000FF, WHITE = 0xFFFFFF };

#define EQUAL(actual, expected) check_equal((intptr_t)(actual), (intptr_t)(expected), #actual, __FILE__, __LINE__)
#define CHECK(condition) EQUAL(!!(condition), 1)
#define RAISES(call, error) (call, EQUAL(glGetError(), error))
#define CASE(name) \
    if (argc == 1) puts(#name); \
    if (argc == 2 && !strcmp(argv[1], #name)) return name(), 0

static inline void check_equal(intptr_t actual, intptr_t expected, const char *what, const char *file, int line) {
    if (actual == expected) return;
    fprintf(stderr, "%s:%d: %s is %#lx, not %#lx\n", file, line, what, (long)actual, (long)expected);
    exit(1);
}

static inline void clear_to(int color) {
    glClearColor((color >> 16) / 255.f, (color >> 8 & 255) / 255.f, (color & 255) / 255.f, 1);
    glClear(GL_COLOR_BUFFER_BIT);
}

#ifndef IS_OPENGL_ES
static inline void fill_rect(int color, float left, float bottom, float right, float top) {
    glColor3ub(color >> 16, color >> 8 & 255, color & 255);
    glRectf(left, bottom, right, top);
}
#endif

static inline int pixel(int x, int y) {
    unsigned char rgba[4] = {1, 2, 3, 4};
    glReadPixels(x, y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, rgba);
    return rgba[0] << 16 | rgba[1] << 8 | rgba[2];
}

static inline GLint integer(GLenum name) {
    GLint values[16] = {-1};
    glGetIntegerv(name, values);
    return values[0];
}

static inline void in_thread(void *(*body)(void *), void *argument) {
    pthread_t thread;
    EQUAL(pthread_create(&thread, NULL, body, argument), 0);
    EQUAL(pthread_join(thread, NULL), 0);
}
