/* Arrays stay enabled after their memory is gone. The draws do not use them. */
// libs: -lEGL -lGL
#define GL_GLEXT_PROTOTYPES
#include "surfaceless.h"
#include <stdio.h>
#include <sys/mman.h>

static void draw(const char *what) {
    printf("%s, ", what);
    fflush(stdout);
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

int main(void) {
    void *gone = mmap(NULL, 4096, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    GLuint hits[4];
    start();
    glVertexPointer(2, GL_FLOAT, 0, (GLfloat[]){-1, -1, 3, -1, -1, 3}), glEnableClientState(GL_VERTEX_ARRAY);
    glNormalPointer(GL_FLOAT, 0, gone), glEnableClientState(GL_NORMAL_ARRAY);
    glTexCoordPointer(2, GL_FLOAT, 0, gone), glEnableClientState(GL_TEXTURE_COORD_ARRAY);
    glIndexPointer(GL_FLOAT, 0, gone), glEnableClientState(GL_INDEX_ARRAY);
    glFogCoordPointer(GL_FLOAT, 0, gone), glEnableClientState(GL_FOG_COORD_ARRAY);
    glSecondaryColorPointer(3, GL_FLOAT, 0, gone), glEnableClientState(GL_SECONDARY_COLOR_ARRAY);
    draw("plain");
    glEdgeFlagPointer(0, gone), glEnableClientState(GL_EDGE_FLAG_ARRAY);
    draw("filled");
    glEnable(GL_FOG);
    draw("fog by depth");
    glSelectBuffer(4, hits);
    glRenderMode(GL_SELECT);
    draw("selection");
    glRenderMode(GL_RENDER);
    glDisableClientState(GL_NORMAL_ARRAY);
    glColorPointer(4, GL_FLOAT, 0, gone), glEnableClientState(GL_COLOR_ARRAY);
    glEnable(GL_LIGHTING);
    draw("lit");
    glFinish();
    return glGetError() != GL_NO_ERROR;
}
