/* WGL, as programs reach it through gdi32 and opengl32. */
#include "check.h"
#include "wgl.h"
#include <math.h>

#define FAILS(call, error) (SetLastError(0), CHECK(!(call)), EQUAL(GetLastError() & 0xFFFF, error))

static HDC dc;
static HGLRC context;

static void start(DWORD flags) {
    context = start_in(dc = new_window(WS_POPUP | WS_VISIBLE, flags));
}

static PIXELFORMATDESCRIPTOR nearest(PIXELFORMATDESCRIPTOR wish) {
    PIXELFORMATDESCRIPTOR found;
    CHECK(DescribePixelFormat(dc, ChoosePixelFormat(dc, &wish), sizeof found, &found));
    return found;
}

static int attribute(int format, int name) {
    int value = -1;
    float as_float = -1;
    CHECK(wglGetPixelFormatAttribivARB(dc, format, 0, 1, &name, &value));
    CHECK(wglGetPixelFormatAttribfvARB(dc, format, 0, 1, &name, &as_float) && as_float == value);
    return value;
}

static int choose(const int *attributes) {
    int format = 0;
    UINT count = 77;
    CHECK(wglChoosePixelFormatARB(dc, attributes, (float[]){0}, 1, &format, &count));
    EQUAL(count, format != 0);
    return format;
}

static void a_wish_gets_the_nearest_format(void) {
    PIXELFORMATDESCRIPTOR wish = wish_for(PFD_DOUBLEBUFFER | PFD_STEREO), found;
    dc = GetDC(new_bare_window(WS_POPUP));
    wish.cColorBits = 16, wish.cDepthBits = 32, wish.cAlphaBits = wish.cStencilBits = 0;
    found = nearest(wish);
    CHECK(found.cColorBits == 32 && found.cDepthBits == 24 && !found.cAlphaBits && !found.cStencilBits);
    EQUAL(found.dwFlags & (PFD_DOUBLEBUFFER | PFD_STEREO | PFD_GENERIC_FORMAT), PFD_DOUBLEBUFFER);
    wish = wish_for(0), wish.cAccumBits = 32, wish.cDepthBits = wish.cStencilBits = 0;
    found = nearest(wish);
    CHECK(found.cAccumBits == 64 && found.cDepthBits == 24 && !(found.dwFlags & PFD_DOUBLEBUFFER));
    wish.dwFlags |= PFD_DEPTH_DONTCARE;
    EQUAL(nearest(wish).cDepthBits, 0);
    int count = DescribePixelFormat(dc, 1, 0, NULL);
    FAILS(DescribePixelFormat(dc, count + 1, sizeof found, &found), ERROR_INVALID_PIXEL_FORMAT);
    found.cColorBits = 77;
    CHECK(DescribePixelFormat(dc, count, 8, &found) == count && found.cColorBits == 77);
}

static void every_format_has_the_buffers_that_it_describes(void) {
    start(0);
    for (int format = attribute(0, WGL_NUMBER_PIXEL_FORMATS_ARB); format > 0; format--) {
        PIXELFORMATDESCRIPTOR about;
        HWND window = new_bare_window(WS_POPUP);
        HDC other = GetDC(window);
        CHECK(DescribePixelFormat(other, format, sizeof about, &about) && SetPixelFormat(other, format, &about));
        CHECK(wglMakeCurrent(other, context));
        CHECK(integer(GL_ALPHA_BITS) == about.cAlphaBits && integer(GL_DEPTH_BITS) == about.cDepthBits);
        CHECK(integer(GL_STENCIL_BITS) == about.cStencilBits && integer(GL_ACCUM_RED_BITS) == about.cAccumRedBits);
        EQUAL(integer(GL_DOUBLEBUFFER), about.dwFlags & PFD_DOUBLEBUFFER);
        EQUAL(integer(GL_SAMPLES), attribute(format, WGL_SAMPLES_ARB));
        DestroyWindow(window);
    }
}

