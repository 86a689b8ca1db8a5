//! The binary trees of a patch, node by node in pre-order.
//!
//! A region has three view corners and four quaternion corners. A node bisects one of its nine
//! edges, inserts a corner, or is a leaf: a list of weighted terms. Four short forms of leaf serve
//! the common cases, and a general one the rest.

use super::NumberText;

/// The corners that each edge joins: first the three sides of the triangle, then the six edges of
/// the tetrahedron. Half 0 keeps the first corner, and half 1 the second.
pub const EDGES: [(usize, usize); 9] =
    [(0, 1), (1, 2), (2, 0), (0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)];
/// How many of [`EDGES`] belong to the triangle.
pub const SIDES: usize = 3;

// The tags of the nodes, after those of the edges.
pub const RIVAL: u8 = 9;
pub const GENERAL: u8 = 10;
pub const SOLVED: u8 = 11;
pub const INSERT_VIEW: u8 = 12;
pub const INSERT_TURN: u8 = 13;
pub const WITH_SQUARES: u8 = 14;
pub const MIXTURE: u8 = 16;
pub const BALANCED: u8 = 128;
/// The most contacts that a short leaf can hold.
pub const MOST_CONTACTS: usize = 111;

/// The most terms or squares in a leaf, and anchors and trees in a patch, which bound the work.
pub const MOST_TERMS: usize = 1000;
/// The most products that multiplying out the squares of a leaf may take, and the most characters in
/// them, if each product counts as the longest number of its square.
const MOST_PRODUCTS: usize = 1 << 16;
const MOST_PRODUCT_CHARACTERS: usize = 1 << 23;
/// The largest exponent in the monomial of a term or square, and in the base of a square.
const TERM_EXPONENT: u64 = 7;
const BASE_EXPONENT: u64 = 3;
// Their products have to fit the four bits of an exponent.
const _: () = assert!(TERM_EXPONENT + 2 * BASE_EXPONENT < 16);
pub const MOST_ANCHORS: usize = 256;
pub const MOST_TREES: usize = 1 << 20;
/// The most nodes above a node of any tree.
pub const DEEPEST: usize = 500;
/// The `κ` of a leaf with solved weights counts in this fraction of the solid's radius.
pub const KAPPA_UNIT: i32 = 256;

/// The corners of root `index`, from 0 to 7: `1, ±i, ±j, ±k`.
pub fn root(index: usize) -> [[i32; 4]; 4] {
    let sign = |k: usize| {
        if k > 0 && index >> (k - 1) & 1 == 1 { -1 } else { 1 }
    };
    std::array::from_fn(|k| std::array::from_fn(|c| if c == k { sign(k) } else { 0 }))
}

/// A product of the coordinates `a₀ a₁ a₂ b₀ b₁ b₂ b₃`, with four bits for each exponent, so that
/// monomials multiply by addition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Monomial(u32);

impl Monomial {
    pub const ONE: Self = Self(0);

    pub const fn view(corner: usize) -> Self {
        Self(1 << (4 * corner))
    }

    pub const fn quaternion(corner: usize) -> Self {
        Self(1 << (12 + 4 * corner))
    }

    /// No exponent overflows: a term's are at most 7, and the checker adds at most 2, or twice
    /// those of a square's base, which are at most 3.
    pub const fn times(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }

    pub fn divides(self, other: Self) -> bool {
        self.exponents().into_iter().zip(other.exponents()).all(|(a, b)| a <= b)
    }

    pub fn exponents(self) -> [usize; 7] {
        std::array::from_fn(|variable| (self.0 >> (4 * variable) & 15) as usize)
    }

    /// `largest` bounds each exponent, and is one below a power of two.
    fn decode(code: u64, largest: u64) -> Option<Self> {
        (code & !(0x111_1111 * largest) == 0).then_some(Self(code as u32))
    }
}

/// A polynomial that is not positive at the passage which a proof supposes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    /// The gap of contact `edge · vertices + vertex`.
    Gap(usize),
    /// The domain polynomial of rival `anchor · symmetries + symmetry`.
    Rival(usize),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Weight {
    Whole(u64),
    Exact(NumberText),
    /// One of the three weights of a view corner that are solved for, so that the shift cancels.
    Solved,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    pub weight: Weight,
    pub monomial: Monomial,
    pub atom: Atom,
}

/// The polynomial `weight · multiplier · base²`, which is subtracted from the sum of a leaf.
#[derive(Clone, Debug, PartialEq)]
pub struct Square {
    pub weight: NumberText,
    pub multiplier: Monomial,
    /// Its monomials, each with its coefficient.
    pub base: Vec<(Monomial, NumberText)>,
}

/// Whether the squares of a leaf can be multiplied out with little time and memory.
pub fn are_within_limits(squares: &[Square]) -> bool {
    let (mut products, mut characters) = (0usize, 0usize);
    for Square { weight, base, .. } in squares {
        let longest = base.iter().map(|(_, text)| text.0.len()).fold(weight.0.len(), usize::max);
        products += base.len().pow(2);
        characters = characters.saturating_add(longest.saturating_mul(base.len().pow(2)));
    }
    products <= MOST_PRODUCTS && characters <= MOST_PRODUCT_CHARACTERS
}

