/* How the GL entry points read their arguments and give their results. */
#include "check.h"
#include "offscreen.h"
#include <fenv.h>
#include <float.h>
#include <limits.h>
#include <math.h>

static int holds(GLenum name, float a, float b, float c, float d) {
    GLfloat values[4] = {0, 0, 0, 0};
    glGetFloatv(name, values);
    return fabsf(values[0] - a) + fabsf(values[1] - b) + fabsf(values[2] - c) + fabsf(values[3] - d) < 0.01f;
}

#ifndef _WIN32
static void calls_without_a_context_do_nothing(void) {
    CHECK(eglReleaseThread());
    glBegin(GL_QUADS);
    glVertex2f(0, 0);
    glUseProgram(1);
    EQUAL(integer(GL_DEPTH_BITS), -1);
    EQUAL(glGenLists(1), 0);
    CHECK(!glGetString(GL_VERSION));
    EQUAL(glGetError(), GL_NO_ERROR);
    EQUAL(eglGetProcAddress("glSelectTextureEXT"), glSelectTextureEXT);
    CHECK(!eglGetProcAddress("glMultiTexCoordPointerEXT") && !eglGetProcAddress("malloc") && !eglGetProcAddress(NULL));
}
#endif

static void type_variants_convert(void) {
    glColor3b(127, -128, 63);
    CHECK(holds(GL_CURRENT_COLOR, 1, -1, 0.5f, 1));
    glColor4usv((GLushort[]){65535, 0, 32768, 0});
    CHECK(holds(GL_CURRENT_COLOR, 1, 0, 0.5f, 0));
    glNormal3i(INT_MAX, 0, INT_MIN);
    CHECK(holds(GL_CURRENT_NORMAL, 1, 0, -1, 0));
    glTexCoord1s(300);
    CHECK(holds(GL_CURRENT_TEXTURE_COORDS, 300, 0, 0, 1));
    glMultiTexCoordMask3dvEXT(GL_TEXCOORD1_BIT | GL_TEXCOORD2_BIT, (GLdouble[]){1, 2, 3});
    glMultiTexCoord2iEXT(GL_TEXTURE2_EXT, 8, 9);
    glActiveTextureARB(GL_TEXTURE1);
    CHECK(holds(GL_CURRENT_TEXTURE_COORDS, 1, 2, 3, 1));
    glSelectTextureTransformEXT(GL_TEXTURE2_EXT);
    CHECK(holds(GL_CURRENT_TEXTURE_COORDS, 8, 9, 0, 1));
    glFogiv(GL_FOG_COLOR, (GLint[]){INT_MAX, 0, INT_MAX / 2, 0});
    CHECK(holds(GL_FOG_COLOR, 1, 0, 0.5f, 0));
    GLushort entries[2];
    glPixelMapuiv(GL_PIXEL_MAP_R_TO_R, 2, (GLuint[]){UINT_MAX, 0});
    glGetPixelMapusv(GL_PIXEL_MAP_R_TO_R, entries);
    CHECK(entries[0] == 65535 && entries[1] == 0);
    EQUAL(glGetError(), GL_NO_ERROR);
}

static void the_drafts_spellings_work(void) {
    EQUAL(integer(GL_TEXCOMBINE_NATURAL_CLAMP), GL_DONTCARE);
    glBindTexture(GL_TEXTURE_4D_SGIS, 3);
    EQUAL(integer(GL_TEXTURE_BINDING_4D_SGIS), 3);
    RAISES(glTexImage4DSGIS(GL_TEXTURE_4D_SGIS, 0, GL_RGB, 1024, 1024, 1024, 1024, 0, GL_RGB, GL_BYTE, NULL),
           GL_TEXTURE_TOO_LARGE_SGI);
}

static void the_first_error_sticks(void) {
    glEnable(0x1234);
    RAISES(glViewport(0, 0, -1, 1), GL_INVALID_ENUM);
    RAISES(glViewport(0, 0, -1, 1), GL_INVALID_VALUE);
    RAISES(glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, 1), GL_INVALID_ENUM);
    RAISES(glColorTable(GL_COLOR_TABLE, GL_RGB, 1, GL_RGB, GL_BYTE, "abc"), GL_INVALID_OPERATION);
    RAISES(glColorTable(GL_TEXTURE_COLOR_TABLE_SGI, GL_RGB, 1, GL_RGB, GL_BYTE, "abc"), GL_NO_ERROR);
