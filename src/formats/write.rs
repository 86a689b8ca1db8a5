//! Writes a solid: exactly as text, or in decimals for other programs.

use super::text::{SIGNATURE, VERSION};
use crate::algebra::number::{Real, Vec3, parse};
use crate::solid::Solid;
use crate::solid::rounding::unit_normals;
use itertools::Itertools;
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileFormat {
    /// Exact vertices, one on a line
    Txt,
    Off,
    Obj,
    Stl,
    Ply,
    Json,
    Csv,
}

impl FileFormat {
    pub const ALL: [Self; 7] =
        [Self::Txt, Self::Off, Self::Obj, Self::Stl, Self::Ply, Self::Json, Self::Csv];

    pub fn extension(self) -> &'static str {
        ["txt", "off", "obj", "stl", "ply", "json", "csv"][self as usize]
    }

    /// The format that the extension names, in any case.
    pub fn of_path(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        Self::ALL.into_iter().find(|format| extension.eq_ignore_ascii_case(format.extension()))
    }
}

/// A coordinate to so many significant digits, without trailing zeros.
fn decimal(x: &Real, digits: usize) -> String {
    let text = x.decimal(digits);
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').into() } else { text }
}

/// Whether the format keeps the coordinates as they are.
pub fn is_exact(solid: &Solid, format: FileFormat, digits: usize) -> bool {
    let is_kept = |x: &Real| parse(&decimal(x, digits)).is_ok_and(|y| y == *x);
    format == FileFormat::Txt || solid.vertices().iter().flatten().all(is_kept)
}

/// The vertices as polynomials in the generator of their field, which is defined once.
fn exact(solid: &Solid, name: &str) -> Vec<String> {
    let mut lines = vec![format!("{SIGNATURE} {VERSION}"), format!("# {name}")];
    let mut theta = solid.field().map(ToString::to_string).unwrap_or_default();
    if theta.starts_with("root") {
        lines.push(format!("t = {}", std::mem::replace(&mut theta, "t".into())));
    }
    lines.extend(
        solid.vertices().iter().map(|v| v.iter().map(|x| x.in_terms_of(&theta)).join(", ")),
    );
    lines
}

/// The content of the file. Faces run counter-clockwise seen from outside.
pub fn text(solid: &Solid, format: FileFormat, digits: usize) -> String {
    // The name must stay on its line.
    let name =
        solid.name().replace(|c: char| c.is_control() || (c.is_whitespace() && c != ' '), " ");
    let points = |separator: &str| {
        let point = |v: &Vec3| v.iter().map(|x| decimal(x, digits)).join(separator);
        solid.vertices().iter().map(point).collect_vec()
    };
    let faces = solid.faces();
    let counted = || {
        faces.iter().map(|face| format!("{} {}", face.len(), face.iter().join(" "))).collect_vec()
    };
    let (vertex_count, face_count) = (solid.vertices().len(), faces.len());
    let parts = match format {
        FileFormat::Txt => vec![exact(solid, &name)],
        FileFormat::Csv => vec![vec!["x,y,z".into()], points(",")],
        FileFormat::Off => vec![
            vec![format!("OFF\n{vertex_count} {face_count} {}", solid.edges().len())],
            points(" "),
            counted(),
        ],
        FileFormat::Obj => vec![
            vec![format!("# {}", name.trim_end_matches('\\'))],
            points(" ").iter().map(|point| format!("v {point}")).collect(),
            faces
                .iter()
                .map(|face| format!("f {}", face.iter().map(|i| i + 1).join(" ")))
                .collect(),
        ],
        FileFormat::Ply => {
            let length = if faces.iter().all(|face| face.len() < 256) { "uchar" } else { "int" };
            let header = format!(
                "ply\nformat ascii 1.0\ncomment {name}\nelement vertex {vertex_count}\nproperty double x\nproperty double y\n\
                 property double z\nelement face {face_count}\nproperty list {length} int vertex_indices\nend_header"
            );
            vec![vec![header], points(" "), counted()]
        }
        FileFormat::Stl => vec![
            vec![format!("solid {name}")],
            facets(solid, &points(" ")),
            vec![format!("endsolid {name}")],
        ],
        FileFormat::Json => {
            let list =
                |rows: Vec<String>| rows.iter().map(|row| format!("    [{row}]")).join(",\n");
            let faces = list(faces.iter().map(|face| face.iter().join(", ")).collect());
            let (name, points) = (serde_json::Value::from(solid.name()), list(points(", ")));
            vec![vec![format!(
                "{{\n  \"name\": {name},\n  \"vertices\": [\n{points}\n  ],\n  \"faces\": [\n{faces}\n  ]\n}}"
            )]]
        }
    };
    parts.concat().join("\n") + "\n"
}

/// Each face as a fan of triangles.
fn facets(solid: &Solid, points: &[String]) -> Vec<String> {
    let mut facets = Vec::new();
    for (face, [x, y, z]) in solid.faces().iter().zip(unit_normals(solid)) {
        for pair in face[1..].windows(2) {
            let corners =
                [face[0], pair[0], pair[1]].map(|i| format!("    vertex {}\n", points[i])).concat();
            facets.push(format!(
                "facet normal {x:.9} {y:.9} {z:.9}\n  outer loop\n{corners}  endloop\nendfacet"
            ));
        }
    }
    facets
}
