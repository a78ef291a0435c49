#include "check.h"
#include "window.h"
#define GLX_GLXEXT_PROTOTYPES
#include <GL/glx.h>
#include <X11/Xlibint.h>
#include <unistd.h>

enum { BAD_CONTEXT = 0, BAD_DRAWABLE = 2, BAD_FB_CONFIG = 9, BAD_PROFILE = 13 };

static XVisualInfo *visual;
static Window window;
static GLXContext context;
static int last_error, error_base;

static int note_error(Display *display, XErrorEvent *error) {
    (void)display;
    last_error = error->error_code;
    return 0;
}

static int take_error(void) {
    XSync(x11, False);
    int error = last_error;
    last_error = 0;
    return error;
}

static void start(int double_buffer) {
    int wanted[] = {GLX_RGBA, GLX_DEPTH_SIZE, 16, double_buffer ? GLX_DOUBLEBUFFER : None, None};
    CHECK(visual = glXChooseVisual(x11, 0, wanted));
    window = new_window(visual);
    CHECK(context = glXCreateContext(x11, visual, NULL, True));
    CHECK(glXMakeCurrent(x11, window, context));
}

static GLXFBConfig choose(const int *wanted) {
    int count = 0;
    GLXFBConfig *configs = glXChooseFBConfig(x11, 0, wanted, &count);
    GLXFBConfig best = count ? configs[0] : NULL;
    XFree(configs);
    return best;
}

static int attribute(GLXFBConfig config, int name) {
    int value = -1;
    EQUAL(glXGetFBConfigAttrib(x11, config, name, &value), Success);
    return value;
}

static GLXPbuffer new_pbuffer(void) {
    return glXCreatePbuffer(x11, choose(NULL), (int[]){GLX_PBUFFER_WIDTH, SIZE, GLX_PBUFFER_HEIGHT, SIZE, None});
}

static void swap_shows_the_back_buffer_upright(void) {
    start(True);
    CHECK(!strncmp((const char *)glGetString(GL_RENDERER), "texenv", 6));
    clear_to(RED);
    fill_rect(GREEN, -1, 0, 1, 1);
    glFinish();
    EQUAL(shown(window, 1, 1), 0);
    glXSwapBuffers(x11, window);
    EQUAL(shown(window, 1, 1), GREEN);
    EQUAL(shown(window, 1, SIZE - 1), RED);
    EQUAL(pixel(1, 1), RED);
}

static void flush_shows_the_front_buffer(void) {
    start(False);
    clear_to(BLUE);
    glFlush();
    EQUAL(shown(window, 1, 1), BLUE);
    start(True);
    glDrawBuffer(GL_FRONT);
    clear_to(GREEN);
    glFlush();
    EQUAL(shown(window, 1, 1), GREEN);
}

static void resizing_is_noticed(void) {
    start(True);
    for (int side = 64; side >= 16; side -= 48) {
        XResizeWindow(x11, window, side, side);
        glViewport(0, 0, side, side);
        clear_to(RED);
        fill_rect(GREEN, 0, 0, 1, 1);
        glXSwapBuffers(x11, window);
        EQUAL(shown(window, side - 1, 0), GREEN);
        EQUAL(shown(window, side - 1, side - 1), RED);
    }
    XResizeWindow(x11, window, 48, 48);
    clear_to(GREEN);
    glXSwapBuffers(x11, window);
    EQUAL(shown(window, 47, 0), GREEN);
    XResizeWindow(x11, window, 100, 100);
    glXSwapBuffers(x11, window);
    clear_to(BLUE);
    EQUAL(pixel(99, 99), BLUE);
}

/* What the window shows once that is the colour, or after ten seconds. */
static int shown_in_the_end(int color) {
    for (int tries = 0; tries < 500 && shown(window, 1, 1) != color; tries++) usleep(20000);
    return shown(window, 1, 1);
}

/* Enough frames in a row to be shown while the next is drawn. */
static void animate_to(int last_color) {
    for (int frame = 0; frame < 30; frame++) {
        clear_to(frame < 29 ? frame : last_color);
        glXSwapBuffers(x11, window);
    }
}

static void x_requests_come_after_an_animations_frames(void) {
    start(True);
    GC gc = XCreateGC(x11, window, GCForeground, &(XGCValues){.foreground = BLUE});
    for (int round = 0; round < 5; round++) {
        animate_to(RED);
        EQUAL(shown(window, 1, 1), RED);
        animate_to(GREEN);
        XFillRectangle(x11, window, gc, 0, 0, 4, 4);
        XFlush(x11);
        glFinish();
        EQUAL(shown(window, 1, 1), BLUE);
        EQUAL(shown(window, 9, 9), GREEN);
    }
}

