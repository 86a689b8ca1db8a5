//! Solids and their silhouettes.

use crate::algebra::number::Number;
use crate::algebra::number::expression::Scope;
use crate::budget::Budget;
use crate::formats;
use crate::formats::write::{self, FileFormat};
use crate::run::area;
use crate::run::report::labels::{Standing, Title};
use crate::silhouette::{self, ListedSolid, Silhouettes};
use crate::solid::{self, rounding};
use crate::{Error, Result};
use itertools::Itertools;
use std::f64::consts::PI;

/// A convex polyhedron with exact vertices. A clone is cheap, and shares the list of silhouettes.
#[derive(Clone, Debug)]
pub struct Solid {
    pub(super) listed: ListedSolid,
    pub(super) title: Title,
}

fn scope(constants: &[(&str, Number)]) -> Result<Scope> {
    match constants.iter().map(|(name, _)| name).duplicates().next() {
        Some(name) => Err(Error::input(format!("the constant {name:?} is given two values"))),
        None => Ok(Scope::replacing(
            constants.iter().map(|(name, x)| (name.to_string(), x.value.clone())),
        )),
    }
}

/// Puts the values in its name. Without them a claim, an export or a picture would be about the file's own.
fn with_values(solid: solid::Solid, constants: &[(&str, Number)]) -> solid::Solid {
    let values =
        constants.iter().map(|(name, value)| format!("{name} = {}", value.brief())).join(", ");
    let name = format!("{} ({values})", solid.name());
    if constants.is_empty() { solid } else { solid.renamed(name) }
}

impl Solid {
    /// The solid of a name in the catalogue, or of a file in any format that the program reads. A
    /// certificate gives its points.
    ///
    /// # Errors
    /// If there is no such solid, or the file does not describe one.
    pub fn load(name_or_path: &str) -> Result<Self> {
        Self::load_with(name_or_path, &[])
    }

    /// The same, with other values for some constants that the file defines. Its name says which.
    ///
    /// # Errors
    /// Also if the file does not define one of them.
    pub fn load_with(name_or_path: &str, constants: &[(&str, Number)]) -> Result<Self> {
        let solid = with_values(formats::load_in(&scope(constants)?, name_or_path)?, constants);
        Ok(Self { title: Title::loaded(&solid), listed: solid.into() })
    }

    /// The solid of a text in any format of a file, with other values for some of its constants.
    ///
    /// ```
    /// let solid = rupert::Solid::parse("box", "h = 1\n(±1, ±1, ±h)", &[("h", 2.into())])?;
    /// assert_eq!(solid.symmetries().len(), 16);
    /// # Ok::<(), rupert::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`load_with`](Self::load_with).
    pub fn parse(name: &str, text: impl AsRef<[u8]>, constants: &[(&str, Number)]) -> Result<Self> {
        let solid = with_values(
            formats::solid_of(name, text.as_ref(), &scope(constants)?)
                .map_err(|error| error.at(name))?,
            constants,
        );
        Ok(Self { title: Title::given(&solid), listed: solid.into() })
    }

    /// The polar dual in the unit sphere about the mean of the vertices, which becomes the origin. Its
    /// vertex `i` is the pole of face `i`.
    ///
    /// # Errors
    /// If its numbers are past the limits.
    pub fn dual(&self) -> Result<Self> {
        let mut solid =
            solid::Solid::new(&format!("dual of {}", self.name()), self.listed.poles())?;
        self.notes().iter().for_each(|note| solid.add_note(note.clone()));
        let title =
            Title { standing: Standing::Unknown, words: format!("the dual of {}", self.words()) };
        Ok(Self { title, listed: solid.into() })
    }

