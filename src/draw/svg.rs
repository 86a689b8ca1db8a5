//! A small SVG canvas, in pixels with `y` down. All text goes through [`escape`].

use crate::algebra::number::vector::{add, cross, dot, unit};
use crate::search::shadow::{Point, around};
use itertools::Itertools;
use std::fmt::{self, Display};

#[derive(Clone, Copy)]
pub struct Colour([u8; 3]);

pub const BLUE: Colour = Colour([0x3d, 0x7e, 0xb8]);
pub const ORANGE: Colour = Colour([0xe8, 0x8c, 0x1e]);
pub const GREY: Colour = Colour([0x96, 0x9a, 0xa0]);
pub const RED: Colour = Colour([0xc4, 0x16, 0x3c]);
pub const INK: Colour = Colour([0x22, 0x2b, 0x36]);
pub const WHITE: Colour = Colour([0xff; 3]);

impl Colour {
    /// This colour, mixed with a share of white.
    pub fn pale(self, share: f64) -> Self {
        Self(self.0.map(|c| c + (f64::from(255 - c) * share) as u8))
    }
}

impl Display for Colour {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(out, "#{red:02x}{green:02x}{blue:02x}")
    }
}

/// Where the plane of a shadow, with `y` up, lies on the canvas.
#[derive(Clone, Copy)]
pub struct Window {
    pub origin: Point,
    pub zoom: f64,
}

impl Window {
    pub fn at(&self, point: &[f64]) -> Point {
        [self.origin[0] + self.zoom * point[0], self.origin[1] - self.zoom * point[1]]
    }
}

/// What the user chooses to have written on a picture.
pub struct Captions {
    pub title: String,
    pub has_vertex_numbers: bool,
}

pub struct Canvas {
    text: String,
    width: f64,
    has_vertex_numbers: bool,
}

impl Canvas {
    /// A white canvas with the title as its heading, and a line below that.
    pub fn new([width, height]: Point, captions: &Captions, subject: &str) -> Self {
        let Captions { title: name, has_vertex_numbers } = captions;
        let text = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"Helvetica, Arial, sans-serif\" \
             stroke-linejoin=\"round\" role=\"img\">\n<title>{}: {}</title>\n\
             <rect width=\"100%\" height=\"100%\" fill=\"{WHITE}\"/>\n",
            escape(name),
            escape(subject),
        );
        let mut canvas = Self { text, width, has_vertex_numbers: *has_vertex_numbers };
        canvas.line_of_text(34.0, 20.0, name);
        canvas.line_of_text(56.0, 13.0, subject);
        canvas
    }

    /// Text from the left margin, cut to the width of the canvas.
    fn line_of_text(&mut self, y: f64, size: f64, text: &str) {
        let room = ((self.width - 48.0) / (0.54 * size)) as usize;
        let mut shown: String = text.chars().take(room).collect();
        if shown.len() < text.len() {
            shown.push('…');
        }
        self.text([24.0, y], size, "start", &shown);
    }

    pub fn text(&mut self, [x, y]: Point, size: f64, anchor: &str, text: &str) {
        self.text += &format!(
            "<text x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{size}\" text-anchor=\"{anchor}\" \
             fill=\"{INK}\">{}</text>\n",
            escape(text)
        );
    }

    /// Text that runs upwards, about its middle.
    pub fn upright_text(&mut self, [x, y]: Point, size: f64, text: &str) {
        self.text += &format!("<g transform=\"rotate(-90 {x:.1} {y:.1})\">\n");
        self.text([x, y], size, "middle", text);
        self.text += "</g>\n";
    }

    /// The number of a vertex in a ring, if the captions ask for those.
    pub fn vertex_number(&mut self, [x, y]: Point, number: usize, colour: Colour) {
        if self.has_vertex_numbers {
            self.circle([x, y], if number < 100 { 7.0 } else { 9.0 }, Some(WHITE), (colour, 1.0));
            self.text([x, y + 3.2], 9.0, "middle", &number.to_string());
        }
    }

    /// A line through some points.
    pub fn line(&mut self, points: &[Point], stroke: (Colour, f64)) {
        let points = points.iter().map(|[x, y]| format!("{x:.1},{y:.1}")).join(" ");
        self.text += &format!("<polyline points=\"{points}\" {}/>\n", style(None, stroke));
    }

    /// Polygons of one style, as one path.
    pub fn polygons(
        &mut self,
        polygons: &[Vec<Point>],
        fill: Option<Colour>,
        stroke: (Colour, f64),
    ) {
        let outline = |polygon: &Vec<Point>| {
            let points = polygon.iter().map(|[x, y]| format!("{x:.1} {y:.1}"));
            format!("M{}Z", points.dedup().join(" "))
        };
        let path = polygons.iter().filter(|polygon| !polygon.is_empty()).map(outline).join("");
        if !path.is_empty() {
            self.text += &format!("<path d=\"{path}\" {}/>\n", style(fill, stroke));
        }
    }

    pub fn circle(
        &mut self,
        [x, y]: Point,
        radius: f64,
        fill: Option<Colour>,
        stroke: (Colour, f64),
    ) {
        let style = style(fill, stroke);
        self.text += &format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius}\" {style}/>\n");
    }

    /// The faces of a solid that look along `z`, lit from the upper left. Returns their vertices.
    pub fn solid(
        &mut self,
        window: Window,
        vertices: &[[f64; 3]],
        faces: &[Vec<usize>],
        colour: Colour,
    ) -> Vec<usize> {
        let (light, mut seen) = (unit(&[-0.5, 0.7, 1.0]), Vec::new());
        for face in faces {
            let sides = around(face).map(|(&a, &b)| cross(&vertices[a], &vertices[b]));
            let normal = unit(&sides.fold([0.0; 3], |sum, side| add(&sum, &side)));
            if normal[2] > 1e-6 {
                let polygon = face.iter().map(|&i| window.at(&vertices[i])).collect();
                let fill = colour.pale(0.3 + 0.45 * dot(&normal, &light).max(-0.5));
                self.polygons(&[polygon], Some(fill), (colour, 0.7));
                seen.extend(face);
            }
        }
        seen.into_iter().unique().collect()
    }

    pub fn finish(self) -> String {
        self.text + "</svg>\n"
    }
}

fn style(fill: Option<Colour>, (stroke, width): (Colour, f64)) -> String {
    let fill = fill.map_or("none".to_owned(), |fill| fill.to_string());
    format!("fill=\"{fill}\" stroke=\"{stroke}\" stroke-width=\"{width}\"")
}

/// The corners of the square with this centre and half side.
pub fn square([x, y]: Point, half: f64) -> Vec<Point> {
    let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
    corners.map(|[i, j]| [x + i * half, y + j * half]).to_vec()
}

/// "1 cell", "2 cells".
pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// Character data for XML. What XML cannot hold becomes the replacement character.
fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        match c {
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            '"' => escaped += "&quot;",
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(c),
        }
    }
    escaped
}