static void another_client_sees_a_still_or_finished_frame(void) {
    start(True);
    Display *own = x11, *other = XOpenDisplay(NULL);
    clear_to(RED);
    glXSwapBuffers(x11, window);
    x11 = other;
    EQUAL(shown(window, 1, 1), RED);
    x11 = own;
    animate_to(GREEN);
    glFinish();
    x11 = other;
    EQUAL(shown(window, 1, 1), GREEN);
}

/* So many frames outrun any display, and not all are shown. */
static void the_last_frame_of_a_race_shows_with_no_further_call(void) {
    start(True);
    Display *other = XOpenDisplay(NULL);
    for (int round = 0; round < 20; round++) animate_to(RED);
    animate_to(GREEN);
    x11 = other;
    EQUAL(shown_in_the_end(GREEN), GREEN);
}

static void a_program_may_grab_the_server_or_lose_its_window_in_an_animation(void) {
    start(True);
    animate_to(RED);
    XGrabServer(x11);
    animate_to(GREEN);
    XUngrabServer(x11);
    XSync(x11, False);
    /* Frames are skipped until the server has answered again. */
    for (int tries = 0; tries < 100 && shown(window, 1, 1) != BLUE; tries++) animate_to(BLUE);
    EQUAL(shown(window, 1, 1), BLUE);
    animate_to(RED);
    XDestroyWindow(x11, window);
    animate_to(GREEN);
    EQUAL(pixel(1, 1), GREEN);
}

static void configs_are_sorted_and_honoured(void) {
    GLXFBConfig least = choose((int[]){GLX_RED_SIZE, 1, None});
    const int extras[] = {GLX_ALPHA_SIZE, GLX_DEPTH_SIZE, GLX_STENCIL_SIZE, GLX_ACCUM_RED_SIZE, GLX_SAMPLES};
    const GLenum queries[] = {GL_ALPHA_BITS, GL_DEPTH_BITS, GL_STENCIL_BITS, GL_ACCUM_RED_BITS, GL_SAMPLES};
    for (int i = 0; i < 5; i++) {
        GLXFBConfig config = choose((int[]){extras[i], 1, None});
        EQUAL(attribute(least, extras[i]), 0);
        CHECK(attribute(config, extras[i]) > 0);
        visual = glXGetVisualFromFBConfig(x11, config);
        CHECK(glXMakeCurrent(x11, new_window(visual), glXCreateContext(x11, visual, NULL, True)));
        for (int j = 0; j < 5; j++) EQUAL(integer(queries[j]), attribute(config, extras[j]));
    }
    CHECK(!choose((int[]){GLX_STEREO, True, None}));
    CHECK(!glXChooseVisual(x11, 0, (int[]){GLX_DOUBLEBUFFER, None}));
}

static void mistakes_are_x_errors(void) {
    GLXFBConfig config = choose(NULL);
    XSetErrorHandler(note_error);
    CHECK(!glXCreateContextAttribsARB(x11, config, NULL, True, (int[]){GLX_CONTEXT_MAJOR_VERSION_ARB, 3, None}));
    EQUAL(take_error(), error_base + BAD_FB_CONFIG);
    CHECK(!glXCreateContextAttribsARB(x11, config, NULL, True, (int[]){GLX_CONTEXT_MINOR_VERSION_ARB, 6, None}));
    EQUAL(take_error(), BadMatch);
    CHECK(glXCreateContextAttribsARB(x11, config, NULL, True, (int[]){GLX_CONTEXT_MINOR_VERSION_ARB, 5, None}));
    CHECK(!glXCreatePbuffer(x11, config, (int[]){GLX_PBUFFER_WIDTH, 1 << 30, GLX_PBUFFER_HEIGHT, 1, None}));
    EQUAL(take_error(), BadAlloc);
    start(True);
    CHECK(!glXMakeCurrent(x11, window + 1000, context));
    EQUAL(take_error(), error_base + BAD_DRAWABLE);
    CHECK(!glXMakeCurrent(x11, window, (GLXContext)&config));
    EQUAL(take_error(), error_base + BAD_CONTEXT);
    EQUAL(glXGetCurrentContext(), context);
    EQUAL(glXGetCurrentDrawable(), window);
}

static void *draw_shared_list(void *list) {
    CHECK(!glXGetCurrentContext());
    CHECK(glXMakeCurrent(x11, new_pbuffer(), glXCreateContext(x11, visual, context, True)));
    for (int frame = 0; frame < 20; frame++) {
        clear_to(RED);
        glCallList(*(GLuint *)list);
        EQUAL(pixel(1, 1), GREEN);
    }
    return NULL;
}

