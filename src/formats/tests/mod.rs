//! Every spelling of one solid gives that solid, and damage gives a message.

mod accounting;
mod kinds;

use super::write::{self, FileFormat};
use super::{from_bytes, load};
use crate::algebra::number::{self, Real};
use crate::solid::Solid;
use itertools::Itertools;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

const POINTS: [[f32; 3]; 4] =
    [[1.5, -2.5, -3.0], [0.0, 1.0, 0.25], [4.0, 0.0, 1.0], [-1.0, -1.0, 2.0]];
const FACES: [[u8; 3]; 4] = [[0, 1, 2], [0, 3, 1], [0, 2, 3], [1, 3, 2]];

/// Texts that all hold [`POINTS`].
const SPELLINGS: &[&str] = &[
    "1.5 -2.5 -3\n0 1 .25\n4 0 1\n-1 -1 2",
    "\u{feff}My solid\r\n\r\nx,y,z\r\n1.5,−2.5,-3\r\n,,\r\n0,1,1/4\r\n4,0,1\r\n-1,-1,2,\r\n",
    "1,5 -2,5 -3\r0 1 0,25\r4 0 1\r-1 -1 2\r",
    "sep=;\nX (mm);Y (mm);Z (mm)\n1,5;-2,5;-3\n0;1;2,5E-01\n4;0;1\n-1;-1;2",
    "name\tz\tx\ty\tnote\nA\t-3\t1,5\t-2,5\t\nB\t0.25\t0\t1\ttop, left\nC\t1\t4\t0\nD\t2\t-1\t-1",
    "\"1,5\",\"-2,5\",\"-3\"\n\"0\",\"1\",\"0,25\"\n4,0,1\n-1,-1,2",
    ",x,y,z\n0,1.5,-2.5,-3\n1,0,1,0.25\n2,4,0,1\n3,-1,-1,2",
    "1 1.5 -2.5 -3\n2 0 1 .25\n3 4 0 1\n4 -1 -1 2",
    "3\n4\n1.5 -2.5 -3 # first\n0 1 .25 // second\n% remark\n4 0 1\n-1 -1 2",
    "| x | y | z |\n|---|---|---|\n| 1.5 | -2.5 | -3 |\n| 0 | 1 | .25 |\n| 4 | 0 | 1 |\n| -1 | -1 | 2 |",
    "1 + 1/2   -5/2   -√9\n0 Sqrt[1] 2^-2\n4 0 1\n-1 -1 cbrt(8)",
    "A = (1.5, -2.5, -3)\nB(0, 1, 1/4)\nC: 4, 0, 1\nD -1 -1 2",
    "(1,5; -2,5; -3), (0; 1; 0,25)\n(4 0 1)\n{-1, -1, 2},",
    "Title (laevo)\n\nC0 = 0.25\nC1 = 1.5 = t / 2\n\nC0 = square-root of a root of the polynomial:\n    16*(x^2) + 15*x\n    - 1\nWHERE:  t = u + 1\n        u = 2\n\nV0 = (C1, -2.5, -t)\nV1 = (0.0, 1, C0)\nV2 = (4, 0, 1)\nV3 = (-1, -1, u)\n\nFaces:\n{ 0, 1, 2 }",
    "[[1.5, -2.5, -3], [0, 1, 0.25], [4, 0, 1], [-1, -1, 2]]",
    "{\"name\": \"a [#1\", \"vertices\": [[1.5, -2.5, -3], [\"0\", \"1\", \"1\\/4\"], [4, 0, 1e0], [-1, -1, 2]], \"faces\": [[0, 1, 2]]}",
    "{\"mesh\": {\"positions\": [1.5, -2.5, -3, 0, 1, 0.25, 4, 0, 1, -1, -1, 2]}}",
    "[{\"z\": -3, \"x\": 1.5, \"y\": -2.5}, {\"x\": 0, \"y\": 1, \"z\": 0.25}, {\"x\": 4, \"y\": 0, \"z\": 1}, {\"x\": -1, \"y\": -1, \"z\": 2}]",
    "import numpy as np\na = 3 / 2  # half\nverts = np.array([\n  (a, -2.5, -3),  # one\n  (0, 1, Fraction(1, 4)),\n  (2**2, 0, 1),\n  (-1, -1, np.sqrt(4)),\n], dtype=float)\nfaces = [[0, 1, 2], [0, 3, 1]]",
    "[[ 1.5  -2.5  -3.  ]\n [ 0.    1.    0.25]\n [ 4.    0.    1.  ]\n [-1.   -1.    2.  ]]",
    "V = [1.5 -2.5 -3; 0 1 .25; 4 0 1; -1 -1 2];",
    "(* a solid *)\nPolyhedron[{{3/2, -5/2, -3}, {0, 1, 1/2 (1 - 1/2)},\n {Root[-16 + #1^2 &, 2, 0], 0, 1}, {-1, -1, Sqrt[4]}}, {{1, 2, 3}, {2, 4, 3}}]",
    "polyhedron(points = [[1.5, -2.5, -3], [0, 1, .25], [4, 0, 1], [-1, -1, 2]], faces = [[0, 1, 2]]);",
    "OFF\n# remark\n4 1 0\n1.5 -2.5 -3\n0 1 .25\n\n4 0 1\n-1 -1 2\n3 0 1 2",
    "COFF4 1 0\n1.5 -2.5 -3 1 0 0 1\n0 1 .25 1 0 0 1\n4 0 1 1 0 0 1\n-1 -1 2 1 0 0 1\n3 0 1 2 0.5 0.5 0.5",
    "mtllib a.mtl\no A\nv 1.5 -2.5 -3 1\nv 0 1 \\\n.25\nvn 0 0 1\nvt 0 0\nv 4 0 1 1.0\nf -3/1/1 -2//1 -1\nv -1 -1 2 1 0 0\nf 1 4 2",
    "ply\nformat ascii 1.0\nelement vertex 4\nproperty float nx\nproperty float x\nproperty float y\nproperty float z\nelement face 1\nproperty list uchar int vertex_index\nend_header\nnan 1.5 -2.5 -3\n0 0 1 .25\n0 4 0 1\n0 -1 -1 2\n3 0 1 2",
    "SOLID a\nfacet normal 0 0 0\nouter loop\nvertex 1.5 -2.5 -3\nvertex 0 1 .25\nvertex 4 0 1\nendloop\nendfacet\nfacet normal 0 0 0\nouter loop\nvertex 15e-1 -2.5 -3\nvertex -1 -1 2\nvertex 0 1 .25\nendloop\nendfacet\nendsolid",
];

