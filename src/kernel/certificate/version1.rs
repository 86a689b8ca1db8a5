//! What a file of version 1 may hold, so that a checker of that version reads all such files.

use super::Record;
use super::tree::{Bytes, Leaf, Node};

const MOST_ANCHORS: usize = 64;

pub fn has(record: &Record) -> bool {
    use Record::*;
    match record {
        Statement(statement) => statement.scale_text.is_none(),
        Atlas { domain, .. } => domain.is_none(),
        Patch { anchors, layers, pieces, trees, .. } => {
            let is_plain = anchors.len() <= MOST_ANCHORS && layers.is_empty() && pieces.is_empty();
            is_plain && trees.iter().all(|tree| has_tree(Bytes(tree)))
        }
        Split { .. } | Stall { .. } | Passage { .. } | Raise { .. } | Recompute { .. } => true,
        _ => *record == End {},
    }
}

/// A malformed tree is left for the checker to refuse.
fn has_tree(mut bytes: Bytes) -> bool {
    let mut leaf = Leaf::default();
    while let Some(node) = bytes.node(&mut leaf) {
        if matches!(node, Node::Insert(_)) || leaf.kappa.is_some() {
            return false;
        }
    }
    true
}
