//! Solids and their silhouettes.

use crate::Result;
use crate::algebra::number::Number;
use crate::budget::Budget;
use crate::formats;
use crate::formats::write::{self, FileFormat};
use crate::run::report::labels::Title;
use crate::silhouette::{self, ListedSolid, Silhouettes};
use crate::solid::{self, rounding};

/// A convex polyhedron with exact vertices. A clone is cheap, and shares the list of silhouettes.
#[derive(Clone, Debug)]
pub struct Solid {
    pub(super) listed: ListedSolid,
    pub(super) title: Title,
}

impl Solid {
    /// The solid of a name in the catalogue, or of a file in any format that the program reads.
    ///
    /// # Errors
    /// If there is no such solid, or the file does not describe one.
    pub fn load(name_or_path: &str) -> Result<Self> {
        let solid = formats::load(name_or_path)?;
        Ok(Self { title: Title::loaded(&solid), listed: solid.into() })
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
