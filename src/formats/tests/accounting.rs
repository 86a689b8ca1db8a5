//! Every token is accounted for: a file gives the solid that was written, or is refused.

use super::kinds::{PRINTED, STATED, filled};
use super::{POINTS, SPELLINGS, from_bytes, read};
use crate::algebra::number::{Real, Vec3};
use itertools::Itertools;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// Texts that hold [`POINTS`], with `@` and `%` as in [`PRINTED`]. `§` is a percent sign.
const UNDERSTOOD: &[&str] = &[
    "V = [1.5 -2.5 -3\n§{\n7 7 7\n§}\n0 1 .25\n4 0 1 § east\n-1 -1 2];",
    "#= V = [[9, 9, 9]]\n#= nested =# 8 8 8 =#\n@",
    "(* (* 9 9 9 *)\n8 8 8 *)\n%",
    "\"\"\"A solid.\n9 9 9\n\"\"\"\nV = @\nprint(*V)",
    "using LinearAlgebra\nh = 3 // 2\nV = [h -2.5 -3; 0 1 1//4; 4 0 1; -1 -1 2]",
    "P <- matrix(c(1.5,-2.5,-3, 0,1,.25, 4,0,1, -1,-1,2), 4, 3, TRUE)",
    "array(c(1.5, 0, 4, -1, -2.5, 1, 0, -1, -3, 0.25, 1, 2), dim = c(4, 3))",
    "np.array([1.5, 0, 4, -1, -2.5, 1, 0, -1, -3, 0.25, 1, 2]).reshape(3, -1).T",
    "V = [(1.5, -2.5, -3), (0, 1, .25)]\nV.append((4, 0, 1))\nV.extend([(-1, -1, 2)])",
    "A = (1.5, -2.5, -3)\nB = (0, 1, .25)\nC = (4, 0, 1)\nD = (-1, -1, 2)\nV = [A, B, C, D]",
    "static const double v[4][3] = {{1.5, -2.5, -3}, {0, 1, 0.25f}, // b\n{4, 0, 1}, {-1, -1, 2} // d\n};",
    "1. (1.5, -2.5, -3)\n2. (0, 1, 1/4)\n3. (4, 0, 1)\n4. (-1, -1, 2)",
    "# new Polytope(POINTS=>[[1,9,9,9]]);\n$m = new Matrix<Rational>([[2,3,-5,-6],[1,0,1,1/4],[1,4,0,1],[1,-1,-1,2]]);\n$p = new Polytope(POINTS=>$m);\nprint $p->VOLUME;",
    "_application polytope\n\nPOINTS\n2 3 -5 -6\n(4) (0 1) (2 1) (3 1/4)\n1 4 0 1\n1 -1 -1 2",
    "{\"_type\": \"polytope::Polytope\", \"PART\": {\"VERTICES\": [[1, 9, 9, 9]]}, \"POINTS\": [[2,3,-5,-6],[4,0,4,1],[1,4,0,1],[1,-1,-1,2]]}",
    "nonnegative numbers are not needed\nV-representation\nbegin 4 4 rational 2 3 -5 -6\nV#2 R#0 facets 1 2 3\n4 0 4 1 1 4 0 1 1 -1 -1 2 end\nincidence",
    "#VRML V1.0 ascii\n# [0, 1)\nMatrixTransform { matrix 0 2 0 0 2 0 0 0 0 0 2 0 5 5 5 1 }\nCoordinate3 { point [%] }",
    "<X3D><!-- <Coordinate point=\"9 9 9\"/> --><Coordinate class=\"Box\" point=\"%\"/></X3D>",
];