static void threads_share_lists(void) {
    start(True);
    GLuint list = glGenLists(1);
    glNewList(list, GL_COMPILE);
    fill_rect(GREEN, -1, -1, 1, 1);
    glEndList();
    pthread_t threads[3];
    for (int i = 0; i < 3; i++) pthread_create(&threads[i], NULL, draw_shared_list, &list);
    for (int i = 0; i < 3; i++) pthread_join(threads[i], NULL);
    CHECK(glXMakeCurrent(x11, window, glXCreateContext(x11, visual, NULL, True)));
    CHECK(!glIsList(list));
}

static void *take_context(void *expected) {
    EQUAL(glXMakeCurrent(x11, window, context), expected != NULL);
    clear_to(BLUE);
    return NULL;
}

static void a_context_is_current_in_one_thread(void) {
    start(True);
    XSetErrorHandler(note_error);
    in_thread(take_context, NULL);
    EQUAL(take_error(), BadAccess);
    glXMakeCurrent(x11, None, NULL);
    in_thread(take_context, "succeeds");
    CHECK(glXMakeCurrent(x11, window, context));
    EQUAL(pixel(1, 1), BLUE);
}

static void the_read_drawable_may_differ(void) {
    start(False);
    GLXPbuffer pbuffer = new_pbuffer();
    clear_to(GREEN);
    CHECK(glXMakeContextCurrent(x11, pbuffer, window, context));
    clear_to(RED);
    EQUAL(pixel(1, 1), GREEN);
    EQUAL(glXGetCurrentReadDrawable(), window);
    CHECK(glXMakeCurrent(x11, pbuffer, context));
    EQUAL(pixel(1, 1), RED);
}

static void x_and_gl_share_a_pixmap(void) {
    start(False);
    Pixmap pixmap = XCreatePixmap(x11, window, SIZE, SIZE, visual->depth);
    CHECK(glXMakeCurrent(x11, glXCreateGLXPixmap(x11, visual, pixmap), context));
    clear_to(RED);
    fill_rect(GREEN, -1, 0, 1, 1);
    glXWaitGL();
    EQUAL(shown(pixmap, 1, 1), GREEN);
    XFillRectangle(x11, pixmap, XCreateGC(x11, pixmap, GCForeground, &(XGCValues){.foreground = BLUE}), 0, 0, 4, 4);
    glXWaitX();
    EQUAL(pixel(1, SIZE - 1), BLUE);
    EQUAL(pixel(1, 1), RED);
}

static void a_font_looks_as_x_draws_it(void) {
    start(True);
    XFontStruct *font = XLoadQueryFont(x11, "fixed");
    glXUseXFont(font->fid, 0, 256, 1000);
    clear_to(0);
    glWindowPos2i(2, 10);
    glListBase(1000);
    glCallLists(4, GL_UNSIGNED_BYTE, "g R?");
    GC gc = XCreateGC(x11, window, GCForeground | GCFont, &(XGCValues){.foreground = WHITE, .font = font->fid});
    XDrawString(x11, window, gc, 2, SIZE - 10, "g R?", 4);
    int lit = 0;
    for (int i = 0; i < SIZE * SIZE; i++) {
        int expected = shown(window, i % SIZE, SIZE - 1 - i / SIZE);
        EQUAL(pixel(i % SIZE, i / SIZE), expected);
        lit += expected == WHITE;
    }
    CHECK(lit > 20);
}

static void attributes_are_copied(void) {
    start(True);
    GLXContext copy = glXCreateContext(x11, visual, NULL, True);
    glLineWidth(3);
    glDepthFunc(GL_GREATER);
    glXCopyContext(x11, context, copy, GL_LINE_BIT);
    CHECK(glXMakeCurrent(x11, window, copy));
    EQUAL(integer(GL_LINE_WIDTH), 3);
    EQUAL(integer(GL_DEPTH_FUNC), GL_LESS);
}

static void things_die_in_any_order(void) {
    start(True);
    clear_to(RED);
    glXSwapBuffers(x11, window);
    XDestroyWindow(x11, window);
    glXDestroyContext(x11, context);
    for (int closed = 0; closed < 2; closed++) {
        glViewport(0, 0, 9, 9 + closed);
        clear_to(GREEN);
        glXSwapBuffers(x11, window);
        EQUAL(pixel(1, 1), GREEN);
        if (!closed) XCloseDisplay(x11);
    }
    CHECK(glXMakeCurrent(x11, None, NULL));
    CHECK(x11 = XOpenDisplay(NULL));
    swap_shows_the_back_buffer_upright();
    XCloseDisplay(x11);
    glXDestroyContext(x11, context);
}

