//! Shows that images of triangles cover a cone of views, by cutting the cone until each part is in one.
//!
//! The cuts are along the sides of the triangles. A part is a convex polygon that is known by its walls.
//! Each side of the triangle around it is a combination of three of those with no negative weight, and
//! the checker is told which three.

use super::text::{Text, exponent_above, power_of_two};
use crate::algebra::number::vector::{
    Matrix, add, apply, cross, dot, neg, scaled, transpose, unit,
};
use crate::algebra::number::{Real, Vec3};
use crate::kernel::check::{Arithmetic, Ball, Triangle};
use crate::{Error, Result};
use itertools::Itertools;
use std::cell::LazyCell;
use std::cmp::Ordering;
use std::rc::Rc;

/// A triangle, and the smaller ones or the one target that it stands for.
pub struct Tile {
    pub triangle: Triangle,
    pub content: Content,
}

pub enum Content {
    Target(usize),
    Tiles(Vec<Tile>),
}

/// A direction, which is computed exactly only if a sign is in doubt.
#[derive(Clone)]
struct Ray<'a> {
    rough: [Ball; 3],
    exact: Rc<LazyCell<Vec3, Box<dyn FnOnce() -> Vec3 + 'a>>>,
}

impl<'a> Ray<'a> {
    fn lazy(rough: [Ball; 3], exact: impl FnOnce() -> Vec3 + 'a) -> Self {
        Self { rough, exact: Rc::new(LazyCell::new(Box::new(exact))) }
    }

    fn new(exact: Vec3) -> Self {
        Self::lazy(exact.each_ref().map(Ball::of), || exact)
    }

    fn cross(&self, other: &Self) -> Self {
        let (a, b) = (self.exact.clone(), other.exact.clone());
        Self::lazy(cross(&self.rough, &other.rough), move || cross(&a, &b))
    }

    fn opposite(&self) -> Self {
        let exact = self.exact.clone();
        Self::lazy(neg(&self.rough), move || neg(&exact))
    }

    /// The sign of the dot product.
    fn side(&self, other: &Self) -> Ordering {
        let rough = dot(&self.rough, &other.rough).known_sign();
        rough.unwrap_or_else(|| dot(&self.exact, &other.exact).sign())
    }
}

/// The inward normals of a triangle's sides, each opposite its corner. A flat triangle has none.
fn sides<'a>([a, b, c]: &[Ray<'a>; 3]) -> Option<[Ray<'a>; 3]> {
    let normals = [b.cross(c), c.cross(a), a.cross(b)];
    match a.side(&normals[0]) {
        Ordering::Greater => Some(normals),
        Ordering::Less => Some(normals.map(|normal| normal.opposite())),
        Ordering::Equal => None,
    }
}

/// The views that one map takes into one tile.
#[derive(Clone)]
struct Image<'a> {
    tile: &'a Tile,
    map: usize,
    corners: [Ray<'a>; 3],
    sides: [Ray<'a>; 3],
}

/// One side of a polygon, and the corner at its end.
#[derive(Clone)]
struct Side<'a> {
    /// The wall's place in the checker's list.
    number: usize,
    wall: Ray<'a>,
    corner: Ray<'a>,
}

/// A convex cone of views with an interior, counter-clockwise.
#[derive(Clone)]
pub struct Polygon<'a>(Vec<Side<'a>>);

impl<'a> Polygon<'a> {
    /// The polygon of these numbered walls, which are in their order around it, either way.
    pub fn new(walls: impl IntoIterator<Item = (usize, Vec3)>) -> Self {
        let mut walls =
            walls.into_iter().map(|(number, wall)| (number, Ray::new(wall))).collect_vec();
        if walls[0].1.cross(&walls[1].1).side(&walls[2].1).is_lt() {
            walls.reverse();
        }
        let side = |((number, wall), (_, next)): (&(usize, Ray<'a>), &(usize, Ray<'a>))| Side {
            number: *number,
            wall: wall.clone(),
            corner: wall.cross(next),
        };
        Self(walls.iter().circular_tuple_windows().map(side).collect())
    }

    /// The polygon of a triangle's sides, numbered as the checker does.
    pub fn of_triangle(triangle: &Triangle) -> Option<Self> {
        let sides = sides(&triangle.clone().map(Ray::new))?;
        Some(Self::new(sides.iter().map(|side| Vec3::clone(&side.exact)).enumerate()))
    }

    /// The part with `wall · u ≥ 0`, which must have an interior.
    pub fn clipped(self, number: usize, wall: Vec3) -> Self {
        self.part(number, &Ray::new(wall))
    }

    fn part(&self, number: usize, wall: &Ray<'a>) -> Self {
        let signs = self.0.iter().map(|side| wall.side(&side.corner)).collect_vec();
        let count = signs.len();
        let is_cut_off = |k: usize| signs[k % count].is_le();
        let Some(first) = (0..count).find(|&k| is_cut_off(k) && !is_cut_off(k + 1)) else {
            return self.clone();
        };
        if !signs.contains(&Ordering::Less) {
            return self.clone();
        }
        // The sides that keep one of their ends, and then the wall.
        let kept = (first + 1..).take_while(|&k| !is_cut_off(k)).count();
        let mut sides = (0..=kept).map(|k| self.0[(first + 1 + k) % count].clone()).collect_vec();
        sides[kept].corner = sides[kept].wall.cross(wall);
        sides.push(Side { number, wall: wall.clone(), corner: wall.cross(&sides[0].wall) });
        Self(sides)
    }

