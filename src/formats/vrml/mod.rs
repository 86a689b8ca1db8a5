//! VRML 1 and 2, and X3D, which has the same nodes and fields in XML: `point` of `Coordinate`, and
//! `coordIndex` of `IndexedFaceSet`.
//!
//! Transforms are not applied. That keeps the shape if all the points are moved, turned or scaled evenly
//! together. Any other scene is refused, and so is one with a node that may be a further shape.

mod node;

use super::file::{File, at_line, fault, whole_number};
use super::mesh::Mesh;
use super::xml;
use crate::algebra::number::expression::excerpt;
use crate::algebra::number::vector::dot;
use crate::{Error, Result};
use itertools::Itertools;
use node::Node;
use std::collections::HashMap;

const ADVICE: &str = "export it as one mesh, in OFF or STL";
/// The most instances of nodes that are followed.
const MAX_VISITS: usize = 1 << 20;

/// The nodes that only hold others.
const GROUPS: &str =
    "X3D Scene Group StaticGroup Separator TransformSeparator Shape Collision Anchor WWWAnchor";
/// The nodes that draw on points.
const ON_POINTS: &str = "IndexedFaceSet IndexedLineSet IndexedTriangleSet TriangleSet PointSet";
/// Those that move what they hold, or in VRML 1 what follows them.
const MOVING: &str = "Transform Translation Rotation Scale MatrixTransform";
/// The ends of the names of those that say how things look.
const LOOKS: &str = "head meta Appearance Material Binding Light Camera Viewpoint Info Background Fog Hints \
    Normal Color ColorRGBA Texture Texture2 TextureCoordinate TextureCoordinate2 TextureTransform FontStyle";

fn is_among(kind: &str, kinds: &str) -> bool {
    kinds.split(' ').any(|other| other == kind)
}

pub fn recognises(file: &File) -> bool {
    let start = file.text.trim_start();
    ["#VRML", "#X3D", "#Inventor"].iter().any(|mark| start.starts_with(mark))
        || (start.starts_with('<') && start.contains("<X3D"))
}

pub fn read(file: &File) -> Result<Mesh> {
    let document =
        file.text.trim_start().starts_with('<').then(|| xml::parse(&file.text)).transpose()?;
    let scene = match &document {
        Some(document) => Node::of_xml(document.root_element(), &xml::Lines::of(document)),
        None => Node::of_text(&file.text)?,
    };
    let mut walk = Walk::default();
    walk.visit(&scene, 0)?;
    match walk.frame {
        Some(_) => Ok(walk.mesh),
        None => Err(Error::input("the scene has no `Coordinate` node with points")),
    }
}

#[derive(Default)]
struct Walk<'a> {
    mesh: Mesh,
    named: HashMap<&'a str, &'a Node<'a>>,
    /// The transforms that are in force, and those under which the first points were.
    transforms: Vec<*const Node<'a>>,
    frame: Option<Vec<*const Node<'a>>>,
    /// Where each list of points is in the mesh, and the list that is in force.
    lists: HashMap<*const Node<'a>, (usize, usize)>,
    points: (usize, usize),
    visits: usize,
}

impl<'a> Walk<'a> {
    fn visit(&mut self, node: &'a Node<'a>, depth: usize) -> Result<()> {
        self.visits += 1;
        let &Node { line, kind, .. } = node;
        let refuse = |cause: &str| fault(line, format!("`{}` {cause}; {ADVICE}", excerpt(kind)));
        if self.visits > MAX_VISITS || depth > 200 {
            return refuse("is used too often");
        }
        if kind == "USE" {
            // What only says how things look has not been walked.
            let used = node.name.and_then(|name| self.named.get(name).copied());
            return used.map_or(Ok(()), |used| self.visit(used, depth + 1));
        }
        self.named.extend(node.name.map(|name| (name, node)));
        let (outer, is_points) =
            (self.transforms.len(), is_among(kind, "Coordinate Coordinate3 CoordinateDouble"));
        if is_among(kind, MOVING) {
            self.transforms.extend(moves(node)?.then_some(std::ptr::from_ref(node)));
        } else if is_points || is_among(kind, ON_POINTS) {
            if *self.frame.get_or_insert_with(|| self.transforms.clone()) != self.transforms {
                return fault(
                    line,
                    format!("the scene moves its parts, which is not applied; {ADVICE}"),
                );
            }
        } else if LOOKS.split(' ').any(|end| kind.ends_with(end)) || kind.starts_with("Metadata") {
            return Ok(());
        } else if !is_among(kind, GROUPS) {
            return refuse("is a part of the scene that is not read");
        }
        if is_points {
            self.add_points(node)?;
        }
        node.children.iter().try_for_each(|child| self.visit(child, depth + 1))?;
        if kind == "IndexedFaceSet" {
            self.add_faces(node)?;
        }
        if kind.ends_with("Separator") || kind == "Transform" && !node.children.is_empty() {
            self.transforms.truncate(outer);
        }
        Ok(())
    }

