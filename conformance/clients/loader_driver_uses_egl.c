/* NVIDIA's Vulkan driver loads libEGL.so.1 while it starts. This file is also a stand-in for such a driver: it calls
   eglGetProcAddress, notes the result, and leaves the rest to lavapipe. Mesa's OpenGL never loads it. */
// libs: -lGL -lX11 -ldl
// driver
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

#ifdef DRIVER
static void *lavapipe(const char *name) { return dlsym(dlopen("libvulkan_lvp.so", RTLD_NOW), name); }

void *vk_icdGetInstanceProcAddr(void *instance, const char *name) {
    return ((void *(*)(void *, const char *))lavapipe(__func__))(instance, name);
}

int vk_icdNegotiateLoaderICDInterfaceVersion(unsigned *version) {
    void *(*find)(const char *) = dlsym(dlopen("libEGL.so.1", RTLD_LAZY), "eglGetProcAddress");
    Dl_info library;
    dladdr(find, &library);
    /* Only the system's libEGL has this function. */
    if (!find("eglDebugMessageControlKHR")) setenv("FAULTY_EGL", library.dli_fname, 1);
    if (*version > 3) *version = 3;
    return ((int (*)(unsigned *))lavapipe(__func__))(version);
}
#else
#include <GL/glx.h>

int main(void) {
    Display *display = XOpenDisplay(NULL);
    GLXContext context = glXCreateContext(display, glXChooseVisual(display, 0, (int[]){GLX_RGBA, None}), NULL, True);
    if (getenv("FAULTY_EGL")) printf("the driver's libEGL is %s, whose eglGetProcAddress gave null\n", getenv("FAULTY_EGL"));
    return !context || getenv("FAULTY_EGL");
}
#endif
