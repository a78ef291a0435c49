/* Windows, contexts and a look at the screen. conformance/windows.py builds the programs that include this. */
#define WGL_WGLEXT_PROTOTYPES
#include <windows.h>

#include <GL/wglext.h>

static inline void *function_named(const char *name) {
    void *function = (void *)wglGetProcAddress(name);
    check_equal(!!function, 1, name, __FILE__, __LINE__);
    return function;
}

/* Generated: it turns each function past OpenGL 1.1 into a call of function_named. */
#include "by_name.h"

static inline PIXELFORMATDESCRIPTOR wish_for(DWORD flags) {
    return (PIXELFORMATDESCRIPTOR){sizeof(PIXELFORMATDESCRIPTOR), 1, PFD_DRAW_TO_WINDOW | PFD_SUPPORT_OPENGL | flags,
                                   .cColorBits = 24, .cAlphaBits = 8, .cDepthBits = 16, .cStencilBits = 8};
}

static inline void handle_messages(void) {
    for (MSG message; PeekMessageA(&message, NULL, 0, 0, PM_REMOVE);) DispatchMessageA(&message);
}

/* Wine paints a window black when it comes on the screen, over any frame that is there. */
static inline void let_windows_settle(void) {
    HDC screen = GetDC(NULL);
    for (int turn = 0; turn < 3; turn++) GetPixel(screen, 0, 0), handle_messages();
    ReleaseDC(NULL, screen);
}

/* Each window lies beside the one before. */
static inline HWND new_bare_window(DWORD style) {
    static int count;
    RegisterClassA(&(WNDCLASSA){.style = CS_OWNDC, .lpfnWndProc = DefWindowProcA, .lpszClassName = "test"});
    HWND window = CreateWindowA("test", "", style, 100 + 2 * SIZE * count++, 100, SIZE, SIZE, NULL, NULL, NULL, NULL);
    CHECK(window);
    let_windows_settle();
    return window;
}

static inline HDC new_window(DWORD style, DWORD flags) {
    PIXELFORMATDESCRIPTOR wish = wish_for(flags);
    HDC dc = GetDC(new_bare_window(style));
    CHECK(SetPixelFormat(dc, ChoosePixelFormat(dc, &wish), &wish));
    return dc;
}

static inline HGLRC start_in(HDC dc) {
    HGLRC context = wglCreateContext(dc);
    CHECK(context && wglMakeCurrent(dc, context));
    return context;
}

/* Copies a window's pixels from the screen, as 0xRRGGBB with the top row first. */
static inline void photograph(HWND window, int width, int height, int *pixels) {
    BITMAPINFO header = {.bmiHeader = {sizeof header.bmiHeader, width, -height, .biPlanes = 1, .biBitCount = 32}};
    POINT corner = {0, 0};
    int *bits;
    HDC screen = GetDC(NULL), copy = CreateCompatibleDC(screen);
    HBITMAP bitmap = CreateDIBSection(copy, &header, DIB_RGB_COLORS, (void **)&bits, NULL, 0);
    handle_messages();
    ClientToScreen(window, &corner);
    SelectObject(copy, bitmap);
    BitBlt(copy, 0, 0, width, height, screen, corner.x, corner.y, SRCCOPY);
    for (int index = 0; index < width * height; index++) pixels[index] = bits[index] & WHITE;
    DeleteDC(copy), DeleteObject(bitmap), ReleaseDC(NULL, screen);
}

/* The colour on the screen, from the window's top left, once it is the expected one or the time is up. */
static inline int shown(HWND window, int x, int y, int expected) {
    int pixels[(x + 1) * (y + 1)], *last = &pixels[(x + 1) * (y + 1) - 1];
    for (int tries = 0; photograph(window, x + 1, y + 1, pixels), *last != expected && tries < 400; tries++) Sleep(25);
    return *last;
}

#define SHOWS(dc, x, y, color) EQUAL(shown(WindowFromDC(dc), x, y, color), color)
