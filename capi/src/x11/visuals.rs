//! The visuals of a screen that frames can be shown on, and the configs that go with them.

use x11rb::protocol::xproto::{self, Setup, VisualClass, Visualid};

use super::pixels::Layout;
use crate::system::Config;

/// A true-colour or direct-colour visual.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Visual {
    pub id: Visualid,
    pub is_true_color: bool,
    pub layout: Layout,
}

pub struct Screen {
    /// The default one is first.
    pub visuals: Vec<Visual>,
    /// Every config, in the order of [`Config::all`], with a plain true-colour visual; they take turns where the screen
    /// has too few. Then each other visual with a config, the most useful for the first of its class and depth.
    pub configs: Vec<(Config, Option<Visual>)>,
}

impl Screen {
    pub(super) fn new(setup: &Setup, screen: &xproto::Screen) -> Self {
        let usable = |depth: u8, visual: &xproto::Visualtype| {
            let layout = Layout::new(setup, depth, [visual.red_mask, visual.green_mask, visual.blue_mask])?;
            let is_true_color = visual.class == VisualClass::TRUE_COLOR;
            let has_channels = is_true_color || visual.class == VisualClass::DIRECT_COLOR;
            has_channels.then_some(Visual { id: visual.visual_id, is_true_color, layout })
        };
        let depths = screen.allowed_depths.iter();
        let mut visuals: Vec<_> =
            depths.flat_map(|each| each.visuals.iter().filter_map(|visual| usable(each.depth, visual))).collect();
        // A compositor blends a window whose visual has alpha, which few programs expect.
        visuals.sort_by_key(|visual| (visual.id != screen.root_visual, visual.layout.has_alpha()));
        let plain_layout = visuals.iter().find(|visual| visual.is_true_color).map(|visual| visual.layout);
        let is_plain = |visual: &Visual| visual.is_true_color && Some(visual.layout) == plain_layout;
        let plain: Vec<_> = visuals.iter().copied().filter(is_plain).take(Config::COUNT).collect();
        let mut in_turn = plain.iter().copied().cycle();
        let mut configs: Vec<_> = Config::all().map(|config| (config, in_turn.next())).collect();
        for (index, visual) in visuals.iter().enumerate().filter(|(_, visual)| !plain.contains(visual)) {
            let is_alike =
                |other: &&Visual| (other.is_true_color, other.layout) == (visual.is_true_color, visual.layout);
            let fitting: Vec<_> = Config::all().filter(|it| it.buffers().alpha || !visual.layout.has_alpha()).collect();
            configs.push((fitting[visuals[..index].iter().filter(is_alike).count() % fitting.len()], Some(*visual)));
        }
        Self { visuals, configs }
    }

    /// The visual that a config's windows should have.
    pub fn visual_of(&self, config: Config) -> Option<Visual> {
        self.configs.iter().find(|(each, _)| *each == config)?.1
    }
}
