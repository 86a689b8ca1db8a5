//! Remedy: looks for a passage behind a stall.
//!
//! The walk ends at the first touching pose that it cannot close, and the triangle may well have a
//! passage further on. At a slightly larger scale those shadows no longer touch, so the walk gets
//! past them. A passage that it finds there is one at the original scale too.

use super::stop::Stop;
use super::tuning::SCALE_RAISES;
use crate::algebra::number::Real;
use crate::prove::setting::Setting;
use crate::prove::technique::Remedy;
use crate::search::Pose;

/// `walk` goes through the triangle in a setting.
pub fn search(setting: &Setting, walk: impl Fn(&Setting) -> Result<(), Stop>) -> Option<Pose> {
    let passage_at = |raise: f64| {
        let scale = &(setting.scale + Real::from_f64(raise));
        match walk(&Setting { scale, excess: setting.excess + raise, ..*setting }) {
            Err(Stop::Passage(pose)) => Some(pose),
            _ => None,
        }
    };
    setting
        .techniques
        .remedy(Remedy::LargerScales, || SCALE_RAISES.into_iter().find_map(passage_at))
}
