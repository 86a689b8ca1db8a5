//! A passage in exact rationals.

use malachite::Rational;
use serde::{Deserialize, Serialize};

/// The claim that the shadow along `view` of `scale · R(quaternion) v + shift`, over the vertices
/// `v` of a solid, lies strictly inside the shadow of those vertices.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "Text", try_from = "Text")]
pub struct ExactPose {
    pub view: [Rational; 3],
    /// In the order w, x, y, z, and of any length but zero.
    pub quaternion: [Rational; 4],
    pub shift: [Rational; 3],
    pub scale: Rational,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Text {
    view: [String; 3],
    quaternion: [String; 4],
    shift: [String; 3],
    scale: String,
}

impl From<ExactPose> for Text {
    fn from(passage: ExactPose) -> Self {
        Self {
            view: passage.view.map(|x| x.to_string()),
            quaternion: passage.quaternion.map(|x| x.to_string()),
            shift: passage.shift.map(|x| x.to_string()),
            scale: passage.scale.to_string(),
        }
    }
}

impl TryFrom<Text> for ExactPose {
    type Error = crate::Error;

    fn try_from(text: Text) -> crate::Result<Self> {
        use super::numbers::{each, rational};
        Ok(Self {
            view: each(&text.view, |x| rational(x))?,
            quaternion: each(&text.quaternion, |x| rational(x))?,
            shift: each(&text.shift, |x| rational(x))?,
            scale: rational(&text.scale)?,
        })
    }
}
