/* Loads opengl32.dll by name and frees it at each change of mode, as Quake's engines do. */
#include "check.h"
#include "wgl.h"

#define LOADED(name) ((__typeof__(&name))(void *)GetProcAddress(library, #name))

static void each_mode_shows_frames(void) {
    CHECK(!GetModuleHandleA("opengl32"));
    for (int mode = 0; mode < 4; mode++) {
        PIXELFORMATDESCRIPTOR wish = wish_for(PFD_DOUBLEBUFFER);
        HMODULE library = LoadLibraryA("opengl32");
        CHECK(library && !LOADED(wglGetCurrentContext)());
        /* The first time it is freed unused. gdi32 would keep it loaded, so it is not asked. */
        if (mode > 0) {
            HWND window = new_bare_window(WS_POPUP | WS_VISIBLE);
            HDC dc = GetDC(window);
            __typeof__(&ChoosePixelFormat) choose = (void *)GetProcAddress(library, "wglChoosePixelFormat");
            __typeof__(&SetPixelFormat) set = (void *)GetProcAddress(library, "wglSetPixelFormat");
            __typeof__(&SwapBuffers) swap = (void *)GetProcAddress(library, "wglSwapBuffers");
            CHECK(set(dc, choose(dc, &wish), &wish));
            HGLRC context = LOADED(wglCreateContext)(dc);
            CHECK(LOADED(wglMakeCurrent)(dc, context));
            LOADED(glColor3ub)(0, 0, mode), LOADED(glRecti)(-1, -1, 1, 1);
            CHECK(swap(dc));
            SHOWS(dc, 1, 1, mode);
            CHECK(LOADED(wglMakeCurrent)(NULL, NULL) && LOADED(wglDeleteContext)(context) && DestroyWindow(window));
        }
        CHECK(FreeLibrary(library));
    }
}

int main(int argc, char **argv) {
    CASE(each_mode_shows_frames);
    return 2;
}