static void a_window_has_the_config_of_its_visual(void) {
    XVisualInfo *plain = glXChooseVisual(x11, 0, (int[]){GLX_RGBA, None});
    visual = glXChooseVisual(x11, 0, (int[]){GLX_RGBA, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 32, None});
    CHECK(glXMakeCurrent(x11, window = new_window(visual), glXCreateContext(x11, plain, NULL, True)));
    clear_to(GREEN);
    glFinish();
    EQUAL(shown(window, 1, 1), GREEN);
    CHECK(glXMakeCurrent(x11, window, glXCreateContext(x11, visual, NULL, True)));
    EQUAL(integer(GL_DEPTH_BITS), 24);
    EQUAL(integer(GL_DOUBLEBUFFER), 1);
}

static unsigned long pixel_of(Drawable drawable, int x) {
    return XGetPixel(XGetImage(x11, drawable, x, 1, 1, 1, AllPlanes, ZPixmap), 0, 0);
}

/* The first visual of each depth and class, in a window and in a pixmap, at a width that needs padding. */
static void every_visual_shows_frames(void) {
    int tried = 0;
    for (int kind = 0; kind < 2 * 33; kind++) {
        XVisualInfo info;
        if (!XMatchVisualInfo(x11, 0, kind / 2, kind % 2 ? DirectColor : TrueColor, &info) || info.depth < 15) continue;
        unsigned long colors = info.red_mask | info.green_mask | info.blue_mask;
        XResizeWindow(x11, window = new_window(&info), 31, SIZE);
        CHECK(glXMakeCurrent(x11, window, context = glXCreateContext(x11, &info, NULL, True)));
        clear_to(RED | BLUE);
        fill_rect(GREEN, 0, -1, 1, 1);
        glXSwapBuffers(x11, window);
        glFinish();
        EQUAL(pixel_of(window, 0) & colors, info.red_mask | info.blue_mask);
        EQUAL(pixel_of(window, 30) & colors, info.green_mask);
        Pixmap pixmap = XCreatePixmap(x11, window, 31, SIZE, info.depth);
        GC gc = XCreateGC(x11, pixmap, GCForeground, &(XGCValues){.foreground = info.red_mask});
        XFillRectangle(x11, pixmap, gc, 0, 0, 31, SIZE);
        CHECK(glXMakeCurrent(x11, glXCreateGLXPixmap(x11, &info, pixmap), glXCreateContext(x11, &info, NULL, True)));
        EQUAL(pixel(30, 1), RED);
        fill_rect(BLUE, 0, -1, 1, 1);
        glXWaitGL();
        EQUAL(pixel_of(pixmap, 30) & colors, info.blue_mask);
        tried++;
    }
    CHECK(tried);
}

static XID the_old_id(Display *display) {
    (void)display;
    return window;
}

static void a_reused_id_names_a_new_window(void) {
    GLXFBConfig config = choose((int[]){GLX_DOUBLEBUFFER, True, None});
    visual = glXGetVisualFromFBConfig(x11, config);
    context = glXCreateContext(x11, visual, NULL, True);
    XSetWindowAttributes wish = {.colormap = XCreateColormap(x11, DefaultRootWindow(x11), visual->visual, AllocNone)};
    window = new_window(visual);
    for (int color = 1; color <= 2; color++) {
        CHECK(glXMakeCurrent(x11, glXCreateWindow(x11, config, window, NULL), context));
        clear_to(color);
        glXSwapBuffers(x11, window);
        EQUAL(shown(window, 1, 1), color);
        glXMakeCurrent(x11, None, NULL);
        XDestroyWindow(x11, window);
        XID (*usual)(Display *) = x11->resource_alloc;
        x11->resource_alloc = the_old_id;
        XMapWindow(x11, XCreateWindow(x11, DefaultRootWindow(x11), 0, 0, SIZE, SIZE, 0, visual->depth, InputOutput,
                                      visual->visual, CWColormap | CWBorderPixel, &wish));
        x11->resource_alloc = usual;
    }
}

static void a_frame_shows_while_the_program_holds_a_grab(void) {
    start(True);
    animate_to(RED);
    XGrabServer(x11);
    animate_to(GREEN);
    EQUAL(shown(window, 1, 1), GREEN);
}