    /// Whether the other is exactly this solid, up to position, size and reflection.
    ///
    /// ```
    /// use rupert::Solid;
    ///
    /// assert!(Solid::load("cube")?.dual()?.is_similar_to(&Solid::load("octahedron")?)?);
    /// # Ok::<(), rupert::Error>(())
    /// ```
    ///
    /// # Errors
    /// If they agree to many digits, and no field within the limits holds the numbers of both.
    pub fn is_similar_to(&self, other: &Self) -> Result<bool> {
        solid::are_similar(&self.listed, &other.listed)
    }

    /// The convex hull of `points`. Claims call it `name`, unless that could be taken for another
    /// solid of the catalogue.
    ///
    /// ```
    /// let corners = [[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]];
    /// let solid = rupert::Solid::new("tetrahedron", corners.map(|c| c.map(rupert::Number::from)))?;
    /// assert_eq!(solid.silhouette_classes(), 2);
    /// # Ok::<(), rupert::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the hull has no volume, or its numbers are past the limits.
    pub fn new(name: &str, points: impl IntoIterator<Item = [Number; 3]>) -> Result<Self> {
        let points = points.into_iter().map(|point| point.map(|x| x.value));
        let solid = solid::Solid::new(name, points.collect())?;
        Ok(Self { title: Title::given(&solid), listed: solid.into() })
    }

    /// The exact solid that this one approximates, if its coordinates look rounded, and else the
    /// same. Its last note says which it is, and how far the vertices have moved.
    ///
    /// ```
    /// let rows = ["1 1 1", "1 -1 -1", "-1 1 -1", "-1 -1 1.00001"];
    /// let point = |row: &str| [0, 1, 2].map(|i| row.split(' ').nth(i).unwrap().parse().unwrap());
    /// let rounded = rupert::Solid::new("measured", rows.map(point))?;
    /// assert_eq!(rounded.snap()?.name(), "tetrahedron");
    /// # Ok::<(), rupert::Error>(())
    /// ```
    ///
    /// # Errors
    /// If it has too many vertices, or no exact solid with its symmetries is within the limits.
    pub fn snap(&self) -> Result<Self> {
        let solid = rounding::snap(&self.listed)?;
        Ok(Self { title: Title::given(&solid), listed: solid.into() })
    }

    /// Its name in the catalogue, the path of its file, or the name that it was given.
    pub fn name(&self) -> &str {
        self.listed.name()
    }

    /// The corners of the hull, in the frame and the order of the input.
    pub fn vertices(&self) -> Vec<[Number; 3]> {
        self.listed.vertices().iter().map(Number::array).collect()
    }

    /// The ends of each edge, as indices of vertices.
    pub fn edges(&self) -> &[[usize; 2]] {
        self.listed.edges()
    }

    /// The vertices of each face, counter-clockwise from outside.
    pub fn faces(&self) -> &[Vec<usize>] {
        self.listed.faces()
    }

    /// Each symmetry, reflections included, as the vertex that it takes each vertex to.
    pub fn symmetries(&self) -> impl ExactSizeIterator<Item = &[usize]> {
        self.listed.symmetries().iter().map(|symmetry| &symmetry.permutation[..])
    }

    /// Whether the reflection in its centre is a symmetry.
    pub fn is_centrally_symmetric(&self) -> bool {
        self.listed.is_centrally_symmetric()
    }

    /// Warnings about how the input was taken, such as points that were dropped.
    pub fn notes(&self) -> &[String] {
        self.listed.notes()
    }

    /// How many silhouettes there are up to symmetry. They are numbered from 0.
    pub fn silhouette_classes(&self) -> usize {
        match self.listed.silhouettes(Budget::default()) {
            Ok(all) => all.classes.len(),
            Err(_) => Silhouettes::of(&self.listed).classes.len(),
        }
    }

