/* Nine tiles of what old programs draw, with glu32 and the extensions that Mesa has too. */
#include <GL/glu.h>

enum { TILE = 80, SIDE = 3 * TILE };

static void bind_pattern(GLuint name, int period) {
    GLubyte texels[32][32][4];
    for (int y = 0; y < 32; y++) {
        for (int x = 0; x < 32; x++) {
            memcpy(texels[y][x], (GLubyte[]){8 * x, 8 * y, (x / period + y / period) % 2 * 200, 255 - 4 * x}, 4);
        }
    }
    glBindTexture(GL_TEXTURE_2D, name);
    gluBuild2DMipmaps(GL_TEXTURE_2D, GL_RGBA8, 32, 32, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    glEnable(GL_TEXTURE_2D);
}

static void square(void) {
    glBegin(GL_QUADS);
    for (int corner = 0; corner < 4; corner++) {
        double s = corner == 1 || corner == 2, t = corner / 2;
        glColor3d(s, 1 - t / 2, 0.7);
        glTexCoord3d(s, t, s * t), glMultiTexCoord2dARB(GL_TEXTURE1, t, s), glFogCoorddEXT(s);
        glVertex2d(2 * s - 1, 2 * t - 1);
    }
    glEnd();
}

static void lit_sphere(void) {
    GLUquadric *quadric = gluNewQuadric();
    gluPerspective(50, 1, 1, 9), glMatrixMode(GL_MODELVIEW), gluLookAt(1, 2, 1.5, 0, 0, 0, 0, 0, 1);
    glEnable(GL_DEPTH_TEST), glEnable(GL_LIGHTING), glEnable(GL_LIGHT0);
    glMaterialfv(GL_FRONT, GL_SPECULAR, (float[]){1, 0.5f, 0, 1}), glMaterialf(GL_FRONT, GL_SHININESS, 9);
    gluSphere(quadric, 1, 32, 32);
    gluDeleteQuadric(quadric);
}

static void combined(GLenum function) {
    bind_pattern(1, 4);
    glActiveTextureARB(GL_TEXTURE1);
    bind_pattern(2, 16);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE), glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_RGB, function);
    glTexEnvf(GL_TEXTURE_ENV, GL_RGB_SCALE, 2);
    square();
}

static void lightmap(void) { combined(GL_MODULATE); }

static void bumps(void) { combined(GL_DOT3_RGB); }

static void foggy_volume(void) {
    const GLubyte texels[8][4] = {{255}, {0, 255}, {0, 0, 255}, {255, 255}, {9}, {255, 0, 255}, {0, 255, 255}, {99}};
    glTexImage3DEXT(GL_TEXTURE_3D, 0, GL_RGB8, 2, 2, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    glTexParameteri(GL_TEXTURE_3D, GL_TEXTURE_MIN_FILTER, GL_LINEAR), glEnable(GL_TEXTURE_3D);
    glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD), glFogfv(GL_FOG_COLOR, (float[]){1, 1, 1, 1}), glEnable(GL_FOG);
    square();
}

static void blended_buffer(void) {
    const GLshort corners[] = {-1, -1, 1, -1, 0, 1};
    square();
    glBindBufferARB(GL_ARRAY_BUFFER, 1), glBufferDataARB(GL_ARRAY_BUFFER, sizeof corners, corners, GL_STATIC_DRAW);
    glVertexPointer(2, GL_SHORT, 0, NULL), glEnableClientState(GL_VERTEX_ARRAY);
    glEnable(GL_BLEND), glBlendColor(0.2f, 0.9f, 0.5f, 1), glBlendFunc(GL_CONSTANT_COLOR, GL_ONE);
    glBlendEquation(GL_FUNC_REVERSE_SUBTRACT), glColor3f(1, 1, 1);
    glDrawRangeElements(GL_TRIANGLES, 0, 2, 3, GL_UNSIGNED_BYTE, "\0\1\2");
}

static void fragment_program(void) {
    const char *text = "!!ARBfp1.0\nTEMP t; TEX t, fragment.texcoord, texture, 2D; MAD result.color, t.zxyw, "
                       "program.local[0], fragment.color.yyyy; END";
    bind_pattern(1, 4);
    glBindProgramARB(GL_FRAGMENT_PROGRAM_ARB, 1), glEnable(GL_FRAGMENT_PROGRAM_ARB);
    glProgramStringARB(GL_FRAGMENT_PROGRAM_ARB, GL_PROGRAM_FORMAT_ASCII_ARB, strlen(text), text);
    glProgramLocalParameter4dARB(GL_FRAGMENT_PROGRAM_ARB, 0, -0.5, 0.25, -1, 0);
    square();
    glDisable(GL_FRAGMENT_PROGRAM_ARB);
}

static void stencilled(void) {
    glEnable(GL_STENCIL_TEST), glStencilOp(GL_KEEP, GL_KEEP, GL_INCR_WRAP), glColor3f(0.4f, 0, 0);
    glRectd(-0.5, -0.5, 0.5, 0.5), glRectd(-0.25, -0.75, 0.75, 0.25);
    glStencilFunc(GL_EQUAL, 1, 255);
    square();
}

static void copied_pixels(void) {
    glWindowPos2iARB(TILE, 2 * TILE), glPixelTransferf(GL_GREEN_SCALE, 0.5f), glPixelZoom(2, 2);
    glCopyPixels(2 * TILE, TILE, TILE / 2, TILE / 2, GL_COLOR);
}

static void text(void) {
    SelectObject(wglGetCurrentDC(), CreateFontA(-22, 0, 0, 0, FW_BOLD, 0, 0, 0, 0, 0, 0, 0, 0, "DejaVu Sans"));
    CHECK(wglUseFontBitmapsA(wglGetCurrentDC(), 'A', 58, 'A'));
    glRasterPos2d(-0.9, 0), glCallLists(5, GL_UNSIGNED_BYTE, "Quake");
}

static void draw_scenes(void) {
    void (*const scenes[])(void) = {lit_sphere,       lightmap,   bumps,         foggy_volume, blended_buffer,
                                    fragment_program, stencilled, copied_pixels, text};
    glClearColor(0.2f, 0.2f, 0.4f, 1), glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    for (int index = 0; index < 9; index++) {
        glLoadIdentity();
        glPushAttrib(GL_ALL_ATTRIB_BITS);
        glViewport(index % 3 * TILE, index / 3 * TILE, TILE, TILE), glMatrixMode(GL_PROJECTION);
        scenes[index]();
        glPopAttrib();
        glMatrixMode(GL_PROJECTION), glLoadIdentity(), glMatrixMode(GL_MODELVIEW);
    }
    EQUAL(glGetError(), GL_NO_ERROR);
}

/* Names the renderer, and writes what the screen shows of the current window. */
static void report(const char *path) {
    static int pixels[SIDE * SIDE];
    HWND window = WindowFromDC(wglGetCurrentDC());
    glFinish();
    EQUAL(shown(window, SIDE - 1, 0, 0x333366), 0x333366);
    photograph(window, SIDE, SIDE, pixels);
    FILE *file = fopen(path, "wb");
    CHECK(file && fwrite(pixels, sizeof pixels, 1, file) && !fclose(file));
    puts((const char *)glGetString(GL_RENDERER));
}
