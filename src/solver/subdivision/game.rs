//! Mixtures of inequalities. If all must hold, so must any sum of them with non-negative weights,
//! not all zero; so a sum with no positive Bernstein coefficient closes the box. Near an optimum
//! no single inequality fails on a box of any size, but a mixture does.
//!
//! The best weights solve a matrix game. The simplex method proposes them in floating point, and
//! the sum is then formed exactly. When the game is lost, its dual solution points at the part of
//! the box that is likeliest to hold a solution.

use super::bernstein::BernsteinForm;
use crate::algebra::polynomial::meter::{Meter, Metered};
use crate::prove::games::Tableau;

/// The most forms in one game: the rows of the widest tableau.
pub const MOST_FORMS: usize = 510;
/// A smaller weight is taken for rounding noise.
const LIGHTEST: f64 = 1e-10;
/// With weights up to this and at most `MOST_FORMS` of them, a sum fits in 128 bits.
const HEAVIEST: f64 = (1u64 << 50) as f64;

/// Nearly optimal strategies, as weights by index.
pub struct Strategies {
    /// On the forms: it makes the largest coefficient of their sum least.
    pub mixture: Vec<(usize, u64)>,
    /// On the coefficients: it makes the least of the forms' averages largest.
    pub reply: Vec<(usize, f64)>,
}

pub fn play(forms: &[&BernsteinForm], meter: &Meter) -> Metered<Strategies> {
    match forms.len() {
        ..=14 => play_in::<16>(forms, meter),
        15..=30 => play_in::<32>(forms, meter),
        31..=126 => play_in::<128>(forms, meter),
        _ => play_in::<{ MOST_FORMS + 2 }>(forms, meter),
    }
}

/// Each coefficient is a column, with a row for each form. Its entries lie from 1 to 3, and fall
/// as the coefficient rises.
fn play_in<const LANES: usize>(forms: &[&BernsteinForm], meter: &Meter) -> Metered<Strategies> {
    let size = forms[0].len();
    meter.reserve(8 * (LANES * size) as u64)?;
    meter.charge((8 * (size + 16) * (LANES + 8)) as u64)?;
    let largest = |form: &&BernsteinForm| form.iter().fold(1, |most, c| c.abs().max(most)) as f64;
    let scales: Vec<f64> = forms.iter().map(largest).collect();
    let mut tableau = Tableau::<LANES>::new(forms.len(), 0);
    tableau.clear();
    for i in 0..size {
        let entry =
            |j| forms.get(j).map_or(0.0, |form: &&BernsteinForm| 2.0 - form[i] as f64 / scales[j]);
        tableau.add(i, std::array::from_fn(entry));
    }
    // Weights short of the optimum do no harm, as their sum is tested exactly.
    tableau.optimise(f64::INFINITY);
    let prices = tableau.prices();
    let weights =
        (0..forms.len()).filter(|&j| prices[j] > LIGHTEST).map(|j| (j, prices[j] / scales[j]));
    let most = weights.clone().fold(0.0, |most, (_, w)| w.max(most));
    let whole = |(j, w): (usize, f64)| (j, (w / most * HEAVIEST).min(HEAVIEST).round() as u64);
    Ok(Strategies { mixture: weights.map(whole).collect(), reply: tableau.weights().collect() })
}

/// Whether the mixture has some weight and no positive coefficient.
pub fn refutes(forms: &[&BernsteinForm], mixture: &[(usize, u64)]) -> bool {
    let coefficient = |i: usize| -> i128 {
        let term = |&(j, weight): &(usize, u64)| i128::from(forms[j][i]) * i128::from(weight);
        mixture.iter().map(term).sum()
    };
    mixture.iter().any(|(_, weight)| *weight > 0)
        && (0..forms[0].len()).all(|i| coefficient(i) <= 0)
}
