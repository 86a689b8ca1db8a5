//! Charts that bring unbounded variables into boxes.
//!
//! The unbounded variables fall into groups, and each group is a projective space. In its inner
//! chart all its variables lie in `[−1, 1]`. In an outer chart, one is the largest in absolute
//! value: it is `±1/w` with `0 < w ≤ 1`, and each other is `y/w` with `|y| ≤ 1`. A polynomial is
//! multiplied by the least power of `w` that clears its denominators, which keeps its sign.
//!
//! Variables share a group when that raises no degree, as the three of a quadric do. Then the
//! polynomials need not vanish at infinity, and boxes there close like any others.

use crate::algebra::number::Real;
use crate::algebra::polynomial::meter::{Meter, Metered};
use crate::algebra::polynomial::sparse::Polynomial;
use crate::solver::formula::{Model, StrictSystem};
use malachite::Rational;
use malachite::base::num::arithmetic::traits::Reciprocal;

/// For one group, the variable that is largest and whether it is negative; `None` inside.
type Pole = Option<(usize, bool)>;

/// The coordinate `w` of a group takes the place of its largest variable.
#[derive(Clone)]
pub struct Chart(Vec<(Vec<usize>, Pole)>);

fn degree_in(exponents: &[u32], group: &[usize]) -> u32 {
    group.iter().filter_map(|&v| exponents.get(v)).sum()
}

fn group_degree(p: &Polynomial<Real>, group: &[usize]) -> u32 {
    let degrees = p.terms().map(|(exponents, _)| degree_in(exponents, group));
    degrees.max().unwrap_or(0)
}

impl Chart {
    /// The chart that is inner for all groups of these variables.
    pub fn inner(system: &StrictSystem, unbounded: &[usize], meter: &Meter) -> Metered<Self> {
        let terms: usize = system.inequalities.iter().map(|p| p.terms().len()).sum();
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for &v in unbounded {
            meter.charge(60 * (terms * (groups.len() + 1)) as u64)?;
            let suits = |group: &&mut Vec<usize>| {
                let joint = [&group[..], &[v]].concat();
                let keeps_degree = |p: &Polynomial<Real>| {
                    group_degree(p, &joint) == group_degree(p, group).max(p.degree_in(v))
                };
                system.inequalities.iter().all(keeps_degree)
            };
            match groups.iter_mut().find(suits) {
                Some(group) => group.push(v),
                None => groups.push(vec![v]),
            }
        }
        Ok(Self(groups.into_iter().map(|group| (group, None)).collect()))
    }

    /// The next chart. From the inner one, these go through all.
    pub fn next(&self) -> Option<Self> {
        let mut next = self.clone();
        for (group, pole) in &mut next.0 {
            *pole = match *pole {
                None => Some((group[0], false)),
                Some((v, false)) => Some((v, true)),
                Some((v, true)) => group.iter().find(|&&w| w > v).map(|&w| (w, false)),
            };
            if pole.is_some() {
                return Some(next);
            }
        }
        None
    }

    fn outer(&self) -> impl Iterator<Item = (&[usize], usize, bool)> {
        let groups = self.0.iter();
        groups.filter_map(|(group, pole)| pole.map(|(v, negative)| (&group[..], v, negative)))
    }

    /// The box of the chart, given the bounds of the variables. `None` if they rule the chart out.
    pub fn ranges(&self, bounds: &[[Option<Rational>; 2]]) -> Option<Vec<[Rational; 2]>> {
        let or_unit = |[lo, hi]: &[Option<Rational>; 2]| {
            [lo.clone().unwrap_or((-1).into()), hi.clone().unwrap_or(1.into())]
        };
        let mut ranges: Vec<_> = bounds.iter().map(or_unit).collect();
        for (group, pole) in &self.0 {
            for &v in group {
                let [lo, hi] = &bounds[v];
                let [least, most] = or_unit(&bounds[v]);
                ranges[v] = match *pole {
                    None => [least.max((-1).into()), most.min(1.into())],
                    Some((largest, negative)) if largest == v => {
                        // The variable times its sign, 1/w, lies from `near` to `far`.
                        let (near, far) = if negative {
                            (hi.as_ref().map(|x| -x), lo.as_ref().map(|x| -x))
                        } else {
                            (lo.clone(), hi.clone())
                        };
                        if far.as_ref().is_some_and(|far| *far <= 1) {
                            return None;
                        }
                        let near = near.unwrap_or_default().max(1.into());
                        [far.map(Rational::reciprocal).unwrap_or_default(), near.reciprocal()]
                    }
                    Some(_) => [-i32::from(least < 0), i32::from(most > 0)].map(Rational::from),
                };
            }
        }
        ranges.iter().all(|[lo, hi]| lo < hi).then_some(ranges)
    }

    /// A polynomial in the chart's coordinates that has the sign of `p`.
    pub fn pull_back(&self, p: &Polynomial<Real>, variables: usize) -> Polynomial<Real> {
        let degrees: Vec<u32> = self.outer().map(|(group, ..)| group_degree(p, group)).collect();
        Polynomial::from_terms(p.terms().map(|(exponents, c)| {
            let (mut exponents, mut c) = (exponents.to_vec(), c.clone());
            exponents.resize(variables, 0);
            for ((group, largest, negative), degree) in self.outer().zip(&degrees) {
                if negative && exponents[largest] % 2 == 1 {
                    c = -c;
                }
                exponents[largest] = degree - degree_in(&exponents, group);
            }
            (exponents, c)
        }))
    }

    /// The point with these coordinates, in which every `w` is positive.
    pub fn point(&self, mut coordinates: Model) -> Model {
        for (group, largest, negative) in self.outer() {
            let sign = Rational::from(if negative { -1 } else { 1 });
            let w = std::mem::replace(&mut coordinates[largest], sign);
            group.iter().for_each(|&v| coordinates[v] /= &w);
        }
        coordinates
    }
}