    fn add_points(&mut self, node: &'a Node<'a>) -> Result<()> {
        let (start, key) = (self.mesh.points.len(), std::ptr::from_ref(node));
        if !self.lists.contains_key(&key) {
            if let Some((name, _)) = node
                .fields
                .iter()
                .find(|field| !is_among(field.0, "point DEF class id containerField "))
            {
                return fault(node.line, format!("`{}` is no field of the points", excerpt(name)));
            }
            for point in node.field("point").chunks(3) {
                self.mesh
                    .add_words(point.iter().map(|word| word.1))
                    .map_err(at_line(point[0].0))?;
            }
        }
        self.points = *self.lists.entry(key).or_insert((start, self.mesh.points.len()));
        Ok(())
    }

    fn add_faces(&mut self, node: &Node) -> Result<()> {
        let (start, end) = self.points;
        for face in
            node.field("coordIndex").split(|word| word.1 == "-1").filter(|face| !face.is_empty())
        {
            let corners = face
                .iter()
                .map(|word| whole_number(word.1).map(|index| start.saturating_add(index)))
                .try_collect();
            corners
                .and_then(|corners| self.mesh.add_face(corners, end))
                .map_err(at_line(face[0].0))?;
        }
        Ok(())
    }
}

/// Whether a transform does anything. It is refused if it changes the shape.
fn moves(node: &Node) -> Result<bool> {
    let mut moves = false;
    for (name, words) in node.fields.iter().filter(|field| !field.1.is_empty()) {
        let values = words.iter().map(|word| word.1.parse().unwrap_or(f64::NAN)).collect_vec();
        moves |= match (*name, &values[..]) {
            ("translation", &[x, y, z]) => [x, y, z] != [0.0; 3],
            ("rotation", &[_, _, _, angle]) => angle != 0.0,
            ("scale" | "scaleFactor", &[x, y, z]) if x == y && y == z && x != 0.0 => x != 1.0,
            ("matrix", entries) if entries.len() == 16 && is_similarity(entries) => {
                entries.iter().enumerate().any(|(at, entry)| *entry != f64::from(at % 5 == 0))
            }
            (other, _)
                if is_among(
                    other,
                    "center scaleOrientation bboxCenter bboxSize DEF class id containerField",
                ) =>
            {
                false
            }
            _ => {
                return fault(
                    words[0].0,
                    format!("`{}` changes the shape, and is not applied; {ADVICE}", excerpt(name)),
                );
            }
        };
    }
    Ok(moves)
}

/// Whether a 4 × 4 matrix keeps shapes, to within six digits.
fn is_similarity(entries: &[f64]) -> bool {
    let rows = [0, 4, 8].map(|at| [entries[at], entries[at + 1], entries[at + 2]]);
    let square = dot(&rows[0], &rows[0]);
    let is_right = |(i, j): (usize, usize)| {
        (dot(&rows[i], &rows[j]) - square * f64::from(i == j)).abs() < 1e-5 * square
    };
    [entries[3], entries[7], entries[11]] == [0.0; 3]
        && entries[15] != 0.0
        && (0..3).cartesian_product(0..3).all(is_right)
}
