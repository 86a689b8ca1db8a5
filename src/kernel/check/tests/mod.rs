//! Each rule has evidence that it accepts and evidence that it rejects. The evidence is that of
//! the stored certificates, altered, so no engine runs here.

mod balls;
mod chords;
mod cones;
mod cover;
mod cube;
mod domain;
mod filter;
mod frames;
mod fuzz;
mod layers;
mod leaves;
mod passages;
mod polynomials;
mod records;
mod rules;
mod squares;
mod trees;

use super::{Anchor, Checker, Isometry, Layer, Rejection, Verdict};
use crate::algebra::number::Real;
use crate::algebra::number::vector::{Matrix, dot, rotation};
use crate::kernel::certificate::tree::{self, Atom, Bytes, Leaf, Monomial, Node, Term, Weight};
use crate::kernel::certificate::{self, NumberText, Numbers, Reader, Record, Statement};
use crate::prove::encode::{self, Writer};
use crate::run::report::{Answer, Division, Ending, Origin};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

/// The cube is Rupert.
const PASSAGE: &[u8] = include_bytes!("../../../../tests/fixtures/v1-passage.cert");
/// The tetrahedron has no passage at scale 1.3.
const BALANCED: &[u8] = include_bytes!("../../../../tests/fixtures/v1-balanced.cert");
/// The icosahedron's Nieuwland number, to 0.05.
const NIEUWLAND: &[u8] = include_bytes!("../../../../tests/fixtures/v1-nieuwland.cert");
/// The rhombicosidodecahedron has no passage at scale 1 along (0, 0, 1).
const SLICE: &[u8] = include_bytes!("../../../../tests/fixtures/v1-slice.cert");
/// It has none with silhouette 1, whose one triangle has a degenerate corner.
const CORNER: &[u8] = include_bytes!("../../../../tests/fixtures/v1-corner.cert");
/// The tetrahedron has no passage at scale 1.3: a domain, and solved weights.
const DOMAIN: &[u8] = include_bytes!("../../../../tests/fixtures/v2-domain.cert");
/// The cube has none at scale 1 along (0, 0, 1): a layer, with pins.
const LAYER: &[u8] = include_bytes!("../../../../tests/fixtures/v2-slice.cert");
/// Nor at √6 − √2 along (1, 1, 1). Layers 1 and 3 are written in the field of √θ.
const FIELD: &[u8] = include_bytes!("../../../../tests/fixtures/v2-field.cert");
/// One patch of the truncated icosahedron at scale 1, in three pieces.
const PIECES: &[u8] = include_bytes!("../../../../tests/fixtures/v2-pieces.cert");
/// The tetrakis hexahedron has none at scale 1 with silhouette 4: inserted corners.
const INSERTED: &[u8] = include_bytes!("../../../../tests/fixtures/v2-inserted.cert");
/// The tetrahedron has none at scale 1.07, by its chords.
const CHORDS: &[u8] = include_bytes!("../../../../tests/fixtures/v2-chords.cert");
/// Nieuwland's pose of the cube, at scale 3√2/4, and nothing else.
const TOUCH: &[u8] = include_bytes!("../../../../tests/fixtures/v2-touch.cert");
/// A square prism has none at just above √(3/2), where its best poses form a family: squares.
const SQUARES: &[u8] = include_bytes!("../../../../tests/fixtures/v3-squares.cert");

/// A certificate without its end.
#[derive(Clone)]
struct Proof {
    statement: Statement,
    records: Vec<Record>,
}

impl Proof {
    fn read(bytes: &[u8]) -> Self {
        let mut reader = Reader::new(bytes).unwrap();
        let statement = reader.statement().unwrap();
        Self { statement, records: std::iter::from_fn(|| reader.evidence().unwrap()).collect() }
    }

    fn bytes(&self) -> Vec<u8> {
        let mut writer = Writer::new(Vec::new()).unwrap();
        writer.write(&Record::Statement(Box::new(self.statement.clone()))).unwrap();
        self.records.iter().chain([&Record::End {}]).for_each(|r| writer.write(r).unwrap());
        std::mem::take(writer.stream())
    }

    /// The proof once it is altered.
    fn with(&self, alter: impl FnOnce(&mut Self)) -> Self {
        let mut proof = self.clone();
        alter(&mut proof);
        proof
    }

    fn checker(&self) -> Result<Checker, Rejection> {
        let mut checker = Checker::new(self.statement.clone())?;
        self.records.iter().try_for_each(|record| checker.accept(record.clone()))?;
        Ok(checker)
    }

    fn check(&self) -> Result<Accepted, Rejection> {
        Accepted::by(self.checker()?)
    }

    /// The rule that the proof breaks once it is altered.
    #[track_caller]
    fn fault(&self, alter: impl FnOnce(&mut Self)) -> Rejection {
        let mut rejection = self.with(alter).check().err().expect("the altered proof was accepted");
        while let Rejection::At(_, cause) = rejection {
            rejection = *cause;
        }
        rejection
    }

    fn atlas(&mut self) -> (&mut Vec<Vec<usize>>, &mut Vec<certificate::CellText>) {
        let atlas = self.records.iter_mut().find_map(|record| match record {
            Record::Atlas { symmetries, cells, .. } => Some((symmetries, cells)),
            _ => None,
        });
        atlas.unwrap()
    }

    fn cell(&mut self) -> &mut certificate::CellText {
        &mut self.atlas().1[0]
    }

