//! Vectors, matrices and quaternions over any kind of number, so that a formula is written once
//! and serves in floating point, in intervals and exactly.

use std::array::from_fn;

/// The ring operations, by reference.
pub trait Scalar: Clone {
    fn integer(value: i32) -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn negated(&self) -> Self;
}

/// A 3 × 3 matrix, row by row.
pub type Matrix<T> = [[T; 3]; 3];

#[inline(always)]
pub fn add<T: Scalar, const N: usize>(a: &[T; N], b: &[T; N]) -> [T; N] {
    from_fn(|i| a[i].plus(&b[i]))
}

#[inline(always)]
pub fn sub<T: Scalar, const N: usize>(a: &[T; N], b: &[T; N]) -> [T; N] {
    from_fn(|i| a[i].minus(&b[i]))
}

#[inline(always)]
pub fn neg<T: Scalar, const N: usize>(a: &[T; N]) -> [T; N] {
    from_fn(|i| a[i].negated())
}

#[inline(always)]
pub fn scaled<T: Scalar, const N: usize>(a: &[T; N], factor: &T) -> [T; N] {
    from_fn(|i| a[i].times(factor))
}

#[inline(always)]
pub fn dot<T: Scalar, const N: usize>(a: &[T; N], b: &[T; N]) -> T {
    (1..N).fold(a[0].times(&b[0]), |sum, i| sum.plus(&a[i].times(&b[i])))
}

#[inline(always)]
pub fn cross<T: Scalar>(a: &[T; 3], b: &[T; 3]) -> [T; 3] {
    [
        a[1].times(&b[2]).minus(&a[2].times(&b[1])),
        a[2].times(&b[0]).minus(&a[0].times(&b[2])),
        a[0].times(&b[1]).minus(&a[1].times(&b[0])),
    ]
}

/// The determinant of the matrix with rows `a`, `b`, `c`.
#[inline(always)]
pub fn det<T: Scalar>(a: &[T; 3], b: &[T; 3], c: &[T; 3]) -> T {
    dot(a, &cross(b, c))
}

pub fn identity<T: Scalar>() -> Matrix<T> {
    from_fn(|i| from_fn(|j| T::integer(i32::from(i == j))))
}

pub fn transpose<T: Scalar>(m: &Matrix<T>) -> Matrix<T> {
    from_fn(|i| from_fn(|j| m[j][i].clone()))
}

/// The product `m v`.
#[inline(always)]
pub fn apply<T: Scalar>(m: &Matrix<T>, v: &[T; 3]) -> [T; 3] {
    from_fn(|i| dot(&m[i], v))
}

/// The product `a b`.
pub fn compose<T: Scalar>(a: &Matrix<T>, b: &Matrix<T>) -> Matrix<T> {
    let columns = transpose(b);
    from_fn(|i| apply(&columns, &a[i]))
}

/// `|q|² R(q)` for the quaternion `q = (w, x, y, z)`: its rotation, with no division.
pub fn rotation<T: Scalar>(q: &[T; 4]) -> Matrix<T> {
    let [w, x, y, z] = q;
    let axis = [x, y, z];
    let diagonal = axis.iter().fold(w.times(w), |sum, c| sum.minus(&c.times(c)));
    from_fn(|i| {
        from_fn(|j| {
            let outer = axis[i].times(axis[j]);
            if i == j {
                return diagonal.plus(&outer).plus(&outer);
            }
            let skew = w.times(axis[3 - i - j]);
            let half = if j == (i + 1) % 3 { outer.minus(&skew) } else { outer.plus(&skew) };
            half.plus(&half)
        })
    })
}

/// The quaternion product `p q`, so that `R(p q) = R(p) R(q)`.
pub fn quaternion_product<T: Scalar>(p: &[T; 4], q: &[T; 4]) -> [T; 4] {
    let imaginary = |[_, x, y, z]: &[T; 4]| [x.clone(), y.clone(), z.clone()];
    let (a, b) = (imaginary(p), imaginary(q));
    let [x, y, z] = add(&add(&scaled(&b, &p[0]), &scaled(&a, &q[0])), &cross(&a, &b));
    [p[0].times(&q[0]).minus(&dot(&a, &b)), x, y, z]
}

/// The symmetric matrix `K` with `qᵀ K q = Σ m_xy R_xy + constant · |q|²`, where `R` is
/// [`rotation`]`(q)`.
#[inline(always)]
pub fn quadratic_form<T: Scalar>(m: &Matrix<T>, constant: &T) -> [[T; 4]; 4] {
    let trace = m[0][0].plus(&m[1][1]).plus(&m[2][2]);
    let rest = constant.minus(&trace);
    let diagonal = |i: usize| rest.plus(&m[i][i]).plus(&m[i][i]);
    let skew = |i: usize, j: usize| m[i][j].minus(&m[j][i]);
    let both = |i: usize, j: usize| m[i][j].plus(&m[j][i]);
    let (wx, wy, wz) = (skew(2, 1), skew(0, 2), skew(1, 0));
    let (xy, xz, yz) = (both(0, 1), both(0, 2), both(1, 2));
    [
        [constant.plus(&trace), wx.clone(), wy.clone(), wz.clone()],
        [wx, diagonal(0), xy.clone(), xz.clone()],
        [wy, xy, diagonal(1), yz.clone()],
        [wz, xz, yz, diagonal(2)],
    ]
}

/// The symmetric matrix `4 y yᵀ`, where `±y` are the unit quaternions of the rotation `m`.
/// Each of its non-zero rows is a quaternion of `m`.
pub fn quaternion_square<T: Scalar>(m: &Matrix<T>) -> [[T; 4]; 4] {
    quadratic_form(m, &T::integer(1))
}
