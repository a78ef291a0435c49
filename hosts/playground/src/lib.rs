//! The combiner playground apart from any toolkit. The program shows it with egui, and the web page with HTML.

pub mod controls;
pub mod painter;
pub mod pictures;
pub mod recipe;