#ifndef _WIN32
    RAISES(glHistogram(GL_HISTOGRAM, 1, GL_RGB, 0), GL_INVALID_OPERATION);
    RAISES(EQUAL(glCreateProgram(), 0), GL_INVALID_OPERATION);
#endif
}

static void a_list_keeps_its_errors_for_later(void) {
    glNewList(1, GL_COMPILE);
    RAISES(glShadeModel(0x1234), GL_NO_ERROR);
    RAISES(glPixelStorei(0x1234, 1), GL_INVALID_ENUM);
    glEndList();
    RAISES(glCallLists(1, GL_2_BYTES, "\0\1"), GL_INVALID_ENUM);
}

static void null_pointers_are_survived(void) {
    RAISES(glLoadMatrixf(NULL), GL_INVALID_VALUE);
    RAISES(glVertex3fv(NULL), GL_INVALID_VALUE);
    RAISES(glLightfv(GL_LIGHT0, GL_POSITION, NULL), GL_INVALID_VALUE);
    RAISES(glGenTextures(2, NULL), GL_INVALID_VALUE);
    RAISES(glGetIntegerv(GL_VIEWPORT, NULL), GL_INVALID_VALUE);
    RAISES(glReadPixels(0, 0, 1, 1, GL_RGB, GL_FLOAT, NULL), GL_INVALID_VALUE);
    RAISES(glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 4, 4, 0, GL_RGB, GL_FLOAT, NULL), GL_NO_ERROR);
    RAISES(glBitmap(0, 0, 0, 0, 1, 0, NULL), GL_NO_ERROR);
    RAISES(glDeleteTextures(0, NULL), GL_NO_ERROR);
    clear_to(BLUE);
    glDrawPixels(2, 2, GL_RGB, GL_FLOAT, NULL);
    glEnableClientState(GL_VERTEX_ARRAY);
    glVertexPointer(2, GL_FLOAT, 0, NULL);
    glDrawArrays(GL_TRIANGLES, 1000, 3);
    glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_INT, NULL);
    EQUAL(pixel(1, 1), BLUE);
}

static void arrays_are_read_when_drawn(void) {
    GLshort corners[4][2] = {{-1, -1}, {0, -1}, {0, 1}, {-1, 1}};
    GLubyte indices[] = {0, 1, 2, 3};
    void *pointer = NULL;
    glEnableClientState(GL_VERTEX_ARRAY);
    glVertexPointerEXT(2, GL_SHORT, 0, 4, corners);
    glGetPointerv(GL_VERTEX_ARRAY_POINTER, &pointer);
    EQUAL(pointer, corners);
    glColor3f(1, 0, 0);
    glDrawElements(GL_QUADS, 4, GL_UNSIGNED_BYTE, indices);
    corners[0][0] = corners[3][0] = 1;
    glColor3f(0, 1, 0);
    glDrawArrays(GL_QUADS, 0, 4);
    EQUAL(pixel(1, 1), RED);
    EQUAL(pixel(SIZE - 1, 1), GREEN);

    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 1);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, 8, NULL, GL_STREAM_DRAW);
    GLubyte *mapped = glMapBuffer(GL_ELEMENT_ARRAY_BUFFER, GL_WRITE_ONLY);
    glGetBufferPointerv(GL_ELEMENT_ARRAY_BUFFER, GL_BUFFER_MAP_POINTER, &pointer);
    EQUAL(pointer, mapped);
    memcpy(mapped + 4, indices, 4);
    CHECK(glUnmapBuffer(GL_ELEMENT_ARRAY_BUFFER));
    glColor3f(0, 0, 1);
    glDrawElements(GL_QUADS, 4, GL_UNSIGNED_BYTE, (void *)4);
    EQUAL(pixel(SIZE - 1, 1), BLUE);
}

