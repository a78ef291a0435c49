//! The layout of a vertex that the CPU has prepared: a row of vectors, which the geometry fills and a shader reads.

/// What one vector of a row holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Column {
    /// In WebGPU's clip coordinates.
    Position,
    Color,
    /// The secondary colour, with the fog distance in place of alpha.
    Secondary,
    /// The coordinates of one unit, or the s and t of two.
    Coords(usize),
    /// In x, the fog distance, where the secondary colour needs its alpha.
    Fog,
    /// Four of the distances that [`distance_place`] lays out.
    Distances(usize),
    /// In x, the polygon offset of an outline.
    Offset,
    /// Where a fragment lies in its point or line.
    Shape,
    /// Where a fragment lies in its image.
    Pixel,
    /// Where that image lies in the tables, as integers.
    Image,
}

/// The columns that follow the coordinates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Tail {
    /// The user's planes that cut each fragment.
    pub clip_planes: usize,
    pub offset: bool,
    pub shape: bool,
    pub image: bool,
}

impl Tail {
    pub const NONE: Self = Self { clip_planes: 0, offset: false, shape: false, image: false };

    pub fn columns(self) -> impl Iterator<Item = Column> {
        let others = [
            (self.offset, Column::Offset),
            (self.shape, Column::Shape),
            (self.image, Column::Pixel),
            (self.image, Column::Image),
        ];
        (0..distance_vectors(self.clip_planes))
            .map(Column::Distances)
            .chain(others.into_iter().filter_map(|(has, column)| has.then_some(column)))
    }
}

/// The vector and the lane of a distance. Distance 0 is a vertex shader's for fog, and the next are the clip planes'.
pub fn distance_place(index: usize) -> (usize, usize) {
    (index / 4, index % 4)
}

/// The vectors that hold the distances to some clip planes.
pub fn distance_vectors(clip_planes: usize) -> usize {
    if clip_planes > 0 { distance_place(clip_planes).0 + 1 } else { 0 }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RowLayout {
    pub secondary: bool,
    /// The vectors of texture coordinates.
    pub coords: usize,
    /// Whether the fog distance has a column of its own.
    pub fog: bool,
    pub tail: Tail,
}

impl RowLayout {
    pub const POSITION: usize = 0;
    pub const COLOR: usize = 1;
    pub const SECONDARY: usize = 2;

    pub fn first_coord(self) -> usize {
        Self::SECONDARY + usize::from(self.secondary)
    }

    pub fn columns(self) -> impl Iterator<Item = Column> {
        let head = [Column::Position, Column::Color, Column::Secondary].into_iter().take(self.first_coord());
        let coords = (0..self.coords).map(Column::Coords);
        head.chain(coords).chain(self.fog.then_some(Column::Fog)).chain(self.tail.columns())
    }
}
