/* Usage: picture wgl|glfw|sdl2 FILE
 *
 * Draws the scenes in a window from WGL itself or from a toolkit. The toolkits' wheels have no headers. */
#include "check.h"
#include "wgl.h"

#include "scenes.h"

enum { FRAMES = 3 };

static HMODULE toolkit;

#define CALL(result, name, ...) ((result(*)())(void *)GetProcAddress(toolkit, #name))(__VA_ARGS__)

static void with_wgl(const char *path) {
    HDC dc = new_window(WS_POPUP | WS_VISIBLE, PFD_DOUBLEBUFFER);
    SetWindowPos(WindowFromDC(dc), NULL, 0, 0, SIDE, SIDE, SWP_NOMOVE);
    start_in(dc);
    for (int frame = 0; frame < FRAMES; frame++) handle_messages(), draw_scenes(), SwapBuffers(dc);
    report(path);
}

static void with_glfw(const char *path) {
    CHECK((toolkit = LoadLibraryA("glfw3.dll")) && CALL(int, glfwInit));
    void *window = CALL(void *, glfwCreateWindow, SIDE, SIDE, "glfw", NULL, NULL);
    CHECK(window);
    CALL(void, glfwMakeContextCurrent, window), CALL(void, glfwSwapInterval, 0);
    for (int frame = 0; frame < FRAMES; frame++) {
        CALL(void, glfwPollEvents), draw_scenes(), CALL(void, glfwSwapBuffers, window);
    }
    report(path);
    CALL(void, glfwTerminate);
}

static void with_sdl2(const char *path) {
    enum { INIT_VIDEO = 0x20, WINDOW_OPENGL = 2, WINDOW_RESIZABLE = 0x20, STENCIL_SIZE = 7 };
    CHECK((toolkit = LoadLibraryA("SDL2.dll")) && !CALL(int, SDL_Init, INIT_VIDEO));
    CALL(int, SDL_GL_SetAttribute, STENCIL_SIZE, 8);
    void *window = CALL(void *, SDL_CreateWindow, "sdl2", 100, 100, 150, 100, WINDOW_OPENGL | WINDOW_RESIZABLE);
    void *context = CALL(void *, SDL_GL_CreateContext, window);
    CHECK(context && !CALL(int, SDL_GL_SetSwapInterval, 1));
    CALL(void, SDL_SetWindowSize, window, SIDE, SIDE);
    for (int frame = 0; frame < FRAMES; frame++) {
        CALL(void, SDL_PumpEvents), draw_scenes(), CALL(void, SDL_GL_SwapWindow, window);
    }
    report(path);
    CALL(void, SDL_GL_DeleteContext, context), CALL(void, SDL_Quit);
}

int main(int argc, char **argv) {
    EQUAL(argc, 3);
    (!strcmp(argv[1], "glfw") ? with_glfw : !strcmp(argv[1], "sdl2") ? with_sdl2 : with_wgl)(argv[2]);
}