fn binary_stl() -> Vec<u8> {
    let mut bytes = format!("{:80}\x04\0\0\0", "solid, but binary").into_bytes();
    for face in FACES {
        bytes.extend([0; 12]);
        bytes.extend(face.iter().flat_map(|i| POINTS[usize::from(*i)]).flat_map(f32::to_le_bytes));
        bytes.extend([0; 2]);
    }
    bytes
}

fn binary_ply(order: &str, encode: fn(f32) -> [u8; 4]) -> Vec<u8> {
    let properties = "property float x\nproperty float y\nproperty float z\nproperty uchar red";
    let faces = "element face 4\nproperty list uchar uchar vertex_indices";
    let mut bytes = format!("ply\nformat binary_{order}_endian 1.0\nelement vertex 4\n{properties}\n{faces}\nend_header\n").into_bytes();
    bytes
        .extend(POINTS.iter().flat_map(|point| point.iter().flat_map(|x| encode(*x)).chain([255])));
    bytes.extend(FACES.iter().flat_map(|face| [3].iter().chain(face)));
    bytes
}

fn samples() -> Vec<Vec<u8>> {
    let mut samples = SPELLINGS.iter().map(|text| text.as_bytes().to_vec()).collect_vec();
    let wide =
        |text: &str, encode: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(encode).collect_vec();
    samples.extend([
        wide(SPELLINGS[1], u16::to_le_bytes),
        wide(SPELLINGS[1], u16::to_be_bytes),
        wide(SPELLINGS[0], u16::to_le_bytes),
        [b"K\xf6rper\n", SPELLINGS[0].as_bytes()].concat(),
        binary_stl(),
        binary_ply("little", f32::to_le_bytes),
        binary_ply("big", f32::to_be_bytes),
    ]);
    samples
}