/// Texts that used to give another solid, or could, with words of the refusal.
const REFUSED: &[(&str, &str)] = &[
    ("The dual of this solid:\n%", "line 1"),
    ("These and their antipodes\n%", "line 1"),
    ("V = [[1, 7 -3, 0], [0, 1, 0], [0, 0, 1], [0, 0, 0]]", "two numbers"),
    ("P <- matrix(c(1,0,0, 0,1,0, 0,0,1, 0,0,0), 4, 3, not TRUE)", "line 1"),
    ("from cube\n[other] dual", "no steps"),
    (
        "o a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\no b\nv 5 0 0\nv 6 0 0\nv 5 1 0\nv 5 0 1",
        "several objects",
    ),
    ("dual(@)", "line 1"),
    ("V = @\nnp.negative(V[0], out=V[0])", "line 2"),
    ("V = @\nV(1,:) = []", "line 2"),
    ("V = @\nprint(V.pop())", "line 2"),
    ("V = @\nV = [[0,0,0],[1,0,0],[0,1,0],[0,0,1]]", "more than one list"),
    ("if False:\n    V = @", "line 1"),
    ("h = 0.5\nV = @\nh = 3", "line 3: h is already defined"),
    ("h = 1\nh += 1\nV = @", "line 2"),
    ("np.array(@, dtype=int)", "rounds"),
    ("import math\nV = @ * 2", "line 2"),
    ("{{0,0,0},{1,0,0},{0,1,0},{0,0,1}} // Reverse", "line 1"),
    ("Polytope(@, [1, 1, 1, 1])", "line 1"),
    ("Graphics3D[{Cuboid[], GraphicsComplex[@, Polygon[{{1, 2, 3}}]]}]", "Cuboid"),
    ("{\"scale\": [1, 1, 2], \"vertices\": @}", "`scale`"),
    ("s = [1, 2, 1];\nscale(s) polyhedron(@);", "line 2"),
    ("scale(unknown) polyhedron(@);", "unknown"),
    ("polyhedron(@);\ntranslate([9, 0, 0]) polyhedron(@);", "second solid"),
    // Spellings that depend on the language.
    ("[[5//2, 0, 0], [0, 1, 0], [0, 0, 1], [0, 0, 0]]", "`//`"),
    ("n = 2\nh = 7 § n\nh 0 0\n%", "line 2"),
    ("import math\n[[2^3, 0, 0], [0, 1, 0], [0, 0, 1], [0, 0, 0]]", "`^`"),
    ("a = 3\n3^2a 0 0\n%", "exponent"),
    ("double v[] = {{1/2, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 0, 0}};", "C rounds"),
    ("[[RootOf(x**2 - 5, 1), 0, 0], [0, 1, 0], [0, 0, 1], [0, 0, 0]]", "index"),
    ("[3 (3.00), 0, 0]\n[0, 1, 0]\n[0, 0, 1]\n[0, 0, 0]", "number in brackets"),
    ("1 1 0 0\n1 0 1 0\n1 0 0 1\n1 -1 -1 -1", "half-space"),
    ("-- 9 9 9\n%", "line 1"),
    ("- [1, 0, 0]\n- [0, 2, 0]\n- [0, 0, 3]\n- [0, 0, 0]", "bullet"),
    ("[HalfSpace([1, 0, 0], 1), HalfSpace([0, 1, 0], 1)]", "line 1"),
    // Sentences and steps.
    ("the dual of (±1, ±2, ±3)", "`dual`"),
    ("(±1, ±2, ±3) truncated", "`truncated`"),
    ("(±1, ±2, ±3)\nnow cut off the top", "line 2"),
    ("under signs\n%", "line 1"),
    ("%\nunder signs", "line 5"),
    ("box 8 12 6\n%", "line 1"),
    // Output that is cut short, and several solids.
    ("x y z\n1: 9 9 9\n---\n%", "abridged"),
    ("%\n# ℹ 20 more rows", "abridged"),
    ("9-element Vector{Vector{Int64}}:\n[0, 0, 0]\n[1, 0, 0]\n[0, 1, 0]\n[0, 0, 1]", "abridged"),
    (
        "V-representation\nbegin\n***** 4 rational\n1 0 0 0 1 1 0 0 1 0 1 0 1 0 0 1\nend\n*Tree truncated at depth 2",
        "cut short",
    ),
    ("begin\n1 4 real\n1 0 0 0\nend\nproject 2 1 2", "`project`"),
    ("@\n@", "more than one list"),
    ("x y z\n%\nx y z\n%", "more than one list"),
    (
        "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 2 3\nf 1 2 4\nf 1 3 4\nf 2 3 4\nv 5 0 0\nv 6 0 0\nv 5 1 0\nv 5 0 1\nf 5 6 7\nf 5 6 8\nf 5 7 8\nf 6 7 8",
        "several solids",
    ),
    ("#VRML V2.0 utf8\nShape { geometry Sphere {} }\nCoordinate { point [%] }", "`Sphere`"),
    (
        "<X3D><Coordinate DEF=\"P\" point=\"%\"/><Transform translation=\"0 0 1\"><Coordinate USE=\"P\"/></Transform></X3D>",
        "moves its parts",
    ),
    ("<X3D><Coordinate point=\"%\"></X3D>", "malformed"),
    ("amb_space 3\nvertices 4\n%", "Normaliz"),
];

