/* On 32 bits, calls each function with zeros and no context, and sees how much it takes off the stack. */
#include <stdio.h>
#include <windows.h>

static const struct {
    const char *name;
    int bytes;
} functions[] = {
/* Generated from MinGW's import library and headers. */
#include "functions.h"
};

static int bytes_taken_by(void *function) {
    int taken;
    __asm__ volatile("mov %%esp, %%esi; .rept 32; push $0; .endr; mov %%esp, %%edi; call *%%eax;"
                     "mov %%esp, %%eax; sub %%edi, %%eax; mov %%esi, %%esp"
                     : "=a"(taken)
                     : "a"(function)
                     : "ecx", "edx", "esi", "edi", "memory", "cc");
    return taken;
}

int main(void) {
    int called = 0, wrong = 0;
    for (size_t index = 0; index < ARRAYSIZE(functions); index++) {
        const char *name = functions[index].name;
        void *function = (void *)GetProcAddress(GetModuleHandleA("opengl32"), name);
        if (!function && !(function = (void *)wglGetProcAddress(name))) continue;
        int taken = bytes_taken_by(function), expected = functions[index].bytes;
        if (taken != expected) wrong++, printf("%s takes %d, not %d; ", name, taken, expected);
        called++;
    }
    printf("%d functions were called\n", called);
    return wrong || called < 800;
}
