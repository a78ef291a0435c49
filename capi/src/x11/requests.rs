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

#[cfg(test)]
mod tests {
    use x11rb::protocol::xproto::{GET_IMAGE_REQUEST, WARP_POINTER_REQUEST};

    use super::touch_pixels;

    /// Its body would read as a `GetImage`.
    fn request(opcode: u8, words: u16) -> Vec<u8> {
        let mut bytes = [[opcode, 0], words.to_ne_bytes()].concat();
        bytes.resize(4 * usize::from(words.max(1)), GET_IMAGE_REQUEST);
        bytes
    }

    #[test]
    fn only_known_requests_need_not_wait() {
        let input = [request(WARP_POINTER_REQUEST, 6), request(131, 2)].concat();
        assert!(!touch_pixels(&input, &[131]));
        assert!(touch_pixels(&input, &[]));
        assert!(touch_pixels(&[input, request(GET_IMAGE_REQUEST, 5)].concat(), &[131]));
        assert!(touch_pixels(&request(WARP_POINTER_REQUEST, 0), &[]), "a big request has its length elsewhere");
    }
}