fn read(text: &str) -> Solid {
    from_bytes("test", text.as_bytes()).unwrap()
}

fn notes(text: &str) -> String {
    read(text).notes().join("\n")
}

#[test]
fn every_spelling_gives_the_same_vertices() {
    let expected = POINTS.map(|point| point.map(|x| Real::from_f64(x.into())));
    let faults = samples().into_iter().filter_map(|bytes| match from_bytes("test", &bytes) {
        Ok(solid) if solid.vertices() == expected && solid.notes().is_empty() => None,
        other => Some(format!(
            "{}\n{:?}",
            String::from_utf8_lossy(&bytes),
            other.map(|s| (s.vertices().to_vec(), s.notes().to_vec()))
        )),
    });
    let faults = faults.collect_vec();
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
fn damage_is_named_with_its_line() {
    let many = (0..=super::mesh::MAX_POINTS).map(|i| format!("{i} 0 0\n")).join("");
    let deep = format!("{}1{}", "[".repeat(500), "]".repeat(500));
    for (text, cause) in [
        ("", "empty"),
        ("hello there", "line 1: no vertices"),
        ("0 0 0\n1 0 0\n0 1 0\n1 1 0", "flat"),
        ("0 0 0\n\n1 0\n", "line 3: `1 0` has 2 cells"),
        ("0 0 0\n1 0 0 1\n", "line 2: `1 0 0 1` has 4 cells"),
        ("t 0 0\n1 0 0", "line 1: `t`: unknown name"),
        ("sqr(2) sqr(2) sqr(2)\n1 0 0", "line 1: `sqr(2)`: unknown name"),
        ("0 0 0\nthe last line", "line 2"),
        ("x,y,z\n1,,3", "line 2"),
        ("x,y,z\n1,2,#N/A", "line 2"),
        ("1,(2.25),3", "accountant"),
        ("1;1.200,5;3", "thousands"),
        ("0 0 0\n\x1b", "line 2: a control character"),
        ("0 0 nan", "not a finite number"),
        ("1,234;0.5;0", "ambiguous"),
        ("1.234;0,5;0", "ambiguous"),
        ("5\n0 0 0", "announces 5"),
        ("a = 1\na = 2", "line 2: a is already defined on line 1"),
        ("a = b\nb = a\na 0 0", "unknown name"),
        ("C0 = root of the polynomial: x^2 - 2", "needs a decimal"),
        ("[[0, 0, 0],\n [1, 0]]", "line 2: `[1, 0]` has 2 cells"),
        ("\n[[0, 0, 0],\n [1, 0, 0]", "line 2: a bracket is never closed"),
        ("a = [[0,0,0],[1,0,0]]\nb = [[0,1,2],[0,2,3]]", "more than one list"),
        ("rupert-solid 2\n0 0 0", "version `2`"),
        ("OFF\n4 0 0\n0 0 0", "ends before vertex 2 of 4"),
        ("OFF\n2 0 0\n0 0 0\n3 0 1 2", "line 4: vertex 2 of 2 has 4 columns"),
        ("OFF\n1 0 0\n0 0 0\n1 1 1", "line 4: there is more"),
        ("OFF\n1 1 0\n0 0 0\n3 0 1 2", "line 4: a face names a vertex"),
        ("4OFF\n1 0 0\n0 0 0 0", "three dimensions"),
        ("v 0 0 0\nv 1 0 0\nf 1 2 -3", "line 3: there is no vertex -3"),
        ("solid\nfacet\nouter loop\nvertex 0 0 0", "ends before `endsolid`"),
        ("ply\nelement vertex 99999999999\nproperty float x\nend_header", "ends too soon"),
        ("1e101 0 0", "limit"),
        ("0 0 0\n1e-101 0 0", "limit"),
        (&many, "limit of 20000"),
        (&deep, "line 1"),
    ] {
        let message = from_bytes("test", text.as_bytes()).unwrap_err().to_string();
        assert!(message.contains(cause), "{text:.80}: {message}");
    }
    let cut = from_bytes("a.STL", &binary_stl()[..200]).unwrap_err();
    assert!(cut.to_string().contains("states 4 triangles and holds 2"), "{cut}");
}

#[test]
fn what_is_guessed_or_skipped_is_noted() {
    let rest = "0 0 0\n1 0 0\n0 3 0\n0 1 7";
    assert!(notes(&format!("a b c\n{rest}")).contains("line 1 was skipped"));
    assert!(notes(&format!("x y z\n[mm] [mm] [-]\n{rest}")).contains("line 2 was skipped"));
    assert!(notes(&format!("{rest}\n1,618;1;1")).contains("decimal mark"));
    assert!(notes(&format!("a = 0.5 = 3/2\n{rest}")).contains("one of them is wrong"));
    assert!(notes(&format!("{rest}\n0 0 0")).contains("1 repeated"));
}

#[test]
fn a_dent_is_warned_of_and_a_bump_is_not() {
    let mesh = |height| {
        format!(
            "v 0 0 0\nv 3 0 0\nv 0 5 0\nv 1 1 7\nv 1 1 {height}\nf 1 2 4\nf 2 3 4\nf 3 1 4\nf 2 1 5\nf 3 2 5\nf 1 3 5"
        )
    };
    assert!(notes(&mesh("1e-9")).contains("not convex"));
    assert!(!notes(&mesh("-1e-9")).contains("not convex"));
    assert!(!notes(&mesh("0")).contains("not convex"));
    // With six decimals, the last of them may be all that there is to a dent.
    let rounded = |height| notes(&mesh(height).replace("1 1 7", "1 1 7.000001"));
    assert!(!rounded("0.000002").contains("not convex"));
    assert!(rounded("0.000020").contains("not convex"));
}

#[test]
fn rounding_is_noted_and_exact_input_is_not() {
    for (name, digits) in [
        ("dodecahedron", 4),
        ("dodecahedron", 17),
        ("snub-cube", 6),
        ("antiprism-7", 7),
        ("sphenocorona", 30),
    ] {
        let solid = load(name).unwrap();
        let note = notes(&write::text(&solid, FileFormat::Csv, digits));
        assert!(
            note.contains(&format!("catalogue's {name}")) && note.contains("rounded solid"),
            "{name}: {note}"
        );
        assert_eq!(notes(&write::text(&solid, FileFormat::Txt, digits)), "");
    }
    let prism = |root| [0, 7].map(|z| format!("2 0 {z}\n-1 {root} {z}\n-1 -{root} {z}\n")).concat();
    assert!(notes(&prism("1.732")).contains("12 symmetries to within"));
    for exact in ["1.7", "1.702", "sqrt(3)"] {
        assert_eq!(notes(&prism(exact)), "", "{exact}");
    }
}

#[test]
fn the_words_of_a_name_are_joined() {
    for (words, names) in [
        ("truncated cube", "truncated cube"),
        ("cube snub cube prism 7 j5", "cube|snub cube|prism 7|j5"),
        ("elongated square pyramid cube", "elongated square pyramid|cube"),
        ("chamfered cube octahedron", "chamfered cube|octahedron"),
        ("cbue cube a.off -", "cbue|cube|a.off|-"),
    ] {
        let words = words.split(' ').map(String::from).collect_vec();
        assert_eq!(super::whole_names(&words).join("|"), names);
    }
}

#[test]
fn what_is_written_is_read_back() {
    let mut solids = vec![
        Solid::new("a\nv 9 9 9 \"\\", load("cuboctahedron").unwrap().vertices().to_vec()).unwrap(),
    ];
    for format in &FileFormat::ALL {
        assert!(write::is_exact(&solids[0], *format, 17));
        let copy = read(&write::text(&solids[0], *format, 17));
        assert_eq!(
            copy.vertices().iter().sorted().collect_vec(),
            solids[0].vertices().iter().sorted().collect_vec(),
            "{format:?}"
        );
        assert!(copy.notes().is_empty(), "{format:?}");
    }
    solids.extend(["icosahedron", "snub-dodecahedron", "j88"].map(|name| load(name).unwrap()));
    for solid in &solids {
        assert_eq!(read(&write::text(solid, FileFormat::Txt, 17)).vertices(), solid.vertices());
    }
    assert!(!write::is_exact(&solids[1], FileFormat::Off, 17));
}

const EXPRESSIONS: &[&str] = &[
    "sqrt(5 + 2*sqrt(5))/2 - cbrt(2 + 1e-3)",
    "root(x^3 - x - 1, 1.3)^-2 + (1/3)^(2/3)",
    "cos(2*pi/7) * tan(36°) + √3",
    "Root[-2 + #1^2 &, 1] (1 + phi)²",
    "root((x - 1)^2 * (x^2 - sqrt(2)), 1, 2)",
];

/// Feeds mutated samples to the parsers until `go_on` says no. It is given each input beforehand.
fn fuzz(seed: u64, mut go_on: impl FnMut(&[u8]) -> bool) -> usize {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let kinds = kinds::PRINTED.iter().chain(kinds::STATED).map(|kind| kinds::filled(kind.0).into());
    let files = samples().into_iter().chain(kinds).collect_vec();
    let expressions = EXPRESSIONS.iter().map(|text| text.as_bytes().to_vec()).collect_vec();
    let pieces = "( ) [ ] { } , ; : = \" ' # \n \t - ^ / * . 0 9 99 1e99 1e-99 e √ é x ^9 ^(1/3) sqrt( root( 18446744073709551615 \\ -> (* ± φ ... <".split(' ').collect_vec();
    let mut accepted = 0;
    loop {
        let is_file = rng.random_range(0..4) > 0;
        let pool = if is_file { &files } else { &expressions };
        let mut bytes = pool.choose(&mut rng).unwrap().clone();
        for _ in 0..rng.random_range(1..4) {
            let start = rng.random_range(0..=bytes.len());
            let end = (start + rng.random_range(0..3usize).pow(3)).min(bytes.len());
            let other = pool.choose(&mut rng).unwrap();
            let from = rng.random_range(0..other.len());
            let insert = match rng.random_range(0..8) {
                0 => vec![],
                1 => vec![rng.random()],
                2 => other[from..other.len().min(from + rng.random_range(1..40))].to_vec(),
                3 => bytes[start..end].repeat(rng.random_range(2..200)),
                _ => pieces.choose(&mut rng).unwrap().as_bytes().to_vec(),
            };
            bytes.splice(start..end, insert);
        }
        if !go_on(&bytes) {
            return accepted;
        }
        let outcome = std::panic::catch_unwind(|| match is_file {
            true => from_bytes("fuzz", &bytes).is_ok(),
            false => number::parse(&String::from_utf8_lossy(&bytes))
                .is_ok_and(|x| !x.decimal(5).is_empty()),
        });
        accepted += usize::from(
            outcome.unwrap_or_else(|_| panic!("on {:?}", String::from_utf8_lossy(&bytes))),
        );
    }
}

#[test]
fn mutated_input_never_panics() {
    let (mut rounds, mut done) = (crate::fuzzing::rounds(3000), 0);
    let accepted = fuzz(1, |_| rounds.next().map(|round| done = round).is_some());
    assert!(accepted > done / 20 && accepted < done, "{accepted}");
}
