/* OpenGL ES 1.1, with a picture for each extension. */
#define _GNU_SOURCE
#define GL_GLEXT_PROTOTYPES
#include <GLES/gl.h>
#include <GLES/glext.h>
#define IS_OPENGL_ES
#include "check.h"
#include <EGL/egl.h>
#include <EGL/eglext.h>

enum { ONE = 1 << 16, HALF = SIZE / 2 };

static EGLDisplay display;
static EGLConfig config;

static void start(void) {
    EGLint count, size[] = {EGL_WIDTH, SIZE, EGL_HEIGHT, SIZE, EGL_NONE};
    EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_DEPTH_SIZE, 16, EGL_STENCIL_SIZE, 8, EGL_NONE};
    display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
    CHECK(eglInitialize(display, NULL, NULL) && eglChooseConfig(display, wanted, &config, 1, &count));
    EGLSurface surface = eglCreatePbufferSurface(display, config, size);
    CHECK(eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, NULL, NULL)));
    glEnableClientState(GL_VERTEX_ARRAY);
    glTexParameterx(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameterx(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
}

/* The unit square, which is the upper right quarter unless a matrix moves it. */
static void square(int color) {
    static const GLbyte corners[] = {0, 0, 1, 0, 1, 1, 0, 1};
    glColor4ub(color >> 16, color >> 8 & 255, color & 255, 255);
    glVertexPointer(2, GL_BYTE, 0, corners);
    glTexCoordPointer(2, GL_BYTE, 0, corners);
    glDrawElements(GL_TRIANGLE_FAN, 4, GL_UNSIGNED_INT, (GLuint[]){0, 1, 2, 3});
}

static void strings_and_errors_are_those_of_es(void) {
    start();
    CHECK(!strncmp((const char *)glGetString(GL_VERSION), "OpenGL ES-CM 1.1", 16));
    CHECK(strstr((const char *)glGetString(GL_EXTENSIONS), "GL_OES_draw_texture "));
    EQUAL(eglQueryAPI(), EGL_OPENGL_ES_API);
    CHECK(!eglCreateContext(display, config, NULL, (EGLint[]){EGL_CONTEXT_CLIENT_VERSION, 2, EGL_NONE}));
    EQUAL(eglGetError(), EGL_BAD_MATCH);
    RAISES(glDrawArrays(GL_TRIANGLE_FAN + 1, 0, 4), GL_INVALID_ENUM);
    RAISES(glEnable(GL_TEXTURE_2D - 1), GL_INVALID_ENUM);
    RAISES(glVertexPointer(2, GL_UNSIGNED_INT - 1, 0, NULL), GL_INVALID_ENUM);
    RAISES(glColorPointer(3, GL_FLOAT, 0, NULL), GL_INVALID_VALUE);
    RAISES(glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL), GL_INVALID_OPERATION);
    RAISES(glTexImage2D(GL_TEXTURE_2D, 0, 3, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, NULL), GL_INVALID_VALUE);
    RAISES(glDrawTexiOES(0, 0, 0, 0, 1), GL_INVALID_VALUE);
    CHECK(eglBindAPI(EGL_OPENGL_API) && eglMakeCurrent(display, NULL, NULL, eglCreateContext(display, config, NULL, NULL)));
    RAISES(glTranslatex(1, 2, 3), GL_INVALID_OPERATION);
    RAISES(glVertexPointer(2, GL_FIXED, 0, NULL), GL_INVALID_ENUM);
}

static void fixed_point_calls_and_arrays_draw(void) {
    GLfixed values[16], corners[] = {0, 0, 2 * ONE, 0, 2 * ONE, ONE, 0, ONE};
    GLuint buffer;
    start();
    glClearColorx(ONE, 0, 0, ONE);
    glClear(GL_COLOR_BUFFER_BIT);
    glOrthof(0, 4, 0, 4, -1, 1);
    glTranslatex(2 * ONE, 0, 0);
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBufferData(GL_ARRAY_BUFFER, sizeof corners, NULL, GL_STATIC_DRAW);
    memcpy(glMapBufferOES(GL_ARRAY_BUFFER, GL_WRITE_ONLY_OES), corners, sizeof corners);
    glUnmapBufferOES(GL_ARRAY_BUFFER);
    glVertexPointer(2, GL_FIXED, 0, NULL);
    glColor4x(0, ONE, ONE / 4, ONE);
    glDrawArrays(GL_TRIANGLE_FAN, 0, 4);
    EQUAL(pixel(HALF, SIZE / 4 - 1), GREEN | 64);
    EQUAL(pixel(HALF - 1, 0), RED);
    EQUAL(pixel(HALF, SIZE / 4), RED);
    glGetFixedv(GL_MODELVIEW_MATRIX, values);
    EQUAL(values[0], ONE / 2);
    EQUAL(integer(GL_MODELVIEW_MATRIX_FLOAT_AS_INT_BITS_OES), 0x3F000000);
    glTexEnvx(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE);
    glTexEnvx(GL_TEXTURE_ENV, GL_RGB_SCALE, 2 * ONE);
    glGetTexEnvxv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, &values[0]);
    glGetTexEnvxv(GL_TEXTURE_ENV, GL_RGB_SCALE, &values[1]);
    CHECK(values[0] == GL_COMBINE && values[1] == 2 * ONE && !glGetError());
    glReadPixels(0, 0, 1, 1, integer(GL_IMPLEMENTATION_COLOR_READ_FORMAT_OES),
                 integer(GL_IMPLEMENTATION_COLOR_READ_TYPE_OES), values);
    CHECK(!memcmp(values, "\xFF\0\0\xFF", 4));
}