    fn has_corner(&self, wall: &Ray<'a>, sign: Ordering) -> bool {
        self.0.iter().any(|side| wall.side(&side.corner) == sign)
    }

    /// False only if they are surely apart.
    fn is_near(&self, image: &Image<'a>) -> bool {
        let is_behind =
            |wall: &Ray, u: &Ray| dot(&wall.rough, &u.rough).known_sign() == Some(Ordering::Less);
        !self.0.iter().any(|side| image.corners.iter().all(|u| is_behind(&side.wall, u)))
            && !image
                .sides
                .iter()
                .any(|wall| self.0.iter().all(|side| is_behind(wall, &side.corner)))
    }

    /// An image none of whose sides has all of the polygon behind it. The one around the polygon's middle is
    /// tried first, since exact tests on its neighbours would be costly.
    fn choose<'i>(&self, images: &[&'i Image<'a>]) -> Option<&'i Image<'a>> {
        let direction = |ray: &Ray| unit(&ray.rough.map(|x| x.middle));
        let middle = self.0.iter().fold([0.0; 3], |sum, side| add(&sum, &direction(&side.corner)));
        let depth = |image: &Image| {
            image
                .sides
                .iter()
                .map(|wall| dot(&direction(wall), &middle))
                .fold(f64::INFINITY, f64::min)
        };
        let ranked =
            images.iter().map(|&image| (depth(image), image)).sorted_by(|a, b| b.0.total_cmp(&a.0));
        let mut ranked = ranked.map(|(_, image)| image);
        ranked.find(|image| image.sides.iter().all(|wall| self.has_corner(wall, Ordering::Greater)))
    }

    /// Three walls of which `wall` is a combination with no negative weight.
    fn reasons(&self, wall: &Ray<'a>) -> [usize; 3] {
        let sides = &self.0;
        let is_passed = |&k: &usize| sides[0].wall.cross(&sides[k].wall).side(wall).is_le();
        let last = (2..sides.len() - 1).find(is_passed).unwrap_or(sides.len() - 1);
        [0, last - 1, last].map(|k| sides[k].number)
    }
}

/// Writes covers with one list of maps.
pub struct Coverer<'a> {
    maps: &'a [Matrix<Real>],
    rough_inverses: Vec<Matrix<Ball>>,
}

impl<'a> Coverer<'a> {
    pub fn new(maps: &'a [Matrix<Real>]) -> Self {
        let rough = |map| transpose(map).map(|row| row.each_ref().map(Ball::of));
        Self { maps, rough_inverses: maps.iter().map(rough).collect() }
    }

    /// Covers a polygon by images of the tiles. So far the checker has `walls` walls.
    pub fn write(
        &self,
        text: &mut Text,
        polygon: Polygon<'a>,
        walls: usize,
        tiles: &'a [Tile],
    ) -> Result<()> {
        let pairs = tiles.iter().cartesian_product(0..self.maps.len());
        let images = pairs.filter_map(|(tile, map)| self.image(tile, map));
        let images = images.filter(|image| polygon.is_near(image)).collect_vec();
        self.cover(text, &polygon, walls, &images.iter().collect_vec())
    }

    fn image(&self, tile: &'a Tile, map: usize) -> Option<Image<'a>> {
        let matrix = &self.maps[map];
        let corners = tile.triangle.each_ref().map(|corner| {
            let rough = apply(&self.rough_inverses[map], &corner.each_ref().map(Ball::of));
            Ray::lazy(rough, move || apply(&transpose(matrix), corner))
        });
        Some(Image { tile, map, sides: sides(&corners)?, corners })
    }

    fn cover(
        &self,
        text: &mut Text,
        polygon: &Polygon<'a>,
        walls: usize,
        images: &[&Image<'a>],
    ) -> Result<()> {
        let image =
            polygon.choose(images).ok_or_else(|| Error::input("its triangles leave a gap"))?;
        if let Some(wall) = image.sides.iter().find(|wall| polygon.has_corner(wall, Ordering::Less))
        {
            let size = wall.exact.iter().filter(|x| !x.is_zero()).map(exponent_above).max();
            text.word("cut").vector(&scaled(&wall.exact, &power_of_two(-size.unwrap_or(0))));
            for part in [wall.clone(), wall.opposite()].map(|wall| polygon.part(walls, &wall)) {
                let near = images.iter().copied().filter(|image| part.is_near(image)).collect_vec();
                self.cover(text, &part, walls + 1, &near)?;
            }
            return Ok(());
        }
        match &image.tile.content {
            Content::Target(target) => {
                let reasons = image.sides.each_ref().map(|wall| polygon.reasons(wall));
                text.word("within").words([*target, image.map]).words(reasons.as_flattened());
                Ok(())
            }
            Content::Tiles(tiles) => {
                let inner =
                    tiles.iter().filter_map(|tile| self.image(tile, image.map)).collect_vec();
                let near = inner.iter().filter(|image| polygon.is_near(image)).collect_vec();
                self.cover(text, polygon, walls, &near)
            }
        }
    }
}