static void mistakes_set_the_last_error(void) {
    PIXELFORMATDESCRIPTOR wish = wish_for(0);
    HDC bare = GetDC(new_bare_window(WS_POPUP));
    FAILS(wglCreateContext(bare), ERROR_INVALID_PIXEL_FORMAT);
    FAILS(wglCreateContext((HDC)0x1234), ERROR_INVALID_HANDLE);
    FAILS(SetPixelFormat(bare, 0, &wish), ERROR_INVALID_PIXEL_FORMAT);
    FAILS(GetPixelFormat(bare), ERROR_INVALID_PIXEL_FORMAT);
    FAILS(wglUseFontBitmapsA(bare, 0, 1, 1), ERROR_INVALID_OPERATION);
    start(PFD_DOUBLEBUFFER);
    int format = GetPixelFormat(GetDCEx(WindowFromDC(dc), NULL, DCX_CACHE));
    CHECK(SetPixelFormat(dc, format, &wish));
    FAILS(SetPixelFormat(dc, format + 1, &wish), ERROR_INVALID_PIXEL_FORMAT);
    FAILS(wglMakeCurrent(bare, context), ERROR_INVALID_PIXEL_FORMAT);
    FAILS(wglMakeCurrent(dc, (HGLRC)0x1234), ERROR_INVALID_HANDLE);
    FAILS(wglDeleteContext(NULL), ERROR_INVALID_HANDLE);
    FAILS(SwapBuffers(bare), ERROR_INVALID_PIXEL_FORMAT);
    FAILS(wglCreateLayerContext(dc, 1), ERROR_INVALID_PARAMETER);
    FAILS(wglDescribeLayerPlane(dc, format, 1, 0, NULL), ERROR_NOT_SUPPORTED);
    CHECK(wglGetCurrentContext() == context && wglGetCurrentDC() == dc);
    CHECK(wglDeleteContext(context) && !wglGetCurrentContext() && !wglGetCurrentDC() && !glGetString(GL_VERSION));
}

static void only_what_works_has_an_address(void) {
    const char *missing[] = {"glUseProgram", "glHistogram", "glOrthof", "glMultiTexCoordPointerEXT", "wglFooARB", ""};
    start(0);
    for (size_t index = 0; index < ARRAYSIZE(missing); index++) {
        CHECK(!wglGetProcAddress(missing[index]) && !GetProcAddress(GetModuleHandleA("opengl32"), missing[index]));
    }
    CHECK(!wglGetProcAddress(NULL) && wglGetProcAddress("glSelectTextureEXT") && wglGetProcAddress("glBindTexture"));
    CHECK(strstr(wglGetExtensionsStringARB(dc), "WGL_ARB_pbuffer "));
    CHECK(strstr(wglGetExtensionsStringEXT(), "WGL_EXT_swap_control "));
    CHECK(strstr((const char *)glGetString(GL_EXTENSIONS), " WGL_EXT_swap_control "));
}

static void swap_shows_the_back_buffer_upright(void) {
    start(PFD_DOUBLEBUFFER);
    clear_to(BLUE);
    fill_rect(RED, -1, 0, 0, 1);
    CHECK(SwapBuffers(dc));
    SHOWS(dc, 1, 1, RED), SHOWS(dc, 1, SIZE - 1, BLUE), SHOWS(dc, SIZE - 1, 1, BLUE);
    clear_to(GREEN);
    glFinish();
    SHOWS(dc, 1, 1, RED);
    CHECK(wglMakeCurrent(NULL, NULL) && wglSwapLayerBuffers(dc, WGL_SWAP_MAIN_PLANE));
    SHOWS(dc, 1, 1, GREEN);
}

static void flush_shows_the_front_buffer(void) {
    for (int flags = 0; flags <= PFD_DOUBLEBUFFER; flags++) {
        start(flags);
        glDrawBuffer(GL_FRONT);
        for (int color = 1; color <= 20; color++) clear_to(color), glFlush();
        SHOWS(dc, 1, 1, 20);
    }
}

static void two_windows_show_frames_at_their_own_intervals(void) {
    HDC other = new_window(WS_POPUP | WS_VISIBLE, PFD_DOUBLEBUFFER);
    start(PFD_DOUBLEBUFFER);
    CHECK(wglGetSwapIntervalEXT() == 1 && wglSwapIntervalEXT(0) && wglGetSwapIntervalEXT() == 0);
    FAILS(wglSwapIntervalEXT(-1), ERROR_INVALID_DATA);
    clear_to(RED);
    CHECK(wglMakeCurrent(other, context) && wglGetSwapIntervalEXT() == 1);
    clear_to(GREEN);
    EQUAL(wglSwapMultipleBuffers(2, (WGLSWAP[]){{dc, 0}, {other, 0}}), 3);
    SHOWS(dc, 1, 1, RED), SHOWS(other, 1, 1, GREEN);
}

