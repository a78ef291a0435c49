//! Telling which of a program's X requests must come after its frames.

/// Whether any request in Xlib's buffer may see or change what a window shows.
/// Games grab and move the pointer, or set their title, in every frame; that need not wait.
pub(super) fn touch_pixels(mut requests: &[u8], input_extensions: &[u8]) -> bool {
    use x11rb::protocol::xproto::*;
    while let &[opcode, _, first, second, ..] = requests {
        let is_apart = input_extensions.contains(&opcode)
            || matches!(
                opcode,
                CHANGE_WINDOW_ATTRIBUTES_REQUEST
                    | GET_WINDOW_ATTRIBUTES_REQUEST
                    | GET_GEOMETRY_REQUEST..=LIST_PROPERTIES_REQUEST
                    | GRAB_POINTER_REQUEST..=ALLOW_EVENTS_REQUEST
                    | UNGRAB_SERVER_REQUEST..=QUERY_KEYMAP_REQUEST
                    | FORCE_SCREEN_SAVER_REQUEST
            );
        let bytes = 4 * usize::from(u16::from_ne_bytes([first, second]));
        if !is_apart || bytes == 0 {
            return true;
        }
        requests = requests.get(bytes..).unwrap_or_default();
    }
    false
}