static void paletted_levels_are_looked_up(void) {
    struct { GLushort palette[16]; GLubyte indices[3]; } image = {{0xF800, 0x07E0, 0x001F}, {0x01, 0x20, 0x20}};
    start();
    EQUAL(integer(GL_NUM_COMPRESSED_TEXTURE_FORMATS), 10);
    RAISES(glCompressedTexImage2D(GL_TEXTURE_2D, -1, GL_PALETTE4_R5_G6_B5_OES, 2, 2, 0, 34, &image), GL_INVALID_VALUE);
    RAISES(glCompressedTexImage2D(GL_TEXTURE_2D, -1, GL_PALETTE4_R5_G6_B5_OES, 2, 2, 0, 35, &image), GL_NO_ERROR);
    glEnable(GL_TEXTURE_2D);
    glEnableClientState(GL_TEXTURE_COORD_ARRAY);
    square(WHITE);
    CHECK(pixel(HALF, HALF) == RED && pixel(SIZE - 1, HALF) == GREEN && pixel(HALF, SIZE - 1) == BLUE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
    glScalef(1.f / HALF, 1.f / HALF, 1);
    square(WHITE);
    EQUAL(pixel(HALF, HALF), BLUE);
}

static void sprites_have_sizes_of_their_own(void) {
    GLuint buffer;
    start();
    glOrthof(0, SIZE, 0, SIZE, -1, 1);
    glVertexPointer(2, GL_SHORT, 0, (GLshort[]){8, 8, 24, 24});
    glPointSizePointerOES(GL_FLOAT, 0, (GLfloat[]){2, 8});
    glEnableClientState(GL_POINT_SIZE_ARRAY_OES);
    glDrawArrays(GL_POINTS, 0, 2);
    CHECK(pixel(8, 8) == WHITE && !pixel(9, 8) && pixel(27, 24) == WHITE && !pixel(28, 24));
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBufferData(GL_ARRAY_BUFFER, 12, (GLfixed[]){0, 12 * ONE, 16 * ONE}, GL_STATIC_DRAW);
    glPointSizePointerOES(GL_FIXED, 0, (void *)4);
    glBindBuffer(GL_ARRAY_BUFFER, 0);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 2, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, "\xFF\0\0\0\xFF\0");
    glTexEnvx(GL_POINT_SPRITE_OES, GL_COORD_REPLACE_OES, GL_TRUE);
    glEnable(GL_POINT_SPRITE_OES);
    glEnable(GL_TEXTURE_2D);
    glDrawElements(GL_POINTS, 1, GL_UNSIGNED_BYTE, "\0");
    CHECK(pixel(2, 8) == RED && pixel(13, 8) == GREEN && !pixel(14, 8) && pixel(27, 24) == WHITE);
    CHECK(integer(GL_POINT_SIZE) == 1 && integer(GL_POINT_SIZE_ARRAY_BUFFER_BINDING_OES) == (GLint)buffer);
}

static void a_cropped_texture_is_drawn_past_all_transforms(void) {
    start();
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 3, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, "\xFF\0\0\0\xFF\0\0\0\xFF");
    glTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_CROP_RECT_OES, (GLint[]){2, 0, 3, 1});
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_MIRRORED_REPEAT_OES);
    glEnable(GL_TEXTURE_2D);
    glEnable(GL_LIGHTING);
    glViewport(0, 0, 1, 1);
    glScalef(5, 5, 5);
    glDrawTexiOES(4, 4, 0, 12, 2);
    CHECK(!pixel(3, 4) && pixel(4, 4) == BLUE && pixel(11, 5) == BLUE && pixel(15, 5) == GREEN && !pixel(15, 6));
    CHECK(glIsEnabled(GL_LIGHTING) && integer(GL_MODELVIEW_MATRIX) == 5 && !glGetError());
}

static void later_blends_stencils_and_sources_work(void) {
    start();
    square(WHITE);
    glEnable(GL_BLEND);
    glBlendFuncSeparateOES(GL_ONE, GL_ONE, GL_ZERO, GL_ONE);
    glBlendEquationOES(GL_FUNC_REVERSE_SUBTRACT_OES);
    square(RED);
    glBlendEquationSeparateOES(GL_FUNC_REVERSE_SUBTRACT_OES, GL_FUNC_ADD_OES);
    glEnable(GL_STENCIL_TEST);
    glStencilOp(GL_KEEP, GL_KEEP, GL_DECR_WRAP_OES);
    square(GREEN);
    EQUAL(pixel(HALF, HALF), BLUE);
    glDisable(GL_BLEND);
    glStencilFunc(GL_EQUAL, 255, 255);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, "\0\xFF\0");
    glEnable(GL_TEXTURE_2D);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE);
    glTexEnvi(GL_TEXTURE_ENV, GL_SRC1_RGB, GL_TEXTURE0);
    square(RED);
    EQUAL(pixel(HALF, HALF), GREEN);
}

