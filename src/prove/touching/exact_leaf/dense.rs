//! Square matrices in floating point. Every sum has a fixed order, so that the results, and with them
//! the certificates, are the same on all processors.

use crate::prove::touching::tuning::DEPENDENT_PIVOT;

#[derive(Clone)]
pub struct Matrix {
    pub size: usize,
    /// Row by row.
    pub entries: Vec<f64>,
}

/// Eight sums side by side, which the compiler turns into SIMD.
#[inline(always)]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_blocks, a_rest), (b_blocks, b_rest)) =
        (a.as_chunks::<8>(), b[..a.len()].as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in a_blocks.iter().zip(b_blocks) {
        for lane in 0..8 {
            sums[lane] += a[lane] * b[lane];
        }
    }
    let halves: [f64; 4] = std::array::from_fn(|lane| sums[lane] + sums[lane + 4]);
    let whole = (halves[0] + halves[2]) + (halves[1] + halves[3]);
    a_rest.iter().zip(b_rest).fold(whole, |sum, (a, b)| sum + a * b)
}

impl Matrix {
    pub fn diagonal(size: usize, value: f64) -> Self {
        let mut entries = vec![0.0; size * size];
        entries.iter_mut().step_by(size + 1).for_each(|entry| *entry = value);
        Self { size, entries }
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> &[f64] {
        &self.entries[row * self.size..][..self.size]
    }

    pub fn dot(&self, other: &Self) -> f64 {
        dot(&self.entries, &other.entries)
    }

    pub fn plus(&self, share: f64, other: &Self) -> Self {
        let entries = self.entries.iter().zip(&other.entries).map(|(a, b)| a + share * b).collect();
        Self { size: self.size, entries }
    }

    /// The product with a symmetric matrix.
    pub fn times(&self, symmetric: &Self) -> Self {
        self.with_entries(|i, j| dot(self.row(i), symmetric.row(j)))
    }

    /// The mean with its transpose.
    pub fn symmetric(&self) -> Self {
        self.with_entries(|i, j| 0.5 * (self.row(i)[j] + self.row(j)[i]))
    }

    fn with_entries(&self, entry: impl Fn(usize, usize) -> f64) -> Self {
        let mut entries = Vec::with_capacity(self.entries.len());
        (0..self.size).for_each(|i| entries.extend((0..self.size).map(|j| entry(i, j))));
        Self { size: self.size, entries }
    }

    /// The lower triangular `L` with `L Lᵀ` equal to this symmetric matrix, if it is positive definite.
    /// Only the lower triangles are read and written.
    pub fn cholesky(self) -> Option<Self> {
        factor(self, None)
    }

    /// The same for equations of which some may follow from the others. Those get an infinite pivot,
    /// so that [`cholesky_solve`] leaves them out.
    pub fn cholesky_of_dependent(self) -> Self {
        factor(self, Some(f64::INFINITY)).expect("each pivot has a substitute")
    }

    /// That of a positive definite matrix.
    pub fn inverse(&self) -> Option<Self> {
        let (factor, one) = (self.clone().cholesky()?, Self::diagonal(self.size, 1.0));
        let entries =
            (0..self.size).flat_map(|i| cholesky_solve(&factor, one.row(i).to_vec())).collect();
        Some(Self { size: self.size, entries }.symmetric())
    }
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn factor(mut matrix: Matrix, substitute: Option<f64>) -> Option<Matrix> {
    let size = matrix.size;
    // Column by column, so that the products of a column do not wait for each other.
    for j in 0..size {
        let (above, below) = matrix.entries.split_at_mut((j + 1) * size);
        let (known, pivot) = above[j * size..].split_at_mut(j);
        let rest = pivot[0] - dot(known, known);
        pivot[0] = if rest > DEPENDENT_PIVOT * pivot[0].abs() { rest.sqrt() } else { substitute? };
        let share = pivot[0].recip();
        for row in below.chunks_exact_mut(size) {
            row[j] = (row[j] - dot(known, row)) * share;
        }
    }
    Some(matrix)
}

/// Solves `L Lᵀ x = b`.
pub fn cholesky_solve(factor: &Matrix, mut b: Vec<f64>) -> Vec<f64> {
    for i in 0..factor.size {
        b[i] = (b[i] - dot(&b[..i], factor.row(i))) / factor.row(i)[i];
    }
    for i in (0..factor.size).rev() {
        let solved = b[i] / factor.row(i)[i];
        b[i] = solved;
        b[..i].iter_mut().zip(factor.row(i)).for_each(|(rest, entry)| *rest -= solved * entry);
    }
    b
}
