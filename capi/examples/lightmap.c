/* Lights a brick wall with EXT_multitexture: two units that read one set of coordinates.
 * It needs no X server, and writes the picture to the PPM file that its argument names.
 *
 *     cc lightmap.c $(pkg-config --cflags --libs texenv) -lm -o lightmap
 *     ./lightmap wall.ppm
 */
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <math.h>
#include <stdio.h>
#include <texenv/texenv.h>

enum { SIZE = 256, TEXELS = 128 };

static int open_context(void) {
    const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_NONE};
    const EGLint size[] = {EGL_WIDTH, SIZE, EGL_HEIGHT, SIZE, EGL_NONE};
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
    EGLConfig config;
    EGLint count;
    if (!eglInitialize(display, NULL, NULL) || !eglBindAPI(EGL_OPENGL_API)) return 0;
    if (!eglChooseConfig(display, wanted, &config, 1, &count) || count == 0) return 0;
    EGLContext context = eglCreateContext(display, config, EGL_NO_CONTEXT, NULL);
    EGLSurface surface = eglCreatePbufferSurface(display, config, size);
    return context && surface && eglMakeCurrent(display, surface, surface, context);
}

static void brick(int x, int y, float color[3]) {
    int row = y / 16, shifted = x + row % 2 * 16;
    int mortar = y % 16 < 2 || shifted % 32 < 2;
    float shade = 0.8f + 0.05f * ((shifted / 32 * 7 + row * 3) % 5);
    color[0] = mortar ? 0.75f : 0.85f * shade;
    color[1] = mortar ? 0.72f : 0.42f * shade;
    color[2] = mortar ? 0.66f : 0.30f * shade;
}

static void lamp(int x, int y, float color[3]) {
    float distance = hypotf(x - 0.4f * TEXELS, y - 0.6f * TEXELS) / TEXELS;
    float light = expf(-7 * distance * distance);
    color[0] = 0.10f + 0.90f * light;
    color[1] = 0.12f + 0.85f * light;
    color[2] = 0.22f + 0.55f * light;
}

static void set_up_unit(GLenum unit, GLuint name, void (*paint)(int, int, float[3])) {
    static float image[TEXELS][TEXELS][3];
    for (int y = 0; y < TEXELS; y++)
        for (int x = 0; x < TEXELS; x++) paint(x, y, image[y][x]);
    glSelectTextureEXT(unit);
    glBindTexture(GL_TEXTURE_2D, name);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, TEXELS, TEXELS, 0, GL_RGB, GL_FLOAT, image);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COORD_SET_EXT, GL_TEXTURE0_EXT);
    glEnable(GL_TEXTURE_2D);
}

static int write_picture(const char *path) {
    static unsigned char pixels[SIZE][SIZE * 3];
    glReadPixels(0, 0, SIZE, SIZE, GL_RGB, GL_UNSIGNED_BYTE, pixels);
    FILE *file = fopen(path, "wb");
    if (!file) return 0;
    fprintf(file, "P6\n%d %d\n255\n", SIZE, SIZE);
    for (int y = SIZE - 1; y >= 0; y--) fwrite(pixels[y], sizeof pixels[y], 1, file);
    return fclose(file) == 0;
}

int main(int argc, char **argv) {
    static const float corners[4][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
    if (argc != 2) {
        fprintf(stderr, "usage: %s FILE.ppm\n", argv[0]);
        return 2;
    }
    if (!open_context()) return 1;

    set_up_unit(GL_TEXTURE0_EXT, 1, brick);
    set_up_unit(GL_TEXTURE1_EXT, 2, lamp);
    glOrtho(0, 1, 0, 1, -1, 1);
    glBegin(GL_QUADS);
    for (int i = 0; i < 4; i++) {
        glMultiTexCoord2fvEXT(GL_TEXTURE0_EXT, corners[i]);
        glVertex2fv(corners[i]);
    }
    glEnd();

    if (!write_picture(argv[1])) {
        perror(argv[1]);
        return 1;
    }
    return glGetError() != GL_NO_ERROR;
}
