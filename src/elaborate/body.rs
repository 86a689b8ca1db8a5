//! The copy of the solid that the verified checker computes with, and its group.
//!
//! That checker's machine words are in fixed point, so the centred vertices are scaled by a power of two
//! to a radius just below 1. It tests a few symmetries on every vertex, and the rest as products.

use super::survey::Survey;
use super::text::{Text, exponent_above, power_of_two};
use crate::Result;
use crate::algebra::number::vector::{Matrix, compose, identity, scaled, sub};
use crate::algebra::number::{Real, Vec3};
use crate::kernel::check::{Body, frame};
use itertools::Itertools;

pub struct SmallBody {
    /// Each point `p` of the statement becomes `2^exponent · p + offset`.
    pub exponent: i64,
    pub offset: Vec3,
    pub vertices: Vec<Vec3>,
    radius: Real,
    /// The group that the certificate's symmetries generate, the identity first.
    pub group: Vec<Symmetry>,
    /// The place in `group` of each of the certificate's symmetries.
    pub places: Vec<usize>,
}

pub struct Symmetry {
    pub matrix: Matrix<Real>,
    /// Two earlier ones whose product this is.
    factors: Option<[usize; 2]>,
}

impl SmallBody {
    pub fn of(survey: &Survey) -> Result<Self> {
        let (points, atlas) = (&survey.account().vertices, &survey.account().atlas);
        let Body { vertices: centred, radius, .. } = Body::new(points, &[])?;
        let exponent = -exponent_above(&radius);
        let factor = power_of_two(exponent);
        let mut body = Self {
            exponent,
            offset: scaled(&sub(&centred[0], &points[0]), &factor),
            vertices: centred.iter().map(|vertex| scaled(vertex, &factor)).collect(),
            radius: radius * factor,
            group: vec![Symmetry { matrix: identity(), factors: None }],
            places: Vec::new(),
        };
        for symmetry in atlas.iter().flat_map(|atlas| &atlas.body.symmetries) {
            let place =
                body.place(&symmetry.matrix).unwrap_or_else(|| body.generate(&symmetry.matrix));
            body.places.push(place);
        }
        Ok(body)
    }

    fn place(&self, matrix: &Matrix<Real>) -> Option<usize> {
        self.group.iter().position(|known| known.matrix == *matrix)
    }

    /// Adds a generator with all its products, and returns its place.
    fn generate(&mut self, matrix: &Matrix<Real>) -> usize {
        let place = self.group.len();
        self.group.push(Symmetry { matrix: matrix.clone(), factors: None });
        let generators = self.group.iter().positions(|g| g.factors.is_none()).skip(1).collect_vec();
        let mut next = 1;
        while next < self.group.len() {
            for &generator in &generators {
                let matrix = compose(&self.group[next].matrix, &self.group[generator].matrix);
                if self.place(&matrix).is_none() {
                    self.group.push(Symmetry { matrix, factors: Some([next, generator]) });
                }
            }
            next += 1;
        }
        place
    }

    /// The vector from one vertex to another.
    pub fn chord(&self, [v, w]: [usize; 2]) -> Vec3 {
        sub(&self.vertices[w], &self.vertices[v])
    }

    pub fn write(&self, text: &mut Text) {
        text.line("body").lines("vertex", &self.vertices, |text, vertex| text.vector(vertex));
        text.line("")
            .number(&power_of_two(self.exponent))
            .vector(&self.offset)
            .number(&self.radius);
        text.words(
            frame(&self.vertices).expect("the checker has found that the vertices span space"),
        );
        text.lines("symmetry", &self.group, |text, symmetry| {
            text.matrix(&symmetry.matrix)
                .list(symmetry.factors, |text, factors| text.words(factors))
        });
    }
}
