//! Exact coordinates for a cell: its walls, its corners, and a short view inside it.

use crate::algebra::number::vector::{add, cross, dot, norm, scaled};
use crate::algebra::number::{Interval, Real, Vec3, floats};
use crate::solid::filter;
use itertools::Itertools;
use malachite::base::num::arithmetic::traits::Floor;

/// Up to this degree of its field, a vector is divided by a coordinate. Past it the quotients
/// are slow to find and far longer than the vector itself.
const DEGREE_OF_CHEAP_DIVISION: usize = 6;

/// A positive multiple of a non-zero vector, with its length between 1/2 and 2.
pub fn normalised(vector: &Vec3) -> Vec3 {
    if vector.iter().filter(|x| !x.is_zero()).count() == 1 {
        return vector.each_ref().map(|x| Real::from(x.sign() as i32));
    }
    let mut fields = vector.iter().filter_map(Real::field);
    if fields.all(|field| field.degree() <= DEGREE_OF_CHEAP_DIVISION) {
        let [x, y, z] = vector.each_ref().map(Real::abs);
        return scaled(vector, &(Real::one() / x.max(y).max(z)));
    }
    let short = scaled(vector, &filter::unit_scale(std::slice::from_ref(vector)));
    if norm(&floats(&short)) < 0.75 { add(&short, &short) } else { short }
}

/// The corners of the cone with these walls; corner `i` lies between walls `i − 1` and `i`.
pub fn corners(walls: &[Vec3]) -> Vec<Vec3> {
    let before = |i: usize| &walls[(i + walls.len() - 1) % walls.len()];
    let corner = |i: usize| normalised(&cross(before(i), &walls[i]));
    (0..walls.len()).map(corner).collect()
}

/// A short integer vector strictly inside the cone. `centre` is roughly its middle.
pub fn view(walls: &[Vec3], corners: &[Vec3], centre: [f64; 3]) -> Vec3 {
    integer_view(walls, centre).unwrap_or_else(|| view_in_sliver(walls, corners))
}

fn integer_view(walls: &[Vec3], centre: [f64; 3]) -> Option<Vec3> {
    let walls = walls.iter().map(filter::enclose).collect_vec();
    let largest = centre.into_iter().map(f64::abs).fold(0.0, f64::max);
    let is_inside = |view: &[f64; 3]| {
        let view = view.map(Interval::point);
        walls.iter().all(|wall| dot(wall, &view).lo > 0.0)
    };
    let sizes = std::iter::successors(Some(1_i64), |size| Some(size + 1 + size / 32));
    let view = sizes
        .take_while(|&size| size < 1 << 44)
        .map(|size| centre.map(|x| (x / largest * size as f64).round()))
        .find(is_inside)?;
    Some(view.map(|x| Real::from(x as i64)))
}

/// For cells thinner than floating point can see: rounds the sum of the corners ever more finely.
fn view_in_sliver(walls: &[Vec3], corners: &[Vec3]) -> Vec3 {
    let sum = |sum: Vec3, corner| add(&sum, corner);
    let inside = corners[1..].iter().fold(corners[0].clone(), sum);
    let mut bits = 48;
    loop {
        let whole = |x: &Real| Real::from((x.bounds(bits).0 << bits).floor());
        let view = inside.each_ref().map(whole);
        if walls.iter().all(|wall| dot(wall, &view).sign().is_gt()) {
            return view;
        }
        bits += bits / 2;
    }
}