static void a_window_shows_frames_after_resizing_and_minimising(void) {
    start(PFD_DOUBLEBUFFER);
    HWND window = WindowFromDC(dc);
    clear_to(RED), SwapBuffers(dc);
    SetWindowPos(window, NULL, 0, 0, 3 * SIZE, 2 * SIZE, SWP_NOMOVE);
    glViewport(0, 0, 3 * SIZE, 2 * SIZE);
    fill_rect(GREEN, -1, -1, 1, 1), SwapBuffers(dc);
    SHOWS(dc, 3 * SIZE - 1, 2 * SIZE - 1, GREEN);
    ShowWindow(window, SW_MINIMIZE), handle_messages();
    CHECK(IsIconic(window));
    for (int frame = 0; frame < 3; frame++) clear_to(WHITE), CHECK(SwapBuffers(dc));
    EQUAL(pixel(3 * SIZE - 1, 2 * SIZE - 1), WHITE);
    ShowWindow(window, SW_RESTORE), handle_messages();
    clear_to(BLUE), SwapBuffers(dc);
    SHOWS(dc, 3 * SIZE - 1, 2 * SIZE - 1, BLUE);
    EQUAL(glGetError(), GL_NO_ERROR);
}

static void a_child_window_shows_frames_through_a_released_dc(void) {
    PIXELFORMATDESCRIPTOR wish = wish_for(PFD_DOUBLEBUFFER);
    HWND parent = new_bare_window(WS_POPUP | WS_VISIBLE | WS_CLIPCHILDREN);
    HWND child = CreateWindowA("test", "", WS_CHILD | WS_VISIBLE, 8, 8, 16, 16, parent, NULL, NULL, NULL);
    dc = GetDCEx(child, NULL, DCX_CACHE);
    CHECK(SetPixelFormat(dc, ChoosePixelFormat(dc, &wish), &wish));
    start_in(dc);
    ReleaseDC(child, dc);
    clear_to(GREEN);
    CHECK(SwapBuffers(dc));
    EQUAL(shown(parent, 8, 8, GREEN), GREEN);
    EQUAL(shown(parent, 23, 23, GREEN), GREEN);
}

static void things_die_in_any_order(void) {
    start(PFD_DOUBLEBUFFER);
    clear_to(RED), SwapBuffers(dc);
    DestroyWindow(WindowFromDC(dc));
    clear_to(GREEN), SwapBuffers(dc);
    EQUAL(pixel(1, 1), GREEN);
    HGLRC first = context;
    start(PFD_DOUBLEBUFFER);
    CHECK(wglDeleteContext(first) && !wglDeleteContext(first));
    clear_to(BLUE), SwapBuffers(dc);
    SHOWS(dc, 1, 1, BLUE);
    /* This library draws and deletes the context when Windows has killed the other threads. */
    CHECK(LoadLibraryA("at_exit.dll"));
    glEnable(GL_FOG);
    fill_rect(RED, -1, -1, 1, 1), glFlush();
}

static void make_list(GLuint name, int color) {
    glNewList(name, GL_COMPILE);
    fill_rect(color, -1, -1, 1, 1);
    glEndList();
}

static void lists_are_shared_later_and_either_way(void) {
    start(0);
    HGLRC used = wglCreateContext(dc), fresh = wglCreateContext(dc), full = wglCreateContext(dc);
    make_list(1, RED);
    CHECK(wglMakeCurrent(dc, full));
    make_list(1, BLUE);
    CHECK(wglMakeCurrent(dc, used));
    glTranslatef(1, 0, 0);
    clear_to(GREEN);
    CHECK(wglShareLists(context, used) && wglShareLists(fresh, context) && wglShareLists(used, fresh));
    FAILS(wglShareLists(context, full), ERROR_INVALID_OPERATION);
    glCallList(1);
    CHECK(pixel(1, 1) == GREEN && pixel(SIZE - 1, 1) == RED);
    CHECK(wglDeleteContext(context) && wglMakeCurrent(dc, fresh));
    glCallList(1);
    EQUAL(pixel(1, 1), RED);
}

static void attributes_are_copied(void) {
    start(0);
    HGLRC other = wglCreateContext(dc);
    glDepthFunc(GL_GREATER), glLineWidth(3);
    CHECK(wglCopyContext(context, other, GL_DEPTH_BUFFER_BIT));
    FAILS(wglCopyContext(other, context, GL_ALL_ATTRIB_BITS), ERROR_BUSY);
    CHECK(wglMakeCurrent(dc, other) && integer(GL_DEPTH_FUNC) == GL_GREATER && integer(GL_LINE_WIDTH) == 1);
}

