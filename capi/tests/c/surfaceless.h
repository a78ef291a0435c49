/* A context with no window system. */
#include <EGL/egl.h>
#include <EGL/eglext.h>

static EGLDisplay display;
static EGLConfig config;

static inline void open_display(void) {
    const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_ALPHA_SIZE, 8,
                             EGL_DEPTH_SIZE,   16,              EGL_NONE};
    EGLint count = 0;
    display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
    CHECK(eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
    CHECK(eglChooseConfig(display, wanted, &config, 1, &count) && count == 1);
}

static inline EGLSurface new_pbuffer(void) {
    const EGLint size[] = {EGL_WIDTH, SIZE, EGL_HEIGHT, SIZE, EGL_NONE};
    return eglCreatePbufferSurface(display, config, size);
}

static inline EGLContext start_context(EGLContext share) {
    EGLContext context = eglCreateContext(display, config, share, NULL);
    EGLSurface surface = new_pbuffer();
    CHECK(context && surface && eglMakeCurrent(display, surface, surface, context));
    return context;
}
