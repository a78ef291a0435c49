/* All of OpenGL is used from a coroutine with a stack of 64 KiB, below which lies a guard page. */
// libs: -lEGL -lGL
#include "surfaceless.h"
#include <sys/mman.h>
#include <ucontext.h>

static GLubyte pixel[4];

static void draw(void) {
    start();
    glRectf(-1, -1, 1, 1);
    glReadPixels(1, 1, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
}

int main(void) {
    enum { GUARD = 1 << 20, STACK = 64 << 10 };
    ucontext_t caller, coroutine;
    char *memory = mmap(NULL, GUARD + STACK, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    mprotect(memory, GUARD, PROT_NONE);
    getcontext(&coroutine);
    coroutine.uc_stack = (stack_t){.ss_sp = memory + GUARD, .ss_size = STACK};
    coroutine.uc_link = &caller;
    makecontext(&coroutine, draw, 0);
    swapcontext(&caller, &coroutine);
    return pixel[0] != 255;
}