    /// The anchors and trees of the first patch.
    fn patch(&mut self) -> (&mut Vec<[[NumberText; 3]; 3]>, &mut Vec<Vec<u8>>) {
        let patch = self.records.iter_mut().find_map(|record| match record {
            Record::Patch { anchors, trees, .. } => Some((anchors, trees)),
            _ => None,
        });
        patch.unwrap()
    }

    /// The layers and pieces of the first patch.
    fn inner(&mut self) -> (&mut Vec<certificate::Layer>, &mut Vec<certificate::Piece>) {
        let patch = self.records.iter_mut().find_map(|record| match record {
            Record::Patch { layers, pieces, .. } => Some((layers, pieces)),
            _ => None,
        });
        patch.unwrap()
    }

    /// Alters the terms of the first leaf for which `alter` returns true.
    fn alter_leaf(&mut self, mut alter: impl FnMut(&mut Vec<Term>) -> bool) {
        self.alter_whole_leaf(|leaf| alter(&mut leaf.terms));
    }

    fn alter_whole_leaf(&mut self, mut alter: impl FnMut(&mut Leaf) -> bool) {
        let trees = self.records.iter_mut().flat_map(|record| match record {
            Record::Patch { trees, .. } => &mut trees[..],
            _ => &mut [],
        });
        for tree in trees {
            let (mut rest, mut leaf) = (Bytes(tree), Leaf::default());
            while !rest.0.is_empty() {
                let start = tree.len() - rest.0.len();
                if matches!(rest.node(&mut leaf).unwrap(), Node::Leaf) && alter(&mut leaf) {
                    let mut altered = tree[..start].to_vec();
                    encode::put_leaf(&mut altered, &leaf.terms, &leaf.squares);
                    altered.extend(rest.0);
                    *tree = altered;
                    return;
                }
            }
        }
        panic!("there is no such leaf");
    }
}

/// A stored certificate with no evidence but its atlas.
fn atlas_of(bytes: &[u8]) -> Proof {
    let mut proof = Proof::read(bytes);
    proof.records.retain(|record| matches!(record, Record::Atlas { .. }));
    proof
}

fn number(text: &str) -> NumberText {
    NumberText(text.into())
}

fn vector(coordinates: [i32; 3]) -> [NumberText; 3] {
    coordinates.map(|x| NumberText(x.to_string()))
}

/// A layer of rational anchors that do not move the centre.
fn layer(depth: usize, matrices: impl IntoIterator<Item = Matrix<Real>>) -> Layer {
    let anchor = |m| Anchor { isometry: Isometry::new(m).unwrap(), shift: Default::default() };
    let anchors = matrices.into_iter().map(anchor).collect();
    Layer { depth, anchors, numbers: Numbers::over(None), embedding: None }
}

fn term(weight: &str, atom: Atom) -> Term {
    Term { weight: Weight::Exact(number(weight)), monomial: Monomial::ONE, atom }
}

fn ratio(numerator: i64, denominator: i64) -> Real {
    Real::from(numerator) / Real::from(denominator)
}

/// The rotation of a quaternion.
fn turn(q: [i64; 4]) -> Matrix<Real> {
    let q = q.map(Real::from);
    rotation(&q).map(|row| row.map(|x| x / dot(&q, &q)))
}

fn random(seed: u64) -> Random {
    rand::SeedableRng::seed_from_u64(seed)
}

/// The account of a checker that has refused nothing, and what it proves.
struct Accepted {
    account: super::account::Account,
    proved: super::Proved,
}

impl std::ops::Deref for Accepted {
    type Target = super::account::Account;

    fn deref(&self) -> &Self::Target {
        &self.account
    }
}

impl Accepted {
    fn by(mut checker: Checker) -> Result<Self, Rejection> {
        Ok(Self { proved: checker.proved()?, account: checker.account().clone() })
    }

    fn is_closed(&self) -> bool {
        self.proved.closed
    }

    /// The cells with this verdict.
    fn with(&self, verdict: Verdict) -> Vec<usize> {
        (0..self.cells().len()).filter(|&cell| self.proved.verdicts[cell] == verdict).collect()
    }

    fn answer(&self) -> Answer {
        let solid = crate::solid::Solid::new("", self.vertices.to_vec()).unwrap();
        let division = Division::new(self, &solid.into(), Default::default());
        Answer::new(self, &self.proved, &division, Origin::of_file(self), Ending::default())
    }
}

/// What a file proves, if it is accepted.
fn conclusion(bytes: &[u8]) -> crate::Result<Accepted> {
    let mut reader = Reader::new(bytes)?;
    let mut checker = Checker::new(reader.statement()?)?;
    while let Some(record) = reader.evidence()? {
        checker.accept(record)?;
    }
    Ok(Accepted::by(checker)?)
}

/// The payload of a record, not packed.
fn payload(record: &Record) -> Vec<u8> {
    let mut writer = Writer::appending(Vec::new());
    writer.write(record).unwrap();
    let frame = writer.stream();
    match &frame[4..frame.len() - 4] {
        [0, packed @ ..] => miniz_oxide::inflate::decompress_to_vec(packed).unwrap(),
        plain => plain.to_vec(),
    }
}

/// A file of these payloads, with the right checksums.
fn framed(payloads: &[Vec<u8>]) -> Vec<u8> {
    let mut file = b"rupert-certificate 3\n".to_vec();
    for payload in payloads {
        file.extend((payload.len() as u32).to_le_bytes());
        file.extend(payload);
        file.extend(crc32fast::hash(payload).to_le_bytes());
    }
    file
}
