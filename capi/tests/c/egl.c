#include "check.h"
#include "surfaceless.h"
#include "window.h"
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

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
    FAILS(eglBindAPI(EGL_OPENVG_API), EGL_BAD_PARAMETER);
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

static void asking_for_opengl_configs_means_opengl(void) {
    const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_NONE};
    EGLint count;
    display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    CHECK(eglInitialize(display, NULL, NULL) && eglChooseConfig(display, wanted, &config, 1, &count) && count == 1);
    start_context(NULL);
    CHECK(!strncmp((const char *)glGetString(GL_VERSION), "1.5", 3));
}

static void *upload_without_a_surface(void *share) {
    CHECK(eglBindAPI(EGL_OPENGL_API));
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

/* Each state is new to the driver, which has to compile for it. */
static void *draw_for_ever(void *unused) {
    eglBindAPI(EGL_OPENGL_API);
    start_context(NULL);
    glEnable(GL_BLEND);
    for (int state = 0;; state++) {
        if (state == 3) kill(getpid(), SIGUSR1);
        glBlendFunc(GL_SRC_COLOR + state % 8, GL_SRC_COLOR + state / 8 % 8);
        fill_rect(RED, -1, -1, 1, 1);
        glFlush();
        if (state >= 3) glFinish();
    }
    return unused;
}

static void *exit_at_the_signal(void *signals) {
    int number;
    sigwait(signals, &number);
    exit(0);
}

static void any_thread_may_exit_while_another_draws(void) {
    sigset_t signals;
    pthread_t thread;
    sigemptyset(&signals), sigaddset(&signals, SIGUSR1), pthread_sigmask(SIG_BLOCK, &signals, NULL);
    open_display();
    pthread_create(&thread, NULL, exit_at_the_signal, &signals);
    in_thread(draw_for_ever, NULL);
}

static void exit_soon(int number) {
    if (number == SIGUSR1) ualarm(20000, 0);
}

static void exit_with_success(int number) { exit(number != SIGALRM); }

static void a_signal_handler_may_exit_during_a_compile(void) {
    signal(SIGALRM, exit_with_success);
    signal(SIGUSR1, exit_soon);
    open_display();
    draw_for_ever(NULL);
}

static void a_forked_child_makes_a_context_of_its_own(void) {
    int status;
    open_display();
    EGLContext parents = start_context(NULL);
    EGLSurface surface = eglGetCurrentSurface(EGL_DRAW);
    fill_rect(RED, -1, -1, 1, 1);
    glFlush();
    if (!fork()) {
        CHECK(!eglGetCurrentContext() && !eglMakeCurrent(display, NULL, NULL, parents));
        CHECK(eglDestroyContext(display, parents) && eglDestroySurface(display, surface));
        start_context(NULL);
        fill_rect(GREEN, -1, -1, 1, 1);
        EQUAL(pixel(1, 1), GREEN);
        exit(0);
    }
    wait(&status);
    EQUAL(status, 0);
    EQUAL(pixel(1, 1), RED);
}

static void *draw_lit_and_textured(void *unused) {
    open_display();
    start_context(NULL);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, "\0\0\xFF");
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_DECAL);
    glEnable(GL_TEXTURE_2D);
    glEnable(GL_LIGHTING);
    fill_rect(RED, -1, -1, 1, 1);
    EQUAL(pixel(1, 1), BLUE);
    return unused;
}

static void a_small_stack_is_enough(void) {
    pthread_t thread;
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, 64 << 10);
    EQUAL(pthread_create(&thread, &attributes, draw_lit_and_textured, NULL), 0);
    EQUAL(pthread_join(thread, NULL), 0);
}

static void *take_surface(void *surface) {
    FAILS(eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, NULL, NULL)), EGL_BAD_ACCESS);
    return NULL;
}

static void a_surface_is_current_in_one_thread(void) {
    open_display();
    start_context(NULL);
    EGLSurface surface = eglGetCurrentSurface(EGL_DRAW);
    in_thread(take_surface, surface);
    CHECK(eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, NULL, NULL)));
}

static void the_device_platform_draws(void) {
    PFNEGLQUERYDEVICESEXTPROC query = (PFNEGLQUERYDEVICESEXTPROC)eglGetProcAddress("eglQueryDevicesEXT");
    PFNEGLQUERYDEVICESTRINGEXTPROC string = (PFNEGLQUERYDEVICESTRINGEXTPROC)eglGetProcAddress("eglQueryDeviceStringEXT");
    EGLDeviceEXT device;
    EGLint count;
    CHECK(query(1, &device, &count) && count == 1 && string(device, EGL_EXTENSIONS));
    FAILS(string(&count, EGL_EXTENSIONS), EGL_BAD_DEVICE_EXT);
    display = eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, device, NULL);
    CHECK(eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API) && eglGetConfigs(display, &config, 1, &count));
    start_context(NULL);
    clear_to(GREEN);
    EQUAL(pixel(1, 1), GREEN);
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
    CASE(asking_for_opengl_configs_means_opengl);
    CASE(a_loading_thread_shares_textures);
    CASE(exit_is_clean_with_work_in_flight);
    CASE(any_thread_may_exit_while_another_draws);
    CASE(a_signal_handler_may_exit_during_a_compile);
    CASE(a_forked_child_makes_a_context_of_its_own);
    CASE(a_small_stack_is_enough);
    CASE(a_surface_is_current_in_one_thread);
    CASE(the_device_platform_draws);
    CASE(creation_fails_without_an_adapter);
    CASE(describe);
    CASE(the_dialect_is_read_for_each_context);
    return 2;
}
