//! Points, and the few things about them that `geo` has no single call for.

use geo::{BoundingRect, Line, LineLocatePoint, LineString, Rect, Vector2DOps};

/// East, then north.
pub type Point = geo::Coord;

pub fn swapped(Point { x, y }: Point) -> Point {
    Point { x: y, y: x }
}

/// The point at a `share` of the way along a segment.
pub fn along(segment: Line, share: f64) -> Point {
    segment.start + segment.delta() * share
}

/// At what share of the way along it a segment comes nearest to `point`, and how near.
pub fn approach(segment: Line, point: Point) -> (f64, f64) {
    let share = segment.line_locate_point(&point.into()).unwrap_or(0.0);
    (share, (along(segment, share) - point).magnitude())
}

/// The angle from one direction to another, in degrees to the left.
pub fn angle(from: Point, to: Point) -> f64 {
    from.wedge_product(to).atan2(from.dot_product(to)).to_degrees()
}

/// The box round some points, or round the origin if there are none.
pub fn bounds(points: impl IntoIterator<Item = Point>) -> Rect {
    let origin = Point::default();
    LineString::from_iter(points).bounding_rect().unwrap_or(Rect::new(origin, origin))
}

/// Exactly `N` finite numbers between commas or spaces.
pub fn numbers<const N: usize>(text: &str) -> Option<[f64; N]> {
    let words = text.split([',', ' ']).filter(|word| !word.is_empty());
    let numbers = words.map(|word| word.parse().ok().filter(|number: &f64| number.is_finite()));
    numbers.collect::<Option<Vec<_>>>()?.try_into().ok()
}

/// How deep the brackets of some well-known text nest. Its parsers recurse that deep.
pub fn nesting(text: &str) -> usize {
    let depths = text.bytes().scan(0_usize, |depth, byte| {
        *depth += usize::from(matches!(byte, b'(' | b'['));
        *depth = depth.saturating_sub(usize::from(matches!(byte, b')' | b']')));
        Some(*depth)
    });
    depths.max().unwrap_or(0)
}
