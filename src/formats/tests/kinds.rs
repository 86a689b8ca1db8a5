//! What other programs print, triples that are no vertices, and solids that are stated in words.

use super::{POINTS, binary_stl, from_bytes, load, notes, read};
use crate::algebra::number::Real;
use itertools::Itertools;

/// Texts in which `@` stands for a list of lists of [`POINTS`], and `%` for its rows; and words of
/// the note that each must have, if any.
pub const PRINTED: &[(&str, &str)] = &[
    // Triples that are no vertices.
    ("4 4 6\n%", "line 1 was skipped as counts"),
    ("4 6 4\n%", "line 1 was skipped as counts"),
    ("4 3\n%", ""),
    ("%\n4\n0.0 1.0 2.0\n0.0 3.0 1.0\n0.0 2.0 3.0\n1e0 3e0 2e0", "from line 6 on"),
    (
        "x\ty\tz\tname\n1.5\t-2.5\t-3\ta; b\n0\t1\t.25\t±\n4\t0\t1\tplus sign\n-1\t-1\t2\td\n9\t9\t9\tTotal",
        "line 6",
    ),
    (
        "V = np.array(@)\nax = fig.add_subplot(projection=\"3d\")\nax.scatter(V[:,0], V[:,1], V[:,2])",
        "",
    ),
    ("4 4 0\n%\n3 0 1 2\n3 0 3 1\n3 0 2 3\n3 1 3 2", "from line 6 on"),
    ("V=4 E=6 F=4\n%", ""),
    ("Vertices: 4\nFaces: 4\nV = 4, E = 6\n%", ""),
    (
        "0,1,2\n1.5,-2.5,-3.0\n0.0,1.0,0.25\n4.0,0.0,1.0\n-1.0,-1.0,2.0",
        "line 1 was skipped as a header",
    ),
    ("%\n1 2 3\n1 4 2\n1 3 4\n2 4 3", "from line 5 on"),
    ("%\n# some faces\n0 1 2", "from line 6 on"),
    ("%\nTriangles (1):\n0 1 2\nNormals\n0.5 0 -1", ""),
    (
        "id;x;y;z\na;1.5;-2.5;-3\nb;0;1;.25\nc;4;0;1\nd;-1;-1;2\nSumme;4.5;-2.5;.25",
        "line 6 was skipped",
    ),
    ("%\nmean 9 9 9", "line 5 was skipped"),
    ("shift = (7, 8, 9)\ntetra = @", "line 1 was skipped"),
    (
        "A = (1.5, -2.5, -3)\nB = (0, 1, .25)\nC = (4, 0, 1)\nD = (-1, -1, 2)\nface_color = (9, 9, 9)",
        "line 5",
    ),
    ("F = [[0,1,2],[0,3,1],[0,2,3],[1,3,2]]\nP = @\nname = \"a b c\"\nprint(P)", ""),
    ("[@, [[0,1,2],[0,3,1]]]", "skipped as faces"),
    (
        "translate([9, 0, 0]) rotate([90, 0, 0]) scale([2, 2, 2]) {\n polyhedron(@, [[0, 1, 2]]);\n}",
        "line 1: `rotate`",
    ),
    (
        "p = @;\nmodule m() { polyhedron(points = p, faces = f); }\ncolor(\"red\") m();",
        "line 3: `color`",
    ),
    // Tables.
    ("from Wikipedia\n4\nthe solid\n%", ""),
    (",0,1,2\n7,1.5,-2.5,-3\n3,0,1,.25\n9,4,0,1\n0,-1,-1,2", "an index"),
    (
        "     0    1    2\n0  1.5 -2.5 -3.0\n1  0.0  1.0  .25\n2  4.0  0.0  1.0\n3 -1.0 -1.0  2.0\n\n[4 rows x 3 columns]",
        "",
    ),
    ("\"\",\"V1\",\"V2\",\"V3\"\n\"5\",1.5,-2.5,-3\n\"6\",0,1,.25\n\"8\",4,0,1\n\"9\",-1,-1,2", ""),
    ("name,x,y,z\na; b; c,1.5,-2.5,-3\nb|c,0,1,.25\nc,4,0,1\nd,-1,-1,2", ""),
    ("z -3 .25 1 2\nx 1.5 0 4 -1\ny -2.5 1 0 -1", ""),
    // JSON and Python.
    (
        "{\"data\": [{\"y\": [-2.5, 1, 0, -1], \"x\": [1.5, 0, 4, -1], \"z\": [-3, 0.25, 1, 2], \"i\": [0]}], \"eye\": {\"x\": 9, \"y\": 9, \"z\": 9}}",
        "",
    ),
    (
        "{\"0\":{\"0\":1.5,\"1\":0,\"2\":4,\"3\":-1},\"1\":{\"0\":-2.5,\"1\":1,\"2\":0,\"3\":-1},\"2\":{\"0\":-3,\"1\":0.25,\"2\":1,\"3\":2}}",
        "",
    ),
    ("{\"columns\":[\"x\",\"y\",\"z\"],\"index\":[0,1,2,3],\"data\":@}", ""),
    ("x = [1.5, 0, 4, -1]\ny = [-2.5, 1, 0, -1]\nz = [-3, .25, 1, 2]", ""),
    (
        "V = 2*np.array([[3, 0, 8, -2], [-5, 2, 0, -2], [-6, .5, 2, 4]]).T / 4\nhull = ConvexHull(V)",
        "",
    ),
    (
        "V = np.array([3, -5, -6, 0, 2, .5, 8, 0, 2, -2, -2, 4]).reshape(-1, 3)\nV /= 4\nV = V * 2",
        "",
    ),
    (
        ">>> M\nMatrix([\n[S(3)/2, -5/2, CRootOf(y**2 - 9, 0)],\n[0, 1, 1/4],\n[4, 0, 1],\n[-1, -1, CRootOf(y**2 - 4, 1)]])",
        "",
    ),
    // Sage, Maple and Mathematica.
    (
        "sage: P.vertices()\n(A vertex at (1.5?, -5/2, -3),\n A vertex at (0, 1, 1/20*sqrt5^2),\n A vertex at (4, 0, 1),\n A vertex at (-1, -1, 2))",
        "",
    ),
    (
        "a := RootOf(_Z^4-8*_Z^2-9, index = 3):\nV := [<3/2, -5/2, a>, <0, 1, 1/4>, <RootOf(_Z^2-5*_Z+4, index = 2), 0, 1>, <-1, -1, RootOf(_Z^2-4, 1 .. 3)>]:",
        "",
    ),
    ("Matrix(4, 3, @)", ""),
    (
        "Matrix(4,3,{(1, 1) = 3/2, (1, 2) = -5/2, (1, 3) = -3, (2, 2) = 1, (2, 3) = 1/4, (3, 1) = 4, (3, 3) = 1, (4, 1) = -1, (4, 2) = -1, (4, 3) = 2},datatype = anything,shape = [])",
        "",
    ),
    (
        "In[1]:= PolyhedronData[\"Solid\", \"Vertices\"]\n\nOut[1]//InputForm= {{3, -5, -6}, {0, 2, 0.\\\n5}, {8, 0, 2}, {-2, -2, 4}}/2",
        "",
    ),
    ("Graphics3D[GraphicsComplex[@, Polygon[{{1, 2, 3}, {1, 4, 2}}]]]", ""),
    // MATLAB, Julia and R.
    (
        ">> V\nV =\n   1.0e-02 *\n\n 150 -250 -300\n 0 100 25\n 400 0 100\n -100 -100 200\n\nF =\n\n 1 2 3\n 1 4 2",
        "as faces",
    ),
    (
        "ans =\n\n  Columns 1 through 2\n\n 1.5 -2.5\n 0 1\n 4 0\n -1 -1\n\n  Column 3\n\n -3\n .25\n 1\n 2",
        "",
    ),
    ("V = [1.5 0 4 -1; ...\n -2.5 1 0 -1; ...\n -3 .25 1 2]';", ""),
    (
        "julia> V\n4-element Vector{Vector{Rational{Int64}}}:\n [3//2, -5//2, -3]\n [0, 1, 1//4]\n [4, 0, 1]\n [-1, -1, 2]",
        "",
    ),
    ("Rational{Int64}[3//2 -5//2 -3; 0 1 1//4; 4 0 1; -1 -1 2]", ""),
    (
        "> V\n     [,1] [,2] [,3]\n[1,]  1.5    0    4\n[2,] -2.5    1    0\n[3,] -3.0  .25    1\n     [,4]\n[1,]   -1\n[2,]   -1\n[3,]    2",
        "",
    ),
    ("structure(c(1.5, 0, 4, -1, -2.5, 1, 0, -1, -3, 0.25, 1, 2), dim = c(4L, 3L))", ""),
    ("vertices <- matrix(c(1.5, 0, 4, -1, -2.5, 1, 0, -1, -3, 0.25, 1, 2), ncol = 3)", ""),
    ("V <- matrix(c(1.5, -2.5, -3, 0, 1, .25, 4, 0, 1, -1, -1, 2), ncol = 3, byrow = TRUE)", ""),
    // Qhull, cdd, lrs and polymake.
    ("3 rbox 4 D3\n4\n%", ""),
    ("3\n4 1 6\n%\n3 0 1 2", ""),
    (
        "*lrs\nV-representation\nbegin\n***** 4 rational\n1 3/2 -5/2 -3\n1 0 1 1/4 1 4\n0 1\n1 -1 -1 2\nend\n*Totals",
        "",
    ),
    ("rbox h\nbegin\n4 4 real\n1 1.5 -2.5 -3\n1 0 1 .25\n1 4 0 1\n1 -1 -1 2\nend", ""),
    ("_application polytope\n\nPOINTS\n2 3 -5 -6\n1 0 1 1/4\n1 2+1r4 0 1\n1 -1 -1 2\n\nDIM\n3", ""),
    (
        "{\"_type\": \"polytope::Polytope<Rational>\", \"N_VERTICES\": 4, \"LINEALITY_SPACE\": [{\"cols\": 4}], \"VERTICES\": [[\"1\", \"3/2\", \"-5/2\", \"-3\"], {\"0\": \"1\", \"2\": \"1\", \"3\": \"1/4\"}, [\"1\", [\"2\", \"1\", \"4\"], \"0\", \"1\"], [1, -1, -1, 2]]}",
        "",
    ),
    (
        "<?xml version=\"1.0\"?>\n<object type=\"polytope::Polytope\"><property name=\"VERTICES\"><m><v>1 3/2 -5/2 -3</v>\n<v>1 0 1 1/4</v><v>1 4 0 1</v><v>1 -1 -1 2</v></m></property></object>",
        "",
    ),
    ("$p = new Polytope(POINTS=>[[1,3/2,-5/2,-3],[1,0,1,1/4],[1,4,0,1],[1,-1,-1,2]]);", ""),
    // Meshes.
    (
        "#VRML V2.0 utf8\nTransform { scale 2 2 2 translation 1 0 0 children [ Shape { geometry IndexedFaceSet {\ncolor Color { color [1 0 0] } texCoord TextureCoordinate { point [0 0, 1 1] }\ncoord DEF P Coordinate { point [ # all\n% ] } coordIndex [0,1,2,-1,0,3,1] } } ] }",
        "",
    ),
    (
        "#VRML V1.0 ascii\nSeparator { Info { string \"point 1 2 3\" } Coordinate3 { point [ % ] } IndexedFaceSet { coordIndex [0, 1, 2, -1] } }",
        "",
    ),
    (
        "<?xml version=\"1.0\"?><X3D><Shape><IndexedFaceSet coordIndex=\"0 1 2 -1\"><Coordinate point=\"%\"/></IndexedFaceSet></Shape></X3D>",
        "",
    ),
    ("group T\nunits mm\nv 1.5 -2.5 -3\nv 0 1 .25\nv 4 0 1\nv -1 -1 2", "line 2 was skipped"),
    (
        "made by hand\nsolid\nvertex soup\nfacet normal 0 0 0\nouter loop\nvertex 1.5 -2.5 -3\nvertex 0 1 .25\nvertex 4 0 1\nendloop\nendfacet\nendsolid\nsolid b\nremark\nfacet\nouter loop\nvertex 1.5 -2.5 -3\nvertex -1 -1 2\nvertex 0 1 .25\nendloop\nendfacet\nendsolid\nthe last line",
        "",
    ),
];

