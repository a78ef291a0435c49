#include "check.h"
#include "surfaceless.h"
#include "window.h"

#define FAILS(call, error) (CHECK(!(call)), EQUAL(eglGetError(), error))

static void a_pbuffer_needs_no_server(void) {
    const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_NONE};
    EGLint count, width;
    display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    CHECK(eglInitialize(display, NULL, NULL) && eglChooseConfig(display, wanted, &config, 1, &count));
    start_context(NULL);
    CHECK(eglQuerySurface(display, eglGetCurrentSurface(EGL_DRAW), EGL_WIDTH, &width) && width == SIZE);
    clear_to(RED);
    fill_rect(GREEN, 0, 0, 1, 1);
    EQUAL(pixel(SIZE / 2 - 1, SIZE / 2), RED);
    EQUAL(pixel(SIZE / 2, SIZE / 2), GREEN);
}

static void a_window_shows_frames(void) {
    XVisualInfo template;
    EGLint count, id;
    CHECK(x11 = XOpenDisplay(NULL));
    display = eglGetPlatformDisplay(EGL_PLATFORM_X11_KHR, x11, NULL);
    CHECK(eglInitialize(display, NULL, NULL) && eglChooseConfig(display, NULL, &config, 1, &count));
    CHECK(eglGetConfigAttrib(display, config, EGL_NATIVE_VISUAL_ID, &id));
    template.visualid = id;
    Window window = new_window(XGetVisualInfo(x11, VisualIDMask, &template, &count));
    EGLSurface surface = eglCreatePlatformWindowSurface(display, config, &window, NULL);
    FAILS(eglCreateWindowSurface(display, config, window, NULL), EGL_BAD_ALLOC);
    CHECK(eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, NULL, NULL)));
    clear_to(BLUE);
    CHECK(eglSwapBuffers(display, surface));
    EQUAL(shown(window, 1, 1), BLUE);
    Pixmap pixmap = XCreatePixmap(x11, window, SIZE, SIZE, 24);
    clear_to(GREEN);
    CHECK(eglCopyBuffers(display, surface, pixmap));
    EQUAL(shown(pixmap, 1, 1), GREEN);
    XCloseDisplay(x11);
    CHECK(eglTerminate(display) && eglReleaseThread());
}

static void mistakes_are_egl_errors(void) {
    open_display();
    EGLContext context = start_context(NULL);
    EGLSurface surface = eglGetCurrentSurface(EGL_DRAW);
    FAILS(eglBindAPI(EGL_OPENGL_ES_API), EGL_BAD_PARAMETER);
    FAILS(eglCreateContext(display, config, NULL, (EGLint[]){EGL_CONTEXT_MAJOR_VERSION, 2, EGL_NONE}), EGL_BAD_MATCH);
    FAILS(eglCreatePbufferSurface(display, config, (EGLint[]){EGL_WIDTH, -1, EGL_NONE}), EGL_BAD_PARAMETER);
    FAILS(eglCreatePbufferSurface(display, &config, NULL), EGL_BAD_CONFIG);
    FAILS(eglCreateWindowSurface(display, config, 1, NULL), EGL_BAD_NATIVE_WINDOW);
    FAILS(eglMakeCurrent(display, surface, surface, surface), EGL_BAD_CONTEXT);
    FAILS(eglMakeCurrent(&display, surface, surface, context), EGL_BAD_DISPLAY);
    CHECK(eglTerminate(display));
    FAILS(eglSwapBuffers(display, surface), EGL_NOT_INITIALIZED);
    clear_to(GREEN);
    EQUAL(pixel(1, 1), GREEN);
    CHECK(eglMakeCurrent(display, NULL, NULL, NULL));
}

static void an_es_config_serves_opengl_only(void) {
    const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_ES_BIT, EGL_NONE};
    const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 1, EGL_CONTEXT_MINOR_VERSION, 1, EGL_NONE};
    EGLint count;
    display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    CHECK(eglInitialize(display, NULL, NULL) && eglChooseConfig(display, wanted, &config, 1, &count) && count == 1);
    FAILS(eglCreateContext(display, config, NULL, version), EGL_BAD_MATCH);
    CHECK(eglBindAPI(EGL_OPENGL_API) && eglCreateContext(display, config, NULL, version));
}

static void *upload_without_a_surface(void *share) {
    CHECK(eglMakeCurrent(display, NULL, NULL, eglCreateContext(display, EGL_NO_CONFIG_KHR, share, NULL)));
    glBindTexture(GL_TEXTURE_2D, 7);
    RAISES(glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, "\0\0\xFF"), GL_NO_ERROR);
    return NULL;
}

static void a_loading_thread_shares_textures(void) {
    open_display();
    in_thread(upload_without_a_surface, start_context(NULL));
    glBindTexture(GL_TEXTURE_2D, 7);
    glEnable(GL_TEXTURE_2D);
    fill_rect(WHITE, -1, -1, 1, 1);
    EQUAL(pixel(1, 1), BLUE);
}

static void query_at_exit(void) {
    if (!glIsEnabled(GL_FOG)) _Exit(1);
}

static void exit_is_clean_with_work_in_flight(void) {
    atexit(query_at_exit);
    open_display();
    start_context(start_context(NULL));
    glEnable(GL_FOG);
    fill_rect(RED, -1, -1, 1, 1);
    glFlush();
}

static void creation_fails_without_an_adapter(void) {
    open_display();
    FAILS(eglCreateContext(display, config, NULL, NULL), EGL_BAD_ALLOC);
    FAILS(new_pbuffer(), EGL_BAD_ALLOC);
}

/* Prints what the switches have made of a context. */
static void describe(void) {
    open_display();
    start_context(NULL);
    glEnable(0x1234);
    glUseProgram(1);
    glUseProgram(2);
    fill_rect(RED, -1, -1, 1, 1);
    EQUAL(pixel(1, 1), RED);
    printf("%s\n%d units\n%s\n", glGetString(GL_VERSION), integer(GL_MAX_TEXTURE_UNITS), glGetString(GL_EXTENSIONS));
}

static void the_dialect_is_read_for_each_context(void) {
    open_display();
    start_context(NULL);
    const char *first = (const char *)glGetString(GL_VERSION);
    setenv("TEXENV_DIALECT", "ext", 1);
    start_context(NULL);
    CHECK(!strncmp((const char *)glGetString(GL_VERSION), "1.1", 3));
    CHECK(!strncmp(first, "1.5", 3));
}

int main(int argc, char **argv) {
    CASE(a_pbuffer_needs_no_server);
    CASE(a_window_shows_frames);
    CASE(mistakes_are_egl_errors);
    CASE(an_es_config_serves_opengl_only);
    CASE(a_loading_thread_shares_textures);
    CASE(exit_is_clean_with_work_in_flight);
    CASE(creation_fails_without_an_adapter);
    CASE(describe);
    CASE(the_dialect_is_read_for_each_context);
    return 2;
}
