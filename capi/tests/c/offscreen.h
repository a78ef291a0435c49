/* A context that shows nothing, for the cases that run on both systems. */
#ifdef _WIN32
#include "wgl.h"

static inline void open_display(void) {}

static inline void start_context(void *no_share) {
    CHECK(!no_share);
    start_in(new_window(WS_POPUP, PFD_DOUBLEBUFFER));
}
#else
#include "surfaceless.h"
#endif
