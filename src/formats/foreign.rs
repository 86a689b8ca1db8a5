//! Formats that are known by their marks, and refused by name.

use super::file::File;
use super::mesh::Mesh;
use crate::{Error, Result};
use regex_lite::Regex;
use std::sync::LazyLock;

/// The marks stand within this many bytes of the start.
const HEAD: usize = 1024;

const MESH: &str = "export the mesh as OFF, OBJ, STL or PLY";
const TABLE: &str = "save the vertices as CSV or plain text";
const QHULL: &str = "Qhull writes vertices with the option o or p";

/// A pattern for the start of the file, the name of its format, and what to do.
const FORMATS: [(&str, &str, &str); 32] = [
    (r"(?s)^PK\x03\x04.*(3D/|\.model)", "a 3MF archive", MESH),
    (
        r"^(PK\x03\x04|\xd0\xcf\x11\xe0)",
        "a workbook or an archive",
        "save the vertices as CSV, or unpack it",
    ),
    (
        r"^(\x1f\x8b|BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf)",
        "a compressed file",
        "unpack it first",
    ),
    (r#"^glTF|^\s*\{(?s:.*)"(asset|accessors|bufferViews)"\s*:\s*[\[{]\s*[{"]"#, "glTF", MESH),
    (r"^(Kaydara FBX|; FBX)", "FBX", MESH),
    (r"^BLENDER", "a Blender file", MESH),
    (r"^3D Geometry File Format", "a Rhino file", MESH),
    (r"^(#usda|PXR-USDC)", "USD", MESH),
    (r"^\s*ISO-10303-21", "STEP", MESH),
    (r"^.{72}S[ 0]{6}1\r?\n", "IGES", MESH),
    (r"^(\s*(999\s.*\s+)*0\s+SECTION\s|AutoCAD Binary DXF|AC10\d\d)", "DXF or DWG", MESH),
    (r"^# vtk DataFile|<VTKFile", "VTK", MESH),
    (r"^\$MeshFormat", "a Gmsh mesh", MESH),
    (r"^MeshVersionFormatted", "a Medit mesh", MESH),
    (r"(?m)^FIELDS x y z", "a PCD point cloud", MESH),
    (r"<COLLADA", "COLLADA", MESH),
    (r"<amf[ >]", "AMF", MESH),
    (r"^\s*(\{\s*)?(appearance\s*\{|LIST\s*[#{])", "a Geomview scene", QHULL),
    (r"^\s*(Convex hull of \d+ points|Options selected for Qhull)", "Qhull's summary", QHULL),
    (r"(?m)^\s*amb_space\b", "input for Normaliz", TABLE),
    (r"(?m)^\s*(CONV_SECTION|INEQUALITIES_SECTION)\b", "input for PORTA", TABLE),
    (r"^\s*\d+ +\d+ +M:\d", "output of PALP", TABLE),
    (r"^\x93NUMPY", "NumPy's binary format", TABLE),
    (r"^(MATLAB \d\.\d MAT-file|\x89HDF)", "a MAT or HDF5 file", TABLE),
    (
        r#"^\(\* Content-type: application/(vnd\.wolfram|mathematica)|^Notebook\[|^\s*\{\s*"cells"\s*:\s*\[\s*\{"#,
        "a notebook",
        TABLE,
    ),
    (r"^(%PDF-|\{\\rtf)", "a PDF or RTF document", TABLE),
    (r"^(\x89PNG|\xff\xd8\xff|GIF8[79]a)|<svg[ >]", "a picture", TABLE),
    (r"(?i)^\s*<(!doctype html|html)", "a web page", TABLE),
    (r"^\s*<\?xml", "XML of an unknown kind", MESH),
    (r"(?m)^\(set-logic ", "an SMT-LIB problem", "it is for `rupert solve`"),
    (r#"^.{0,40}rupert-certificate"#, "a certificate", "it is for `rupert check`"),
    (
        r"(?s)⎡.*[─╱]",
        "a matrix with fractions or roots on several lines",
        "print it on plain lines",
    ),
];

static PATTERNS: LazyLock<Vec<Regex>> = LazyLock::new(|| {
    FORMATS.iter().map(|format| Regex::new(format.0).expect("it is well formed")).collect()
});

fn find(file: &File) -> Option<usize> {
    let head: String = match file.not_text {
        Some(_) => file.bytes.iter().take(HEAD).copied().map(char::from).collect(),
        None => file.text.chars().take(HEAD).collect(),
    };
    PATTERNS.iter().position(|pattern| pattern.is_match(&head))
}

pub fn recognises(file: &File) -> bool {
    find(file).is_some()
}

pub fn read(file: &File) -> Result<Mesh> {
    let (_, name, advice) = FORMATS[find(file).expect("it was recognised")];
    Err(Error::input(format!("this is {name}, which is not read as a solid; {advice}")))
}