fn outcome(text: &str) -> crate::Result<(Vec<Vec3>, Vec<String>)> {
    let solid = from_bytes("test", text.as_bytes())?;
    Ok((solid.vertices().iter().cloned().sorted().collect(), solid.notes().to_vec()))
}

fn written(text: &str) -> String {
    filled(text).replace('§', "%")
}

#[test]
fn what_the_grammar_understands_gives_the_solid() {
    let expected = POINTS
        .map(|point| point.map(|x| Real::from_f64(x.into())))
        .into_iter()
        .sorted()
        .collect_vec();
    let outcomes = UNDERSTOOD.iter().map(|text| (text, outcome(&written(text))));
    let faults = outcomes.filter(|(_, outcome)| {
        !outcome.as_ref().is_ok_and(|(points, notes)| *points == expected && notes.is_empty())
    });
    let faults = faults.map(|(text, outcome)| format!("{text}\n{outcome:?}")).join("\n\n");
    assert!(faults.is_empty(), "{faults}");
    assert_eq!(read("h = 2\n(±1, ±1, ±h)\ndual").vertices().len(), 6);
    assert_eq!(from_bytes("a.off", filled("3\n4 0 0\n%").as_bytes()).unwrap().vertices().len(), 4);
}

#[test]
fn what_it_does_not_is_refused() {
    let outcomes = REFUSED.iter().map(|(text, cause)| (text, cause, outcome(&written(text))));
    let faults = outcomes.filter(|(_, cause, outcome)| {
        !outcome.as_ref().is_err_and(|error| error.to_string().contains(**cause))
    });
    let faults = faults.map(|(text, _, outcome)| format!("{text}\n{outcome:?}")).join("\n\n");
    assert!(faults.is_empty(), "{faults}");
}

/// A stray token is put where there is space, so that it is no part of a number or a name. A number
/// before a name, a root or Mathematica's braces is no stray: it is a factor or a term. Nor is one
/// that makes a vertex of the counts `4 3`.
#[test]
fn a_stray_token_never_silently_changes_the_solid() {
    let printed = PRINTED.iter().chain(STATED).map(|(text, _)| filled(text));
    let texts = SPELLINGS
        .iter()
        .map(|text| text.to_string())
        .chain(printed)
        .chain(UNDERSTOOD.iter().map(|text| written(text)));
    let strays = [
        "stray", "Stray(2)", "?", "@", "!", "~", "&", "7", "0.5", "[9]", "{}", "\"text\"",
        "f(7, 7)", "]", "(", "<",
    ];
    let (mut random, mut faults, mut refused) =
        (Xoshiro256PlusPlus::seed_from_u64(1), Vec::new(), 0);
    for text in texts {
        let (points, notes) = outcome(&text).unwrap();
        let spaces =
            text.match_indices([' ', '\n']).map(|(at, _)| at).chain([0, text.len()]).collect_vec();
        for _ in 0..40 {
            let (&at, stray) =
                (spaces.choose(&mut random).unwrap(), strays.choose(&mut random).unwrap());
            let next = text[at..].trim_start().trim_start_matches(['-', '±']);
            let is_operand = next.starts_with(|c: char| c.is_alphabetic() || "√{".contains(c));
            if (is_operand || text.starts_with("4 3\n") && at <= 3) && stray.parse::<f64>().is_ok()
            {
                continue;
            }
            let gap = if random.random_bool(0.2) { "\n" } else { " " };
            let changed = format!("{}{gap}{stray}{gap}{}", &text[..at], &text[at..]);
            match outcome(&changed) {
                Ok((other, said)) if other != points && said == notes => faults.push(changed),
                other => refused += usize::from(other.is_err()),
            }
        }
    }
    assert!(faults.is_empty() && refused > 2000, "{refused}\n{}", faults.join("\n\n"));
}
