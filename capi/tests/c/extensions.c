/* The entry points of the later extensions, and what they make of C's arguments. */
#include "check.h"
#include "offscreen.h"

/* DXT1 blocks of one colour. */
static const GLubyte red_block[8] = {0x00, 0xF8}, green_block[8] = {0xE0, 0x07};

static int drawn(void) {
    fill_rect(WHITE, -1, -1, 1, 1);
    return pixel(1, 1);
}

static void enable_texture(void) {
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glEnable(GL_TEXTURE_2D);
}

static void blocks_go_in_and_out(void) {
    const GLenum dxt1 = GL_COMPRESSED_RGB_S3TC_DXT1_EXT;
    GLubyte stored[9] = {[8] = 77};
    GLint width = 0;
    enable_texture();
    RAISES(glGetCompressedTexImage(GL_TEXTURE_2D, 0, stored), GL_INVALID_OPERATION);
    RAISES(glCompressedTexImage2D(GL_TEXTURE_2D, 0, dxt1, 4, 4, 0, 8, NULL), GL_NO_ERROR);
    EQUAL(drawn(), 0);
    glCompressedTexImage2DARB(GL_TEXTURE_2D, 0, dxt1, 4, 4, 0, 8, red_block);
    RAISES(glCompressedTexImage2D(GL_TEXTURE_2D, 0, dxt1, 4, 4, 0, 7, green_block), GL_INVALID_VALUE);
    RAISES(glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 4, 4, 0, 8, green_block), GL_INVALID_ENUM);
    RAISES(glCompressedTexImage1D(GL_TEXTURE_1D, 0, dxt1, 4, 0, 8, green_block), GL_INVALID_ENUM);
    RAISES(glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, dxt1, 8, NULL), GL_INVALID_VALUE);
    EQUAL(drawn(), RED);
    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, dxt1, 8, green_block);
    glGetCompressedTexImageARB(GL_TEXTURE_2D, 0, stored);
    CHECK(!memcmp(stored, green_block, 8) && stored[8] == 77);
    glCompressedTexImage2D(GL_PROXY_TEXTURE_2D, 0, dxt1, 64, 64, 0, 2048, NULL);
    glGetTexLevelParameteriv(GL_PROXY_TEXTURE_2D, 0, GL_TEXTURE_WIDTH, &width);
    EQUAL(width, 64);
    EQUAL(glGetError(), GL_NO_ERROR);
}

static void palettes_go_in_and_out(void) {
    GLubyte colors[6] = {255, 0, 0, 0, 255, 0}, index = 1;
    GLint width = 0;
    enable_texture();
    glTexImage2D(GL_TEXTURE_2D, 0, GL_COLOR_INDEX8_EXT, 1, 1, 0, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, &index);
    glColorTableEXT(GL_SHARED_TEXTURE_PALETTE_EXT, GL_RGB, 2, GL_RGB, GL_UNSIGNED_BYTE, colors);
    glColorTableEXT(GL_TEXTURE_2D, 3, 2, GL_RGB, GL_UNSIGNED_BYTE, colors);
    glColorSubTableEXT(GL_TEXTURE_2D, 1, 1, GL_BGR, GL_UNSIGNED_BYTE, colors);
    EQUAL(drawn(), BLUE);
    glEnable(GL_SHARED_TEXTURE_PALETTE_EXT);
    EQUAL(drawn(), GREEN);
    glGetColorTableEXT(GL_TEXTURE_2D, GL_RGB, GL_UNSIGNED_BYTE, colors);
    CHECK(colors[4] == 0 && colors[5] == 255);
    glColorTableEXT(GL_PROXY_TEXTURE_2D, GL_RGB, 256, GL_RGB, GL_UNSIGNED_BYTE, NULL);
    glGetColorTableParameterivEXT(GL_PROXY_TEXTURE_2D, GL_COLOR_TABLE_WIDTH, &width);
    EQUAL(width, 256);
    EQUAL(glGetError(), GL_NO_ERROR);
    RAISES(glColorTableEXT(GL_TEXTURE_RECTANGLE, GL_RGB, 2, GL_RGB, GL_UNSIGNED_BYTE, colors), GL_INVALID_ENUM);
}