static void *find_the_context_busy(void *nothing) {
    CHECK(!wglGetCurrentContext());
    FAILS(wglMakeCurrent(dc, context), ERROR_BUSY);
    FAILS(wglDeleteContext(context), ERROR_BUSY);
    return nothing;
}

static void *draw_and_end_without_releasing(void *other) {
    CHECK(wglMakeCurrent(dc, other));
    make_list(1, GREEN);
    fill_rect(BLUE, -1, -1, 1, 1);
    return NULL;
}

static void a_context_is_current_in_one_thread_until_that_ends(void) {
    start(PFD_DOUBLEBUFFER);
    HGLRC other = wglCreateContextAttribsARB(dc, context, NULL);
    in_thread(find_the_context_busy, NULL);
    in_thread(draw_and_end_without_releasing, other);
    CHECK(glIsList(1) && wglMakeCurrent(dc, other));
    EQUAL(pixel(1, 1), BLUE);
}

static void WINAPI draw_in_a_fiber(void *main_fiber) {
    start(PFD_DOUBLEBUFFER);
    glEnable(GL_LIGHTING), glEnable(GL_COLOR_MATERIAL);
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (float[]){1, 1, 1, 1});
    fill_rect(GREEN, -1, -1, 1, 1);
    EQUAL(pixel(1, 1), GREEN);
    SwitchToFiber(main_fiber);
}

static void a_fiber_may_draw(void) {
    void *main_fiber = ConvertThreadToFiber(NULL);
    wglDeleteContext(NULL);
    SwitchToFiber(CreateFiberEx(0, 64 << 10, 0, draw_in_a_fiber, main_fiber));
    EQUAL(pixel(1, 1), GREEN);
}

