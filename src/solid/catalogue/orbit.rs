//! Orbits of a point under the groups that the definitions name.

use crate::algebra::number::expression::excerpt;
use crate::algebra::number::{Real, Vec3};
use crate::{Error, Result};
use std::collections::BTreeSet;

/// The most turns about z in a group.
const MAX_TURNS: usize = 120;

/// The generators that each word stands for: `[-2, 1, 3]` takes `(x, y, z)` to `(−y, x, z)`.
const WORDS: [(&str, &[[i8; 3]]); 8] = [
    ("cyclic", &[[2, 3, 1]]),
    ("permutations", &[[2, 3, 1], [2, 1, 3]]),
    ("signs", &[[-1, 2, 3], [1, -2, 3], [1, 2, -3]]),
    ("even-signs", &[[-1, -2, 3], [1, -2, -3]]),
    ("xy-signs", &[[-1, 2, 3], [1, -2, 3]]),
    ("inversion", &[[-1, -2, -3]]),
    ("quarter-turn", &[[-2, 1, 3]]),
    ("swap-and-flip", &[[2, 1, -3]]),
];

/// The orbit of a point, in descending order. `words` are those above, or `turns-N` for the `N`
/// turns about z, which the others must normalise.
pub fn orbit(mut point: Vec3, words: &str) -> Result<Vec<Vec3>> {
    let (mut generators, mut turns) = (Vec::new(), vec![[Real::one(), Real::zero()]]);
    for word in words.split([' ', ',']).filter(|word| !word.is_empty()) {
        if let Some((_, maps)) = WORDS.iter().find(|(known, _)| *known == word) {
            generators.extend_from_slice(maps);
        } else if let Some(Ok(count @ 1..=MAX_TURNS)) = word.strip_prefix("turns-").map(str::parse)
            && turns.len() == 1
        {
            turns = circle(count)?;
        } else {
            let known = WORDS.map(|(word, _)| word).join(", ");
            return Err(Error::input(format!(
                "`{}` is no group; there are {known}, and one of turns-1 to turns-{MAX_TURNS}",
                excerpt(word)
            )));
        }
    }
    if turns.len() > 1 && generators.iter().any(|map| map[2].abs() != 3) {
        return Err(Error::input("turns about z do not go with permutations of the coordinates"));
    }
    Real::unify(turns.iter_mut().flatten().chain(&mut point))?;
    let [x, y, z] = &point;
    let turned = |[cos, sin]: &[Real; 2]| [cos * x - sin * y, sin * x + cos * y, z.clone()];
    let mut open = Vec::from_iter(turns.iter().map(turned));
    let mut orbit = BTreeSet::new();
    while let Some(point) = open.pop() {
        let coordinate = |source: i8| {
            let value = &point[usize::from(source.unsigned_abs()) - 1];
            if source < 0 { -value } else { value.clone() }
        };
        if !orbit.contains(&point) {
            open.extend(generators.iter().map(|map| map.map(coordinate)));
            orbit.insert(point);
        }
    }
    Ok(orbit.into_iter().rev().collect())
}

/// The cosine and sine of `2πk/count` for each `k < count`, in one field.
pub fn circle(count: usize) -> Result<Vec<[Real; 2]>> {
    let stride = [1, 4, 2, 4][count % 4];
    let steps = count * stride;
    let fine = circle_in_steps(steps, Real::cos_turn(1, steps as i64)?);
    Ok(fine.into_iter().step_by(stride).collect())
}

/// The same for a multiple of four, where each sine is also a cosine, from `cos(2π/count)`.
pub fn circle_in_steps(count: usize, cosine: Real) -> Vec<[Real; 2]> {
    let doubled = &cosine + &cosine;
    let mut cosines = vec![Real::one(), cosine];
    for k in 2..count {
        cosines.push(match (count / 2).checked_sub(k) {
            None => -&cosines[k - count / 2],
            Some(mirrored) if mirrored < k => -&cosines[mirrored],
            _ => &doubled * &cosines[k - 1] - &cosines[k - 2],
        });
    }
    let point = |k: usize| [k, k + 3 * count / 4].map(|k| cosines[k % count].clone());
    (0..count).map(point).collect()
}
