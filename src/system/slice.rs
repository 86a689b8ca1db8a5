//! Slices: questions with the hole's view or the plug's view fixed, and what symmetry makes of them.
//!
//! Seen from `±g u`, with `g` a symmetry, a solid casts the shadow that it casts from `u` if the
//! determinant of `±g` is 1, and its mirror image if that is −1. A silhouette class is an orbit of
//! all the maps `±g`, so it holds shadows of both hands.

use crate::algebra::number::vector::{Matrix, apply, dot, neg};
use crate::algebra::number::{Real, Vec3};
use crate::silhouette::Silhouette;
use crate::solid::Solid;
use crate::{Error, Result};
use std::array::from_fn;

/// Views to hold fixed. Both are directions of any length, in the frame of the solid's vertices.
#[derive(Clone, Debug, Default)]
pub struct Slice {
    /// The view of the passage. It belongs to each silhouette class with a cell whose closure
    /// holds it.
    pub hole_view: Option<Vec3>,
    /// The direction, in the plug's own frame, from which the plug is seen: the passage's rotation
    /// takes it to a positive multiple of the view. Its opposite asks for the mirrored shadow.
    pub plug_view: Option<Vec3>,
}

impl Slice {
    /// Refuses a view that is no direction.
    pub(crate) fn validate(&self) -> Result<()> {
        for (view, name) in [(&self.hole_view, "hole"), (&self.plug_view, "plug")] {
            if view.as_ref().is_some_and(|v| v.iter().all(Real::is_zero)) {
                let message = format!("the {name} view is zero, which is no direction");
                return Err(Error::input(message));
            }
        }
        Ok(())
    }

    /// Whether some view of this silhouette's class fits the slice.
    pub(crate) fn meets(&self, solid: &Solid, silhouette: &Silhouette) -> Result<bool> {
        let Some(view) = &self.hole_view else {
            return Ok(true);
        };
        let (solid, view, walls) = in_one_field(solid, view, &silhouette.walls)?;
        Ok(maps(&solid).any(|(map, _)| touches(&walls, &apply(&map, &view))))
    }

    /// Whether some view of this very cell, its walls included, fits the slice.
    pub(crate) fn meets_cell(&self, silhouette: &Silhouette) -> Result<bool> {
        let Some(mut view) = self.hole_view.clone() else {
            return Ok(true);
        };
        let mut walls = silhouette.walls.clone();
        Real::unify(walls.iter_mut().flatten().chain(&mut view))?;
        Ok(touches(&walls, &view))
    }

    /// Whether the silhouette's cell alone would miss passages of its class: the plug's shadow is
    /// fixed, and no symmetry mirrors either that shadow or the cell.
    pub(super) fn needs_opposite_cell(
        &self,
        solid: &Solid,
        silhouette: &Silhouette,
    ) -> Result<bool> {
        let (None, Some(view)) = (&self.hole_view, &self.plug_view) else {
            return Ok(false);
        };
        let (solid, view, walls) = in_one_field(solid, view, &silhouette.walls)?;
        let mut mirrors = maps(&solid).filter(|(_, keeps_hand)| !keeps_hand);
        Ok(!mirrors.any(|(map, _)| {
            apply(&map, &view) == view || touches(&walls, &apply(&map, &silhouette.view))
        }))
    }
}

fn in_one_field(solid: &Solid, view: &Vec3, walls: &[Vec3]) -> Result<(Solid, Vec3, Vec<Vec3>)> {
    let mut vectors = [std::slice::from_ref(view), walls].concat();
    let solid = solid.with_numbers(vectors.as_flattened_mut())?;
    Ok((solid, vectors.remove(0), vectors))
}

/// The maps `±g`, each with whether its determinant is 1.
fn maps(solid: &Solid) -> impl Iterator<Item = (Matrix<Real>, bool)> {
    solid.symmetries().iter().flat_map(|g| {
        let opposite = g.matrix.each_ref().map(neg);
        [(g.matrix.clone(), g.is_rotation), (opposite, !g.is_rotation)]
    })
}

fn touches(walls: &[Vec3], view: &Vec3) -> bool {
    walls.iter().all(|wall| dot(wall, view).sign().is_ge())
}

/// The index of the coordinate of largest size, the last among equals.
pub(super) fn main_axis(v: &Vec3) -> usize {
    (0..3).max_by_key(|&k| v[k].abs()).unwrap_or(2)
}

pub(super) fn axis(k: usize) -> Vec3 {
    from_fn(|i| Real::from(i32::from(i == k)))
}