    /// The silhouettes up to symmetry, in the order of their numbers.
    ///
    /// ```
    /// let tetrahedron = rupert::Solid::load("tetrahedron")?;
    /// let shapes = tetrahedron.silhouettes()?.into_iter().map(|s| (s.cell.cycle.len(), s.orbit_size));
    /// assert_eq!(shapes.collect::<Vec<_>>(), [(3, 8), (4, 6)]);
    /// # Ok::<(), rupert::Error>(())
    /// ```
    ///
    /// # Errors
    /// If they are too many to list.
    pub fn silhouettes(&self) -> Result<Vec<Silhouette>> {
        let classes = self.listed.silhouettes(Budget::default())?.classes.iter().enumerate();
        let silhouette = |(index, class): (usize, &silhouette::Silhouette)| Silhouette {
            index,
            cell: Cell::new(class),
            orbit_size: class.orbit_size,
            share: share(class),
        };
        Ok(classes.map(silhouette).collect())
    }

    /// All the cells of a silhouette, its own [`cell`](Silhouette::cell) first.
    ///
    /// # Errors
    /// If there is no such silhouette, or they are too many to list.
    pub fn orbit(&self, silhouette: usize) -> Result<Vec<Cell>> {
        let class = self.listed.silhouettes(Budget::default())?.get(silhouette)?;
        let alone = Silhouettes { total: class.orbit_size, classes: vec![class.clone()] };
        Ok(alone.every(&self.listed).iter().map(|(_, cell)| Cell::new(cell)).collect())
    }

    /// Lists the silhouettes within the budget, for all later calls, and counts their cells.
    pub(crate) fn cells(&self, budget: Budget) -> Result<usize> {
        Ok(self.listed.silhouettes(budget)?.total)
    }

    /// What claims call it.
    pub(crate) fn words(&self) -> &str {
        &self.title.words
    }

    pub(crate) fn with_note(self, note: &str) -> Self {
        let mut solid = solid::Solid::clone(&self.listed);
        solid.add_note(note.into());
        Self { listed: solid.into(), ..self }
    }

    pub(crate) fn rotations(&self) -> usize {
        self.listed.symmetries().iter().filter(|symmetry| symmetry.is_rotation).count()
    }

    /// The degree and the generator of the field of the coordinates, unless they are rational.
    pub(crate) fn field(&self) -> Option<(usize, String)> {
        self.listed.field().map(|field| (field.degree(), field.to_string()))
    }

    /// The content of a file, and whether that keeps the coordinates as they are.
    pub(crate) fn text(&self, format: FileFormat, digits: usize) -> (String, bool) {
        (write::text(&self.listed, format, digits), write::is_exact(&self.listed, format, digits))
    }
}

/// An outline of the solid, up to its symmetries and the reversal of the view.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Silhouette {
    /// Its number, which [`Question::silhouette`](crate::Question::silhouette) takes.
    pub index: usize,
    /// One of the cells that have it.
    pub cell: Cell,
    /// How many cells have it.
    pub orbit_size: usize,
    /// The share of all views that have it, from 0 to 1, in floating point.
    pub share: f64,
}

fn share(class: &silhouette::Silhouette) -> f64 {
    let fan = class.corners[1..]
        .iter()
        .tuple_windows()
        .map(|(a, b)| [&class.corners[0], a, b].map(Clone::clone));
    fan.map(|triangle| area(&triangle)).sum::<f64>() * class.orbit_size as f64 / (4.0 * PI)
}

/// A convex cone of views, from all of which the same edges bound the shadow.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cell {
    /// The vertices along those edges, counter-clockwise seen from the tip of the view.
    pub cycle: Vec<usize>,
    /// A short integer vector strictly inside.
    pub view: [Number; 3],
    /// The corners, counter-clockwise from outside.
    pub corners: Vec<[Number; 3]>,
    /// The views inside have a positive product with each. Wall `i` holds corners `i` and `i + 1`.
    pub walls: Vec<[Number; 3]>,
}

impl Cell {
    fn new(class: &silhouette::Silhouette) -> Self {
        Self {
            cycle: class.cycle.clone(),
            view: Number::array(&class.view),
            corners: class.corners.iter().map(Number::array).collect(),
            walls: class.walls.iter().map(Number::array).collect(),
        }
    }
}