#[derive(Clone, Debug, Default)]
pub struct Leaf {
    pub terms: Vec<Term>,
    pub squares: Vec<Square>,
    /// In a leaf with solved weights, the edges of each view corner `u` sum to `κ u`.
    pub kappa: Option<i32>,
}

pub enum Node {
    /// Bisects the edge of [`EDGES`] with this index. The two halves follow.
    Split(usize),
    /// A new corner, as weights of the three views or of the four quaternions. One part follows
    /// for each positive weight, in which the new corner replaces that one.
    Insert(Vec<NumberText>),
    Leaf,
}

/// The bytes that are still to be read. Each method gives `None` if they are malformed or run out.
pub struct Bytes<'a>(pub &'a [u8]);

impl<'a> Bytes<'a> {
    fn byte(&mut self) -> Option<u8> {
        self.0.split_off_first().copied()
    }

    fn varint(&mut self) -> Option<u64> {
        let mut value = 0;
        for shift in (0..63).step_by(7) {
            let byte = self.byte()?;
            value |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Some(value);
            }
        }
        None
    }

    fn index(&mut self) -> Option<usize> {
        self.varint()?.try_into().ok()
    }

    /// A length, and that many bytes.
    pub fn counted(&mut self) -> Option<&'a [u8]> {
        let length = self.index()?;
        self.0.split_off(..length)
    }

    /// The next node. If it is a leaf, it replaces the contents of `leaf`.
    pub fn node(&mut self, leaf: &mut Leaf) -> Option<Node> {
        let Leaf { terms, squares, kappa } = leaf;
        terms.clear();
        squares.clear();
        *kappa = None;
        let whole = |weight, monomial, atom| Term { weight: Weight::Whole(weight), monomial, atom };
        match self.byte()? {
            edge @ ..RIVAL => return Some(Node::Split(edge.into())),
            RIVAL => terms.push(whole(1, Monomial::ONE, Atom::Rival(self.index()?))),
            tag @ (GENERAL | WITH_SQUARES) => {
                for _ in 0..self.index().filter(|&count| count <= MOST_TERMS)? {
                    terms.push(self.term()?);
                }
                if tag == WITH_SQUARES {
                    for _ in 0..self.index().filter(|count| (1..=MOST_TERMS).contains(count))? {
                        squares.push(self.square()?);
                    }
                    are_within_limits(squares).then_some(())?;
                }
            }
            SOLVED => {
                let count = self.index().filter(|&count| count <= MOST_CONTACTS)?;
                let code = u32::try_from(self.varint()?).ok()?;
                *kappa = Some((code >> 1) as i32 ^ -((code & 1) as i32));
                for _ in 0..count {
                    let atom = Atom::Gap(self.index()?);
                    for monomial in [0, 1, 2].map(Monomial::view) {
                        let weight = self.varint()?.checked_sub(1);
                        let weight = weight.map_or(Weight::Solved, Weight::Whole);
                        terms.push(Term { weight, monomial, atom });
                    }
                }
            }
            tag @ (INSERT_VIEW | INSERT_TURN) => {
                let weights = (0..if tag == INSERT_VIEW { 3 } else { 4 }).map(|_| self.number());
                return weights.collect::<Option<_>>().map(Node::Insert);
            }
            tag @ MIXTURE..BALANCED => {
                for _ in MIXTURE..tag {
                    let atom = Atom::Gap(self.index()?);
                    terms.push(whole(self.varint()?, Monomial::ONE, atom));
                }
            }
            tag @ BALANCED.. => {
                for _ in BALANCED..tag {
                    let atom = Atom::Gap(self.index()?);
                    for corner in 0..3 {
                        terms.push(whole(self.varint()?, Monomial::view(corner), atom));
                    }
                }
            }
            _ => return None,
        }
        Some(Node::Leaf)
    }

    fn term(&mut self) -> Option<Term> {
        let monomial = Monomial::decode(self.varint()?, TERM_EXPONENT)?;
        let code = self.index()?;
        let atom = if code % 2 == 0 { Atom::Gap(code / 2) } else { Atom::Rival(code / 2) };
        Some(Term { weight: Weight::Exact(self.number()?), monomial, atom })
    }

    fn square(&mut self) -> Option<Square> {
        let (multiplier, weight) =
            (Monomial::decode(self.varint()?, TERM_EXPONENT)?, self.number()?);
        let count = self.index().filter(|&count| count <= MOST_TERMS)?;
        let base = (0..count)
            .map(|_| Some((Monomial::decode(self.varint()?, BASE_EXPONENT)?, self.number()?)));
        Some(Square { weight, multiplier, base: base.collect::<Option<_>>()? })
    }

    fn number(&mut self) -> Option<NumberText> {
        Some(NumberText(str::from_utf8(self.counted()?).ok()?.into()))
    }
}
