//! Linear dependence among vectors modulo a prime.

use super::prime::Prime;

/// The span of some vectors, as far as their first `width` entries go. Any further entries are
/// carried along, and so record the combinations that were made.
pub struct Span {
    prime: Prime,
    width: usize,
    /// Each row has 1 at its pivot, which is its last non-zero entry, and 0 at the earlier pivots.
    rows: Vec<(usize, Vec<u64>)>,
}

impl Span {
    pub fn new(prime: Prime, width: usize) -> Self {
        Self { prime, width, rows: Vec::new() }
    }

    pub fn pivots(&self) -> impl Iterator<Item = usize> {
        self.rows.iter().map(|(pivot, _)| *pivot)
    }

    /// The vector less the member of the span that agrees with it at the pivots.
    pub fn reduce(&self, mut vector: Vec<u64>) -> Vec<u64> {
        for (pivot, row) in &self.rows {
            let factor = self.prime.sub(0, vector[*pivot]);
            self.prime.add_multiple(&mut vector, factor, row);
        }
        vector
    }

    /// Adds a vector. If it was in the span already, gives what is left of its further entries.
    pub fn insert(&mut self, vector: Vec<u64>) -> Option<Vec<u64>> {
        let mut vector = self.reduce(vector);
        let Some(pivot) = vector[..self.width].iter().rposition(|c| *c != 0) else {
            return Some(vector.split_off(self.width));
        };
        let factor = self.prime.recip(vector[pivot]);
        vector.iter_mut().for_each(|c| *c = self.prime.mul(*c, factor));
        self.rows.push((pivot, vector));
        None
    }
}

/// The vectors `v, Av, A²v, …` of a linear map `A`, up to the first that depends on the others.
pub struct Orbit {
    span: Span,
    /// The monic `f` of least degree with `f(A) v = 0`.
    pub polynomial: Vec<u64>,
}

impl Orbit {
    pub fn new(prime: Prime, mut vector: Vec<u64>, map: impl Fn(&[u64]) -> Vec<u64>) -> Self {
        let mut span = Span::new(prime, vector.len());
        loop {
            let mut marked = vector.clone();
            marked.resize(vector.len() + span.rows.len(), 0);
            marked.push(prime.one);
            if let Some(polynomial) = span.insert(marked) {
                return Self { span, polynomial };
            }
            vector = map(&vector);
        }
    }

    /// The `g` of lower degree with `g(A) v = vector`, if there is one.
    pub fn express(&self, mut vector: Vec<u64>) -> Option<Vec<u64>> {
        let Span { prime, width, rows } = &self.span;
        vector.resize(width + rows.len(), 0);
        let rest = self.span.reduce(vector);
        let negated = rest[*width..].iter().map(|c| prime.sub(0, *c));
        rest[..*width].iter().all(|c| *c == 0).then(|| negated.collect())
    }
}
