/* A renderer as it was written around 1999: a striped knot in vertex arrays, with a highlight on a second unit.
 * It knows nothing of texenv, wgpu or Rust. */

#include <GL/gl.h>
#include <math.h>

enum { ALONG = 240, AROUND = 20, GLOSS_SIDE = 32 };
static const float TURN = 6.2831853f;

static struct { GLfloat s, t, normal[3], position[3]; } vertices[ALONG + 1][AROUND + 1];
static GLushort quads[ALONG][AROUND][4];
static PFNGLACTIVETEXTUREARBPROC active_texture;

/* A tube that winds three times through a ring while it goes round it twice. */
static void build_knot(void) {
    for (int i = 0; i <= ALONG; i++) {
        float round = 2 * TURN * i / ALONG, through = 3 * TURN * i / ALONG, radius = 1.25f + 0.5f * cosf(through);
        float spine[3] = {radius * cosf(round), 0.5f * sinf(through), radius * sinf(round)};
        /* Away from the ring's core, round the ring, and round the core. */
        float out[3] = {cosf(through) * cosf(round), sinf(through), cosf(through) * sinf(round)};
        float on[3] = {-sinf(round), 0, cosf(round)};
        float over[3] = {-sinf(through) * cosf(round), cosf(through), -sinf(through) * sinf(round)};
        float pitch = atan2f(3 * 0.5f, 2 * radius);
        for (int j = 0; j <= AROUND; j++) {
            float angle = TURN * j / AROUND;
            vertices[i][j].s = 30.0f * i / ALONG + 1.0f * j / AROUND;
            for (int axis = 0; axis < 3; axis++) {
                float side = cosf(pitch) * over[axis] - sinf(pitch) * on[axis];
                vertices[i][j].normal[axis] = cosf(angle) * out[axis] + sinf(angle) * side;
                vertices[i][j].position[axis] = spine[axis] + 0.17f * vertices[i][j].normal[axis];
            }
            for (int corner = 0; corner < 4 && i < ALONG && j < AROUND; corner++)
                quads[i][j][corner] = (i + corner / 2) * (AROUND + 1) + j + (corner == 1 || corner == 2);
        }
    }
}

static void load_texture(GLenum unit, GLenum format, int width, int height, const GLubyte *texels) {
    GLuint name;
    active_texture(unit);
    glGenTextures(1, &name);
    glBindTexture(GL_TEXTURE_2D, name);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexImage2D(GL_TEXTURE_2D, 0, format, width, height, 0, format, GL_UNSIGNED_BYTE, texels);
    glEnable(GL_TEXTURE_2D);
}

/* Returns 0 if GL lacks what the renderer needs. */
int renderer_start(void (*(*get_proc_address)(const char *))(void)) {
    GLubyte stripes[16][3], gloss[GLOSS_SIDE][GLOSS_SIDE];
    active_texture = (PFNGLACTIVETEXTUREARBPROC)get_proc_address("glActiveTextureARB");
    if (!active_texture) return 0;

    for (int x = 0; x < 16; x++)
        for (int channel = 0; channel < 3; channel++) stripes[x][channel] = x < 8 && channel > 0 ? 40 : 250;
    for (int y = 0; y < GLOSS_SIDE; y++)
        for (int x = 0; x < GLOSS_SIDE; x++) gloss[y][x] = 170 * expf(-0.12f * ((x - 19) * (x - 19) + (y - 21) * (y - 21)));
    load_texture(GL_TEXTURE0_ARB, GL_RGB, 16, 1, stripes[0]);
    load_texture(GL_TEXTURE1_ARB, GL_LUMINANCE, GLOSS_SIDE, GLOSS_SIDE, gloss[0]);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_ADD);
    glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP);
    glTexGeni(GL_T, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP);
    glEnable(GL_TEXTURE_GEN_S);
    glEnable(GL_TEXTURE_GEN_T);

    build_knot();
    glInterleavedArrays(GL_T2F_N3F_V3F, 0, vertices);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glEnable(GL_COLOR_MATERIAL);
    return glGetError() == GL_NO_ERROR;
}

/* The host has loaded its camera's matrices. Returns GL's error code. */
unsigned renderer_draw(float degrees) {
    glPushMatrix();
    glRotatef(degrees, 1, 0, 0);
    glDrawElements(GL_QUADS, ALONG * AROUND * 4, GL_UNSIGNED_SHORT, quads);
    glPopMatrix();
    return glGetError();
}
