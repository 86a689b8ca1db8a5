//! What each version of the format adds, so that a checker of one version reads all files that say it.

use super::tree::{Bytes, Leaf, Node};
use super::{Goal, Record};

/// The most anchors in a patch of version 1.
const MOST_ANCHORS: usize = 64;

/// The first version that has this record, in a file whose statement has this goal.
pub fn least(record: &Record, goal: Option<Goal>) -> u32 {
    use Record::*;
    match record {
        Statement(statement)
            if statement.goal == Goal::Nieuwland && statement.silhouette.is_some() =>
        {
            3
        }
        Passage { cell: Some(_), .. } if goal == Some(Goal::Nieuwland) => 3,
        Statement(statement) if statement.scale_text.is_some() => 2,
        Atlas { domain: Some(_), .. } | Chords(_) | Touch(_) => 2,
        Patch { anchors, layers, pieces, trees, .. } => {
            let is_plain = anchors.len() <= MOST_ANCHORS && layers.is_empty() && pieces.is_empty();
            trees
                .iter()
                .map(|tree| of_tree(Bytes(tree)))
                .fold(if is_plain { 1 } else { 2 }, u32::max)
        }
        Statement(_) | Atlas { .. } | Split { .. } | Stall { .. } | Passage { .. } => 1,
        Raise { .. } | Recompute { .. } | End {} => 1,
    }
}

/// A malformed tree is left for the checker to refuse.
fn of_tree(mut bytes: Bytes) -> u32 {
    let (mut leaf, mut version) = (Leaf::default(), 1);
    while let Some(node) = bytes.node(&mut leaf) {
        if !leaf.squares.is_empty() {
            return 3;
        }
        if matches!(node, Node::Insert(_)) || leaf.kappa.is_some() {
            version = 2;
        }
    }
    version
}