static void the_last_of_many_flushes_shows(void) {
    start(False);
    for (int color = 1; color <= 20; color++) clear_to(color), glFlush();
    EQUAL(shown_in_the_end(20), 20);
}

#define EXTENSION(name) ((__typeof__(name) *)glXGetProcAddress((const GLubyte *)#name))

static void older_names_make_objects_that_newer_ones_take(void) {
    GLXFBConfig config = EXTENSION(glXGetFBConfigFromVisualSGIX)(x11, glXChooseVisual(x11, 0, (int[]){GLX_RGBA, None}));
    GLXPbuffer pbuffer = EXTENSION(glXCreateGLXPbufferSGIX)(x11, config, SIZE, SIZE, NULL);
    context = EXTENSION(glXCreateContextWithConfigSGIX)(x11, config, GLX_RGBA_TYPE, NULL, True);
    CHECK(EXTENSION(glXMakeCurrentReadSGI)(x11, pbuffer, pbuffer, context));
    clear_to(GREEN);
    EQUAL(pixel(1, 1), GREEN);
    EQUAL(attribute(config, GLX_DOUBLEBUFFER), False);
    glXDestroyPbuffer(x11, pbuffer);
    glXDestroyContext(x11, context);
    XSync(x11, False);
}

static void the_es_profile_draws(void) {
    int wanted[] = {GLX_CONTEXT_PROFILE_MASK_ARB, GLX_CONTEXT_ES_PROFILE_BIT_EXT, GLX_CONTEXT_MAJOR_VERSION_ARB, 2, None};
    XSetErrorHandler(note_error);
    CHECK(!glXCreateContextAttribsARB(x11, choose(NULL), NULL, True, wanted));
    EQUAL(take_error(), error_base + BAD_PROFILE);
    wanted[3] = 1;
    CHECK(glXMakeCurrent(x11, new_pbuffer(), glXCreateContextAttribsARB(x11, choose(NULL), NULL, True, wanted)));
    CHECK(!strncmp((const char *)glGetString(GL_VERSION), "OpenGL ES-CM 1.1", 16));
    glClearColorxOES(0, 1 << 16, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    EQUAL(pixel(1, 1), GREEN);
}

static void no_config_matches(void) { CHECK(!choose((int[]){GLX_DEPTH_SIZE, 16, GLX_AUX_BUFFERS, 2, None})); }

static void tear_down(void) {
    if (!glXMakeCurrent(x11, None, NULL)) _Exit(1);
    glXDestroyContext(x11, context);
    XCloseDisplay(x11);
}

static void an_exit_handler_may_tear_down(void) {
    atexit(tear_down);
    start(False);
    fill_rect(RED, -1, -1, 1, 1);
    EQUAL(pixel(1, 1), RED);
}

static void creation_fails_without_an_adapter(void) {
    CHECK(visual = glXChooseVisual(x11, 0, (int[]){GLX_RGBA, None}));
    CHECK(!glXCreateContext(x11, visual, NULL, True));
    CHECK(!new_pbuffer());
}

int main(int argc, char **argv) {
    XInitThreads();
    CHECK(x11 = XOpenDisplay(NULL));
    CHECK(glXQueryExtension(x11, &error_base, NULL));
    CASE(swap_shows_the_back_buffer_upright);
    CASE(flush_shows_the_front_buffer);
    CASE(resizing_is_noticed);
    CASE(x_requests_come_after_an_animations_frames);
    CASE(another_client_sees_a_still_or_finished_frame);
    CASE(the_last_frame_of_a_race_shows_with_no_further_call);
    CASE(a_program_may_grab_the_server_or_lose_its_window_in_an_animation);
    CASE(configs_are_sorted_and_honoured);
    CASE(mistakes_are_x_errors);
    CASE(threads_share_lists);
    CASE(a_context_is_current_in_one_thread);
    CASE(the_read_drawable_may_differ);
    CASE(x_and_gl_share_a_pixmap);
    CASE(a_font_looks_as_x_draws_it);
    CASE(attributes_are_copied);
    CASE(things_die_in_any_order);
    CASE(a_window_has_the_config_of_its_visual);
    CASE(every_visual_shows_frames);
    CASE(a_reused_id_names_a_new_window);
    CASE(a_frame_shows_while_the_program_holds_a_grab);
    CASE(the_last_of_many_flushes_shows);
    CASE(older_names_make_objects_that_newer_ones_take);
    CASE(the_es_profile_draws);
    CASE(no_config_matches);
    CASE(an_exit_handler_may_tear_down);
    CASE(creation_fails_without_an_adapter);
    return 2;
}