static void versions_are_granted_or_refused(void) {
    const int major = WGL_CONTEXT_MAJOR_VERSION_ARB, minor = WGL_CONTEXT_MINOR_VERSION_ARB;
    const int profile = WGL_CONTEXT_PROFILE_MASK_ARB;
    start(0);
    CHECK(wglCreateContextAttribsARB(dc, NULL, (int[]){major, 1, minor, 5, 0}));
    FAILS(wglCreateContextAttribsARB(dc, NULL, (int[]){major, 3, minor, 3, 0}), ERROR_INVALID_VERSION_ARB);
    FAILS(wglCreateContextAttribsARB(dc, NULL, (int[]){profile, 3, 0}), ERROR_INVALID_PROFILE_ARB);
    FAILS(wglCreateContextAttribsARB(dc, NULL, (int[]){0x1234, 1, 0}), ERROR_INVALID_PARAMETER);
    context = wglCreateContextAttribsARB(dc, NULL, (int[]){minor, 1, profile, WGL_CONTEXT_ES_PROFILE_BIT_EXT, 0});
    CHECK(context && wglMakeCurrent(dc, context) && strstr((const char *)glGetString(GL_VERSION), "ES-CM 1.1"));
    ((PFNGLCLEARCOLORXOESPROC)function_named("glClearColorx"))(0, 1 << 16, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    EQUAL(pixel(1, 1), GREEN);
}

static void samples_are_chosen_by_attributes_and_smooth_an_edge(void) {
    start(0);
    EQUAL(choose((int[]){WGL_SAMPLES_ARB, 8, 0}), 0);
    EQUAL(attribute(choose((int[]){WGL_DEPTH_BITS_ARB, 32, WGL_COLOR_BITS_ARB, 16, 0}), WGL_SAMPLES_ARB), 0);
    int format = choose((int[]){WGL_SAMPLE_BUFFERS_ARB, 1, WGL_SAMPLES_ARB, 2, WGL_DOUBLE_BUFFER_ARB, 1, 0});
    HDC other = GetDC(new_bare_window(WS_POPUP | WS_VISIBLE));
    CHECK(SetPixelFormat(other, format, NULL));
    start_in(other);
    clear_to(0);
    fill_rect(0x0000FE, -1, -1, 1.f / SIZE, 1);
    SwapBuffers(other);
    SHOWS(other, SIZE / 2 - 1, 1, 0x0000FE), SHOWS(other, SIZE / 2, 1, 0x00007F);
}

static void a_pbuffer_is_drawn_to_and_read_from(void) {
    start(0);
    int format = choose((int[]){WGL_DRAW_TO_PBUFFER_ARB, 1, WGL_DOUBLE_BUFFER_ARB, 0, 0}), width, is_lost;
    FAILS(wglCreatePbufferARB(dc, format, 0, 1, NULL), ERROR_INVALID_DATA);
    FAILS(wglCreatePbufferARB(dc, format, 1 << 20, 1, NULL), ERROR_NO_SYSTEM_RESOURCES);
    HPBUFFERARB pbuffer = wglCreatePbufferARB(dc, format, 1 << 20, 8, (int[]){WGL_PBUFFER_LARGEST_ARB, 1, 0});
    CHECK(wglQueryPbufferARB(pbuffer, WGL_PBUFFER_WIDTH_ARB, &width));
    EQUAL(width, attribute(format, WGL_MAX_PBUFFER_WIDTH_ARB));
    CHECK(wglQueryPbufferARB(pbuffer, WGL_PBUFFER_LOST_ARB, &is_lost) && !is_lost);
    HDC hidden = wglGetPbufferDCARB(pbuffer);
    EQUAL(GetPixelFormat(hidden), format);
    start_in(hidden);
    clear_to(GREEN);
    CHECK(wglMakeContextCurrentARB(dc, hidden, context) && wglGetCurrentReadDCARB() == hidden);
    clear_to(RED);
    glCopyPixels(0, 0, 8, 8, GL_COLOR), glFlush();
    SHOWS(dc, 1, SIZE - 1, GREEN), SHOWS(dc, 1, 1, RED);
    CHECK(wglReleasePbufferDCARB(pbuffer, hidden) && wglDestroyPbufferARB(pbuffer));
    EQUAL(pixel(width - 1, 7), GREEN);
    FAILS(wglDestroyPbufferARB(pbuffer), ERROR_INVALID_HANDLE);
}

/* A black bitmap of the windows' size, with the bottom row first. */
static HDC new_bitmap(int **bits) {
    BITMAPINFO header = {.bmiHeader = {sizeof header.bmiHeader, SIZE, SIZE, .biPlanes = 1, .biBitCount = 32}};
    HDC memory = CreateCompatibleDC(NULL);
    SelectObject(memory, CreateDIBSection(memory, &header, DIB_RGB_COLORS, (void **)bits, NULL, 0));
    return memory;
}

static void gdi_and_gl_share_a_bitmap(void) {
    int *bits;
    PIXELFORMATDESCRIPTOR wish = {sizeof wish, 1, PFD_DRAW_TO_BITMAP | PFD_SUPPORT_GDI, .cColorBits = 32};
    dc = new_bitmap(&bits);
    bits[0] = BLUE;
    CHECK(SetPixelFormat(dc, ChoosePixelFormat(dc, &wish), &wish));
    start_in(dc);
    fill_rect(RED, -1, 0, 1, 1), glFinish();
    CHECK((bits[0] & WHITE) == BLUE && (bits[1] & WHITE) == 0 && (bits[SIZE * SIZE - 1] & WHITE) == RED);
}

static HFONT outline_font(int height, BOOL is_italic) {
    return CreateFontA(-height, 0, 0, 0, FW_BOLD, is_italic, 0, 0, ANSI_CHARSET, OUT_TT_ONLY_PRECIS, 0,
                       NONANTIALIASED_QUALITY, 0, "DejaVu Sans");
}

/* How many pixels are lit by only one of GL and GDI, which writes the text at (2, 8). */
static int difference_from_gdi(HFONT font, const WCHAR *text) {
    int *bits, drawn[SIZE * SIZE], lit = 0, differing = 0;
    HDC memory = new_bitmap(&bits);
    SelectObject(memory, font), SetTextAlign(memory, TA_BASELINE), SetTextColor(memory, WHITE), SetBkColor(memory, 0);
    TextOutW(memory, 2, SIZE - 8, text, wcslen(text)), GdiFlush();
    glReadPixels(0, 0, SIZE, SIZE, GL_BGRA, GL_UNSIGNED_BYTE, drawn);
    for (int at = 0; at < SIZE * SIZE; at++) {
        lit += bits[at] >> 7 & 1;
        differing += (bits[at] ^ drawn[at]) >> 7 & 1;
    }
    CHECK(lit > 30);
    return differing;
}

static void font_bitmaps_look_as_gdi_draws_them(void) {
    LOGFONTA system;
    GetObjectA(GetStockObject(SYSTEM_FONT), sizeof system, &system);
    system.lfQuality = NONANTIALIASED_QUALITY;
    HFONT fonts[] = {CreateFontIndirectA(&system), outline_font(14, TRUE)};
    start(0);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 99);
    for (int index = 0; index < 2; index++) {
        SelectObject(dc, fonts[index]);
        CHECK(index ? wglUseFontBitmapsW(dc, 32, 224, 1032) : wglUseFontBitmapsA(dc, 32, 224, 1032));
        clear_to(0), glWindowPos2i(2, 8), glListBase(1000);
        glCallLists(3, GL_UNSIGNED_BYTE, "\xC4 g");
        EQUAL(difference_from_gdi(fonts[index], L"\xC4 g"), 0);
    }
    EQUAL(integer(GL_UNPACK_ROW_LENGTH), 99);
}