static void feedback_and_selection_fill_their_buffers(void) {
    GLfloat values[4] = {0, 0, 0, 77};
    GLuint hits[4];
    glFeedbackBuffer(3, GL_2D, values);
    for (int points = 1; points <= 2; points++) {
        glRenderMode(GL_FEEDBACK);
        glBegin(GL_POINTS);
        for (int i = 0; i < points; i++) glVertex2f(0, 0);
        glEnd();
        EQUAL(glRenderMode(GL_RENDER), points == 1 ? 3 : -1);
        CHECK(values[0] == GL_POINT_TOKEN && values[1] == SIZE / 2 && values[3] == 77);
    }
    glSelectBuffer(4, hits);
    glRenderMode(GL_SELECT);
    glPushName(42);
    glRecti(0, 0, 1, 1);
    EQUAL(glRenderMode(GL_RENDER), 1);
    CHECK(hits[0] == 1 && hits[3] == 42);
}

/* Each of these sizes is 2^32 bits. */
static void sizes_do_not_wrap(void) {
    const GLenum settings[] = {GL_UNPACK_SKIP_PIXELS, GL_UNPACK_ROW_LENGTH};
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 1);
    glBufferData(GL_PIXEL_UNPACK_BUFFER, 64, NULL, GL_STREAM_DRAW);
    for (int index = 0; index < 2; index++) {
        glPixelStorei(settings[index], 1 << 27);
        RAISES(glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 2, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL), GL_INVALID_OPERATION);
        glPixelStorei(settings[index], 0);
    }
    RAISES(glDrawPixels(1 << 27, 1, GL_RGBA, GL_UNSIGNED_BYTE, NULL), GL_INVALID_OPERATION);
}

static void trap_float_exceptions(void) {
    /* On the x87, an exception that was masked traps as soon as it no longer is. */
    feclearexcept(FE_ALL_EXCEPT);
#ifdef _WIN32
    _controlfp(_EM_INEXACT | _EM_UNDERFLOW | _EM_DENORMAL, _MCW_EM);
#else
    feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
#endif
}

static void the_programs_float_mode_is_survived_and_kept(void) {
    trap_float_exceptions();
    fesetround(FE_UPWARD);
    start_context(NULL);
    glEnable(GL_LIGHTING);
    glFogf(GL_FOG_DENSITY, 1e30f);
    glMaterialf(GL_FRONT, GL_SHININESS, 127.5f);
    glRotatef(INFINITY, 0, 0, 1);
    glScalef(0, 0, 0);
    glRectf(-1, -1, INFINITY, 1);
    glLoadIdentity();
    glDisable(GL_LIGHTING);
    fill_rect(GREEN, -1, -1, 1, 1);
    EQUAL(pixel(1, 1), GREEN);
    volatile float one = 1, tiny = 1e-20f;
    CHECK(one + tiny > one);
    EQUAL(fegetround(), FE_UPWARD);
}

static void vertices_and_their_attributes_never_trap(void) {
    trap_float_exceptions();
    glColor3b(1, 2, 3), glColor3s(1, 2, 3), glColor3i(1, 2, 3);
    glColor3ub(1, 2, 3), glColor3us(1, 2, 3), glColor3ui(1, 2, 3);
    glNormal3b(1, 2, 3), glNormal3s(1, 2, 3), glNormal3i(1, 2, 3);
    glColor3d(DBL_MAX, 0, 0), glNormal3d(DBL_MAX, 0, 0), glTexCoord2d(DBL_MAX, 0);
    /* So long a primitive is drawn in pieces, by the vertex that fills one. */
    glBegin(GL_TRIANGLES);
    for (int vertex = 0; vertex < 70002; vertex++) glVertex4f(0, 0, 0, 0);
    glVertex3d(DBL_MAX, 0, 0);
    glEnd();
    fill_rect(GREEN, -1, -1, 1, 1);
    EQUAL(pixel(1, 1), GREEN);
}

int main(int argc, char **argv) {
    open_display();
    start_context(NULL);
#ifndef _WIN32
    CASE(calls_without_a_context_do_nothing);
#endif
    CASE(type_variants_convert);
    CASE(the_drafts_spellings_work);
    CASE(the_first_error_sticks);
    CASE(a_list_keeps_its_errors_for_later);
    CASE(null_pointers_are_survived);
    CASE(arrays_are_read_when_drawn);
    CASE(feedback_and_selection_fill_their_buffers);
    CASE(sizes_do_not_wrap);
    CASE(the_programs_float_mode_is_survived_and_kept);
    CASE(vertices_and_their_attributes_never_trap);
    return 2;
}