static void attach(GLenum format, GLenum point, GLenum second_point) {
    GLuint name;
    glGenRenderbuffersOES(1, &name);
    glBindRenderbufferOES(GL_RENDERBUFFER_OES, name);
    glRenderbufferStorageOES(GL_RENDERBUFFER_OES, format, SIZE, SIZE);
    glFramebufferRenderbufferOES(GL_FRAMEBUFFER_OES, point, GL_RENDERBUFFER_OES, name);
    if (second_point) glFramebufferRenderbufferOES(GL_FRAMEBUFFER_OES, second_point, GL_RENDERBUFFER_OES, name);
}

/* The second square is stopped by the depth or the stencil test. */
static void first_square_stays(void) {
    EQUAL(glCheckFramebufferStatusOES(GL_FRAMEBUFFER_OES), GL_FRAMEBUFFER_COMPLETE_OES);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    square(GREEN);
    square(RED);
    EQUAL(pixel(HALF, HALF), GREEN);
}

static void framebuffer_objects_are_drawn_into(void) {
    start();
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_STENCIL_TEST);
    glStencilFunc(GL_EQUAL, 0, 255);
    glStencilOp(GL_KEEP, GL_KEEP, GL_INCR);
    glBindFramebufferOES(GL_FRAMEBUFFER_OES, 1);
    attach(GL_RGB565_OES, GL_COLOR_ATTACHMENT0_OES, 0);
    attach(GL_DEPTH_COMPONENT24_OES, GL_DEPTH_ATTACHMENT_OES, 0);
    first_square_stays();
    glBindFramebufferOES(GL_FRAMEBUFFER_OES, 2);
    attach(GL_RGBA8_OES, GL_COLOR_ATTACHMENT0_OES, 0);
    attach(GL_STENCIL_INDEX8_OES, GL_STENCIL_ATTACHMENT_OES, 0);
    first_square_stays();
    glBindFramebufferOES(GL_FRAMEBUFFER_OES, 3);
    glBindTexture(GL_TEXTURE_2D, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 2 * SIZE, 2 * SIZE, 0, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, NULL);
    glGenerateMipmapOES(GL_TEXTURE_2D);
    glFramebufferTexture2DOES(GL_FRAMEBUFFER_OES, GL_COLOR_ATTACHMENT0_OES, GL_TEXTURE_2D, 1, 1);
    attach(GL_DEPTH24_STENCIL8_OES, GL_DEPTH_ATTACHMENT_OES, GL_STENCIL_ATTACHMENT_OES);
    first_square_stays();
    glBindFramebufferOES(GL_FRAMEBUFFER_OES, 0);
    glTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_CROP_RECT_OES, (GLint[]){0, 0, 2 * SIZE, 2 * SIZE});
    glEnable(GL_TEXTURE_2D);
    glColor4f(1, 1, 1, 1);
    glDrawTexfOES(0, 0, 0, SIZE, SIZE);
    CHECK(pixel(SIZE - 2, SIZE - 2) == GREEN && !pixel(1, 1) && !glGetError());
}

static void a_pbuffer_serves_as_a_texture(void) {
    EGLint wanted[] = {EGL_WIDTH, 4, EGL_HEIGHT, 4, EGL_TEXTURE_FORMAT, EGL_TEXTURE_RGB, EGL_TEXTURE_TARGET,
                       EGL_TEXTURE_2D, EGL_NONE};
    start();
    EGLSurface screen = eglGetCurrentSurface(EGL_DRAW), image = eglCreatePbufferSurface(display, config, wanted);
    CHECK(eglMakeCurrent(display, image, image, eglGetCurrentContext()));
    clear_to(GREEN);
    CHECK(eglMakeCurrent(display, screen, screen, eglGetCurrentContext()));
    CHECK(eglBindTexImage(display, image, EGL_BACK_BUFFER) && !eglBindTexImage(display, image, EGL_BACK_BUFFER));
    glEnable(GL_TEXTURE_2D);
    square(WHITE);
    EQUAL(pixel(HALF, HALF), GREEN);
    CHECK(eglReleaseTexImage(display, image, EGL_BACK_BUFFER));
    square(RED);
    EQUAL(pixel(HALF, HALF), RED);
}

int main(int argc, char **argv) {
    CASE(strings_and_errors_are_those_of_es);
    CASE(fixed_point_calls_and_arrays_draw);
    CASE(paletted_levels_are_looked_up);
    CASE(sprites_have_sizes_of_their_own);
    CASE(a_cropped_texture_is_drawn_past_all_transforms);
    CASE(later_blends_stencils_and_sources_work);
    CASE(framebuffer_objects_are_drawn_into);
    CASE(a_pbuffer_serves_as_a_texture);
    return 2;
}
