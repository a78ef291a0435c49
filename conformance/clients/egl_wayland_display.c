/* eglGetDisplay is handed a wl_display, as SDL, GLFW and GTK do on Wayland. */
// libs: -lEGL -lwayland-client -lwayland-server -lpthread
#include <EGL/egl.h>
#include <pthread.h>
#include <sys/socket.h>
#include <wayland-client-core.h>
#include <wayland-server-core.h>

static void *serve(void *server) {
    wl_display_run(server);
    return NULL;
}

int main(void) {
    int ends[2];
    pthread_t thread;
    struct wl_display *server = wl_display_create();
    socketpair(AF_UNIX, SOCK_STREAM, 0, ends);
    wl_display_init_shm(server);
    wl_client_create(server, ends[0]);
    pthread_create(&thread, NULL, serve, server);
    EGLDisplay display = eglGetDisplay((EGLNativeDisplayType)wl_display_connect_to_fd(ends[1]));
    return !eglInitialize(display, NULL, NULL);
}
