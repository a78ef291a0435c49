//! A picture for every advertised extension.

use std::collections::BTreeSet;

use texenv::Dialect;

use crate::support::stateful;

/// Declares tests, each with the extensions that it shows, and `SHOWN`, the list of those.
macro_rules! pictures {
    ($(#[shows($($extension:ident),+)] fn $name:ident($gl:ident $(in $dialect:ident)?) $body:block)+) => {
        pub const SHOWN: &[&str] = &[$($(stringify!($extension)),+),+];

        $(#[test]
        fn $name() -> Result {
            let $gl = &mut context(Options::default()$(.with_dialect(Dialect::$dialect))?);
            $body
            Ok(())
        })+
    };
}

mod depth_clamp;
mod draw_buffers;
mod drawing;
pub mod framebuffers;
mod habits;
mod palettes;
mod pixel_buffers;
mod programs;
mod s3tc;
mod samplers;
mod scale_factor;
mod stencil;
mod textures;

#[test]
fn every_advertised_extension_has_a_picture() {
    let advertised: BTreeSet<&str> =
        Dialect::ALL.iter().flat_map(|&dialect| stateful(dialect).extensions().to_vec()).collect();
    let shown: BTreeSet<&str> = [
        depth_clamp::SHOWN,
        draw_buffers::SHOWN,
        drawing::SHOWN,
        framebuffers::SHOWN,
        pixel_buffers::SHOWN,
        palettes::SHOWN,
        programs::SHOWN,
        s3tc::SHOWN,
        samplers::SHOWN,
        stencil::SHOWN,
        textures::SHOWN,
    ]
    .concat()
    .into_iter()
    .collect();
    assert_eq!(advertised.symmetric_difference(&shown).collect::<Vec<_>>(), [] as [&&str; 0]);
}