pub fn filled(text: &str) -> String {
    let rows = POINTS.map(|point| point.iter().join(" ")).join("\n");
    text.replace('@', &format!("{POINTS:?}")).replace('%', &rows)
}

#[test]
fn what_programs_print_gives_the_same_vertices() {
    let expected = POINTS.map(|point| point.map(|x| Real::from_f64(x.into())));
    let faults = PRINTED.iter().filter_map(|(text, note)| {
        let outcome = from_bytes("test", filled(text).as_bytes());
        let outcome = outcome.map(|solid| (solid.vertices().to_vec(), solid.notes().join("\n")));
        let is_right = outcome.as_ref().is_ok_and(|(vertices, notes)| {
            *vertices == expected && notes.contains(note) && notes.is_empty() == note.is_empty()
        });
        (!is_right).then(|| format!("{text}\n{outcome:?}"))
    });
    let faults = faults.collect_vec();
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
fn a_triple_that_may_be_a_vertex_is_kept_with_a_note() {
    for (text, line) in [
        ("0,1,2\n5,0,0\n0,5,0\n0,0,-5\n-4,-4,-4", 1),
        ("4 9 0\n%", 1),
        ("%\n\n1 3 2", 6),
        ("%\n4.5 -2.5 0.25", 5),
        ("V = @\napex = (9, 9, 9)", 2),
    ] {
        let solid = read(&filled(text));
        assert_eq!(solid.vertices().len(), 5, "{text}");
        assert!(
            solid.notes()[0].starts_with(&format!("line {line} was read as a vertex")),
            "{text}"
        );
    }
    assert!(notes("4\n0 1 2\n0 3 1\n0 2 3\n1 3 2").contains("list of faces"));
    let faces = "6\n0 1 3\n1 2 3\n2 0 3\n1 0 4\n2 1 4\n0 2 4";
    assert!(from_bytes("test", faces.as_bytes()).unwrap_err().to_string().contains("are faces"));
    // Whole numbers that only look like a header, or like faces.
    let signed =
        (0..3).permutations(3).flat_map(|p| [1, -1].map(|s| p.iter().map(|x| s * x).join(",")));
    let solid = read(&signed.sorted_by_key(|row| row != "0,1,2" && !row.contains('-')).join("\n"));
    assert_eq!((solid.vertices().len(), solid.notes().len()), (12, 0));
    assert_eq!(
        read("base = [(1,1,0), (1,-1,0), (-1,1,0), (-1,-1,0)]\nq = (0,0,3)").vertices().len(),
        5
    );
}

/// Texts, each with the catalogue's solid that it states.
pub const STATED: &[(&str, &str)] = &[
    ("(±1, ±1, ±1)", "cube"),
    ("+-1 +/-1 ±1", "cube"),
    ("(1, 1, 1) with all sign changes", "cube"),
    ("±(1, 0, 0), ±(0, 1, 0), ±(0, 0, 1)", "octahedron"),
    ("(±2, ±2, ±2)/2 with an even number of minus signs", "tetrahedron"),
    (
        "all permutations of (±1, ±1, ±3) with an even number of minus signs.",
        "truncated-tetrahedron",
    ),
    ("2 points (0, 0, ±h), and 4 more: (±1, 0, 0) and (0, ±1, 0), where h = 1.", "octahedron"),
    ("All permutations of (0, ±1, ±2)", "truncated-octahedron"),
    ("(±1, ±1, ±(1 + √2)) and all permutations", "rhombicuboctahedron"),
    ("$(0, \\pm\\varphi, \\pm 1)$ and its cyclic permutations", "icosahedron"),
    (
        "(±1, ±1, ±1) and the even permutations of (0, ±1/t, ±t), where t = (1 + √5)/2 is the golden ratio.",
        "dodecahedron",
    ),
    ("even permutations of (0, 0, ±φ)\neven permutations of 1/2(±1, ±φ, ±φ²)", "icosidodecahedron"),
    (
        "The vertices are all even permutations of:\n(±1, ±1, ±φ³),\n(±φ², ±φ, ±2φ),\n(±(2+φ), 0, ±φ²)",
        "rhombicosidodecahedron",
    ),
    (
        "(±1, ±1, ±φ³)\n(±φ², ±φ, ±2φ)\n(±(2+φ), 0, ±φ²)\nand even permutations of these",
        "rhombicosidodecahedron",
    ),
    (
        "t = root(x^3 - x^2 - x - 1)\nall the even permutations of (±1, ±1/t, ±t) with an even number of plus signs, along with all the odd permutations with an odd number of plus signs",
        "snub-cube",
    ),
    ("under signs\norbit (1, 1, 1)", "cube"),
    (
        "[box]\n  a = 1\n  under signs\n  orbit a, a, a\n[its-dual]\n  from box\n  dual",
        "octahedron",
    ),
    ("from cuboctahedron\ndual", "rhombic-dodecahedron"),
    (
        "begin\n8 4 integer\n1 1 1 1\n1 1 1 -1\n1 1 -1 1\n1 1 -1 -1\n1 -1 1 1\n1 -1 1 -1\n1 -1 -1 1\n1 -1 -1 -1\nend",
        "octahedron",
    ),
    (
        "(An inequality (-1, -1, 1) x + 1 >= 0, An inequality (-1, 1, -1) x + 1 >= 0,\n An inequality (1, -1, -1) x + 1 >= 0, An inequality (1, 1, 1) x + 1 >= 0)",
        "tetrahedron",
    ),
    ("4\n6\n1 0 0 -1\n-1 0 0 -1\n0 1 0 -1\n0 -1 0 -1\n0 0 1 -1\n0 0 -1 -1", "cube"),
];

#[test]
fn stated_solids_have_the_vertices_of_the_catalogue() {
    let vertices = |solid: crate::solid::Solid| {
        solid.vertices().iter().map(|v| v.each_ref().map(|x| x.decimal(30))).sorted().collect_vec()
    };
    let faults = STATED.iter().filter_map(|(text, name)| {
        let outcome = from_bytes("test", text.as_bytes()).map(vertices);
        (outcome.as_ref().ok() != Some(&vertices(load(name).unwrap())))
            .then(|| format!("{text}\n{:?}", outcome.map(|v| v.len())))
    });
    let faults = faults.collect_vec();
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
    assert!(
        notes("permutations of (0, ±1, ±2)\n(0, 0, 7)")
            .contains("line 2: `(0, 0, 7)` was read without")
    );
    assert!(notes("(±1, ±1, ±2) # and permutations").contains("in a comment"));
    assert_eq!(read(&filled("Some permutations of (9, ±8, 7)\n%")).vertices().len(), 4);
}

#[test]
fn the_half_spaces_of_a_solid_give_its_vertices() {
    for name in ["tetrahedron", "icosahedron", "disdyakis-dodecahedron", "j5", "antiprism-6"] {
        let solid = load(name).unwrap();
        let planes = solid.normals().iter().zip(solid.faces()).flat_map(|(normal, face)| {
            let offset = crate::algebra::number::vector::dot(normal, &solid.vertices()[face[0]]);
            let [a, b, c] = normal.each_ref().map(|x| -x);
            // Each plane also twice, and once farther out.
            [&offset, &offset, &(&offset + Real::one())]
                .map(|d| [d.clone(), a.clone(), b.clone(), c.clone()])
        });
        let corners = super::super::homogeneous::intersection(planes.collect()).unwrap().points;
        assert_eq!(
            corners,
            solid.vertices().iter().cloned().sorted().rev().collect_vec(),
            "{name}"
        );
    }
}

#[test]
fn what_would_be_misread_is_refused() {
    let faults = [
        ("V = @\nV[0] *= 2", "line 2"),
        ("V = @\nV.pop(0)", "line 2"),
        ("V = np.array(@)[:3]", "scripts are not run"),
        ("V = @\nW = np.vstack([V, -V])", "more than one list"),
        ("V = @\nV = normalize(V)", "line 2"),
        ("V = @ * [1, 2, 1]", "line 1"),
        ("h = 1\nh = h*2\nV = @", "line 2"),
        ("phi = golden(2)\nphi 0 0\n%", "line 1: `golden(2)`"),
        ("%\nV4 = 1 2", "line 5"),
        ("Join[@, @]", "not understood"),
        ("Polyhedron(vertices=@, rays=[[1, 0, 0]])", "not understood"),
        ("scale([1, 2, 1])\npolyhedron(@);", "line 1: `scale([1, 2, 1])` changes"),
        ("polyhedron(@);\ncube(9);", "line 2: `cube(9)` is a part"),
        ("[[1, 2, 3],\n ...,\n [4, 5, 6]]", "line 2: `...` shows that the output is abridged"),
        ("%\n ⋮\n%", "abridged"),
        ("(A vertex at (0, 0, 0), A ray in the direction (1, 0, 0))", "unbounded"),
        ("[[RootOf(_Z^3-2, index = 2), 0, 0]]", "not real"),
        ("(±1, ∓1, 0)", "depend on each other"),
        ("(±1, ±2, ±3) except those with a negative product", "`except` is not understood"),
        ("V-representation\nbegin\n1 4 real\n0 1 0 0\nend", "unbounded"),
        ("begin\n3 4 real\n0 1 0 0\n0 0 1 0\n0 0 0 1\nend", "unbounded"),
        ("begin\n2 4 real\n-1 1 0 0\n0 -1 0 0\nend", "empty"),
        ("begin\n1 5 real\n1 0 0 0 0\nend", "line 2: the polyhedron is not in three dimensions"),
        ("linearity 1 1\nbegin\n1 4 real\n1 0 0 0\nend", "line 1"),
        ("4 rbox D4\n1\n1 2 3 4", "4 dimensions"),
        (
            "#VRML V2.0 utf8\nTransform { scale 1 2 1 children Coordinate { point [%] } }",
            "line 2: `scale`",
        ),
        (
            "#VRML V2.0 utf8\nDEF A Shape { Coordinate { point [%] } }\nTransform { translation 0 0 1 children USE A }",
            "moves its parts",
        ),
        ("v 0 0 0\nv 0 0 1\nv1 0 0", "line 3"),
        ("under turns-5 cyclic\norbit 1, 2, 3", "line 1"),
        ("under turns-0\norbit 1, 2, 3", "no group"),
        ("from rhombic-dodecahedron\npyramid 1, 1, 0", "line 2"),
        ("orbit 0, 0, 0\ndiminish 0, 0, 1\ngyrate 0, 0, 1", "line 3"),
        ("ISO-10303-21;\nHEADER;", "STEP"),
        ("{\"asset\": {\"version\": \"2.0\"}}", "glTF"),
        ("# vtk DataFile Version 3.0\n%", "VTK"),
        ("PK\x03\x04\0\0_rels 3D/3dmodel.model", "3MF"),
        ("  0\nSECTION\n  2\nHEADER", "DXF"),
    ];
    let faults = faults.into_iter().filter_map(|(text, cause)| {
        let outcome =
            from_bytes("test", filled(text).as_bytes()).map(|solid| solid.notes().to_vec());
        (!outcome.as_ref().is_err_and(|error| error.to_string().contains(cause)))
            .then(|| format!("{text}\n{outcome:?}"))
    });
    let faults = faults.collect_vec();
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
fn a_binary_stl_may_be_padded_but_not_longer() {
    let with = |spare: &[u8]| from_bytes("test", &[&binary_stl(), spare].concat());
    for spare in [
        &[0; 228][..],
        &[b' '; 740],
        b"\nendsolid a model with a name that is longer than a triangle\n\0\0",
    ] {
        assert_eq!(with(spare).unwrap().vertices().len(), 4);
    }
    let longer = [binary_stl(), binary_stl()[84..].to_vec()].concat();
    assert!(
        from_bytes("a.stl", &longer)
            .unwrap_err()
            .to_string()
            .contains("states 4 triangles and holds 8")
    );
    assert!(from_bytes("test", &[0; 84]).unwrap_err().to_string().contains("empty"));
}