static void font_outlines_are_solid_and_face_outward(void) {
    GLYPHMETRICSFLOAT metrics[96], *o = &metrics['o' - 32];
    HFONT font = outline_font(20, FALSE);
    start(0);
    SelectObject(dc, font);
    FAILS(wglUseFontOutlinesA(NULL, 32, 96, 32, 0, 0.5f, WGL_FONT_POLYGONS, metrics), ERROR_INVALID_HANDLE);
    FAILS(wglUseFontOutlinesA(dc, 32, 96, 32, 0, 0.5f, 2, metrics), ERROR_INVALID_PARAMETER);
    CHECK(wglUseFontOutlinesA(dc, 32, 96, 32, 0, 0.5f, WGL_FONT_POLYGONS, metrics));
    CHECK(wglUseFontOutlinesW(dc, 'o', 1, 200, 0.01f, 0, WGL_FONT_LINES, NULL));
    CHECK(fabsf(o->gmfCellIncX - 0.687f) < 0.01f && fabsf(o->gmfBlackBoxY - 0.574f) < 0.01f);
    glMatrixMode(GL_PROJECTION), glOrtho(-2, SIZE - 2, -8, SIZE - 8, -99, 99), glMatrixMode(GL_MODELVIEW);
    glEnable(GL_CULL_FACE), glScalef(20, 20, 20);
    glPushMatrix(), clear_to(0), glCallLists(2, GL_UNSIGNED_BYTE, "oe"), glPopMatrix();
    /* GDI moves edges to whole pixels. The letters have about 170. */
    CHECK(difference_from_gdi(font, L"oe") < 35);
    glPushMatrix(), clear_to(0), glCallList(200), glPopMatrix();
    CHECK(pixel(2, 13) | pixel(3, 13) && !pixel(4, 13));
    /* Seen from the right, the side is drawn and lit only if it faces outward. */
    glEnable(GL_DEPTH_TEST), glEnable(GL_LIGHTING), glEnable(GL_LIGHT0), glEnable(GL_NORMALIZE);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT), glRotatef(-90, 0, 1, 0), glCallList('l');
    CHECK(pixel(11, 13) > 0xC00000 && !pixel(13, 13));
    EQUAL(glGetError(), GL_NO_ERROR);
}

static void describe(void) {
    start(0);
    glEnable(0x1234);
    printf("%d units\n%s\n", integer(GL_MAX_TEXTURE_UNITS), glGetString(GL_EXTENSIONS));
}

int main(int argc, char **argv) {
    CASE(a_wish_gets_the_nearest_format);
    CASE(every_format_has_the_buffers_that_it_describes);
    CASE(mistakes_set_the_last_error);
    CASE(only_what_works_has_an_address);
    CASE(swap_shows_the_back_buffer_upright);
    CASE(flush_shows_the_front_buffer);
    CASE(two_windows_show_frames_at_their_own_intervals);
    CASE(a_window_shows_frames_after_resizing_and_minimising);
    CASE(a_child_window_shows_frames_through_a_released_dc);
    CASE(things_die_in_any_order);
    CASE(lists_are_shared_later_and_either_way);
    CASE(attributes_are_copied);
    CASE(a_context_is_current_in_one_thread_until_that_ends);
    CASE(a_fiber_may_draw);
    CASE(versions_are_granted_or_refused);
    CASE(samples_are_chosen_by_attributes_and_smooth_an_edge);
    CASE(a_pbuffer_is_drawn_to_and_read_from);
    CASE(gdi_and_gl_share_a_bitmap);
    CASE(font_bitmaps_look_as_gdi_draws_them);
    CASE(font_outlines_are_solid_and_face_outward);
    if (argc == 2 && !strcmp(argv[1], "describe")) return describe(), 0;
    return 2;
}
