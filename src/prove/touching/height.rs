//! Finds the top of a hill and compares it with the scale, beyond floating point.

use super::top::Top;
use super::tuning::COMPARED_BITS;
use crate::algebra::number::Real;
use crate::prove::setting::Setting;
use crate::search::Pose;

/// The top that a climb from `start` reaches, among the views of the claim.
pub fn top_near(setting: &Setting, start: &Pose) -> Option<Top> {
    let Setting { shape, body, walls, fixed_view, budget, .. } = *setting;
    Top::near(&body.vertices, shape, walls, fixed_view, start, budget)
}

/// A top near `start` that is above the scale, however little.
pub fn thin_passage(setting: &Setting, start: &Pose) -> Option<Pose> {
    let Setting { shape, body, walls, fixed_view, scale, budget, .. } = *setting;
    Some(Top::above(Some(scale), &body.vertices, shape, walls, fixed_view, start, budget)?.pose())
}

/// How the top of a hill compares with the scale.
#[derive(Clone, Copy)]
pub enum Height {
    Above,
    /// As far as we have looked.
    Equal,
    Below {
        agreeing_bits: u32,
    },
}

pub fn compare(top: &mut Top, scale: &Real) -> Height {
    for bits in COMPARED_BITS {
        let lack = scale.to_float(bits + 8) - top.scale(bits);
        if let Some(exponent) = lack.get_exp().filter(|&exponent| exponent > 16 - bits as i32) {
            let agreeing_bits = exponent.min(0).unsigned_abs();
            return if lack < 0 { Height::Above } else { Height::Below { agreeing_bits } };
        }
    }
    Height::Equal
}
