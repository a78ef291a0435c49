#include "scene.h"
#include <SDL2/SDL.h>

int main(void) {
    SDL_Init(SDL_INIT_VIDEO);
    SDL_Window *window = SDL_CreateWindow("sdl2", 0, 0, 100, 100, SDL_WINDOW_OPENGL | SDL_WINDOW_RESIZABLE);
    SDL_GLContext context = SDL_GL_CreateContext(window);
    if (!context) return fprintf(stderr, "%s\n", SDL_GetError()), 1;
    SDL_SetWindowSize(window, 200, 200);
    for (int frame = 0; frame < 5; frame++) {
        SDL_PumpEvents();
        glViewport(0, 0, 200, 200);
        draw();
        SDL_GL_SwapWindow(window);
    }
    report();
    SDL_GL_DeleteContext(context);
    SDL_DestroyWindow(window);
    SDL_Quit();
}