static void stencil_faces_are_set_apart(void) {
    glStencilFuncSeparateATI(GL_LESS, GL_GREATER, 3, 7);
    glStencilOpSeparateATI(GL_BACK, GL_ZERO, GL_INCR, GL_DECR);
    CHECK(integer(GL_STENCIL_FUNC) == GL_LESS && integer(GL_STENCIL_BACK_FUNC_ATI) == GL_GREATER);
    CHECK(integer(GL_STENCIL_FAIL) == GL_KEEP && integer(GL_STENCIL_BACK_PASS_DEPTH_PASS_ATI) == GL_DECR);
    glActiveStencilFaceEXT(GL_BACK);
    CHECK(integer(GL_STENCIL_FUNC) == GL_ALWAYS && integer(GL_STENCIL_REF) == 0);
    RAISES(glActiveStencilFaceEXT(GL_FRONT_AND_BACK), GL_INVALID_ENUM);
}

static void bgra_is_a_size_of_byte_colours(void) {
    const GLubyte color[4] = {255, 0, 0, 255};
    RAISES(glColorPointer(GL_BGRA, GL_FLOAT, 0, color), GL_INVALID_VALUE);
    RAISES(glVertexPointer(GL_BGRA, GL_SHORT, 0, color), GL_INVALID_VALUE);
    EQUAL(integer(GL_COLOR_ARRAY_SIZE), 4);
    glColorPointer(GL_BGRA, GL_UNSIGNED_BYTE, 0, color);
    glSecondaryColorPointer(GL_BGRA, GL_UNSIGNED_BYTE, 0, color);
    CHECK(integer(GL_COLOR_ARRAY_SIZE) == GL_BGRA && integer(GL_SECONDARY_COLOR_ARRAY_SIZE) == GL_BGRA);
    glEnableClientState(GL_COLOR_ARRAY);
    glArrayElement(0);
    glRectf(-1, -1, 1, 1);
    EQUAL(pixel(1, 1), BLUE);
}

static void pointers_are_offsets_into_pixel_buffers(void) {
    const GLenum dxt1 = GL_COMPRESSED_RGB_S3TC_DXT1_EXT;
    const GLfloat entries[2] = {0.25f, 0.75f};
    GLfloat got[2] = {0};
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 1);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 1);
    glBufferData(GL_PIXEL_PACK_BUFFER, 24, NULL, GL_STREAM_COPY);
    glBufferSubData(GL_PIXEL_PACK_BUFFER, 0, 8, green_block);
    glBufferSubData(GL_PIXEL_PACK_BUFFER, 8, 8, entries);
    glPixelMapfv(GL_PIXEL_MAP_R_TO_R, 2, (GLfloat *)8);
    glGetPixelMapfv(GL_PIXEL_MAP_R_TO_R, (GLfloat *)16);
    glGetBufferSubData(GL_PIXEL_PACK_BUFFER, 16, 8, got);
    CHECK(!memcmp(got, entries, 8));
    RAISES(glPixelMapfv(GL_PIXEL_MAP_R_TO_R, 2, (GLfloat *)2), GL_INVALID_OPERATION);
    RAISES(glPolygonStipple(NULL), GL_INVALID_OPERATION);
    RAISES(glGetPolygonStipple(NULL), GL_INVALID_OPERATION);
    RAISES(glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 4, 4, 0, GL_RGB, GL_FLOAT, NULL), GL_INVALID_OPERATION);
    RAISES(glTexImage2D(GL_PROXY_TEXTURE_2D, 0, GL_RGB, 4, 4, 0, GL_RGB, GL_FLOAT, NULL), GL_NO_ERROR);
    enable_texture();
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, dxt1, 4, 4, 0, 8, NULL);
    fill_rect(WHITE, -1, -1, 1, 1);
    glReadPixels(1, 1, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, (void *)20);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, (void *)20);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    EQUAL(drawn(), GREEN);
    EQUAL(glGetError(), GL_NO_ERROR);
}

static void the_version_of_glsl_is_zero(void) {
    CHECK(!strncmp((const char *)glGetString(GL_SHADING_LANGUAGE_VERSION), "0.00 ", 5));
    RAISES(glGetString(GL_SHADING_LANGUAGE_VERSION + 1), GL_INVALID_ENUM);
}

int main(int argc, char **argv) {
    open_display();
    start_context(NULL);
    CASE(blocks_go_in_and_out);
    CASE(palettes_go_in_and_out);
    CASE(stencil_faces_are_set_apart);
    CASE(bgra_is_a_size_of_byte_colours);
    CASE(pointers_are_offsets_into_pixel_buffers);
    CASE(the_version_of_glsl_is_zero);
    return 2;
}
