//! Points and segments in the plane.

/// East, then north.
pub type Point = [f64; 2];

pub fn swapped([x, y]: Point) -> Point {
    [y, x]
}

pub fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

pub fn norm([x, y]: Point) -> f64 {
    x.hypot(y)
}

pub fn cross(a: Point, b: Point) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

pub fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

/// The point at a `share` of the way from `a` to `b`.
pub fn between(a: Point, b: Point, share: f64) -> Point {
    [0, 1].map(|axis| a[axis] + share * (b[axis] - a[axis]))
}

/// At what share of the way from `a` to `b` a segment comes nearest to `point`, and how near.
pub fn approach(a: Point, b: Point, point: Point) -> (f64, f64) {
    let along = minus(b, a);
    let share = dot(minus(point, a), along) / dot(along, along).max(f64::MIN_POSITIVE);
    let share = share.clamp(0.0, 1.0);
    (share, norm(minus(between(a, b, share), point)))
}

/// The lower left and upper right corners of the box round some points.
pub fn bounds(points: impl IntoIterator<Item = Point>) -> [Point; 2] {
    points.into_iter().fold([[f64::MAX; 2], [f64::MIN; 2]], |[low, high], [x, y]| {
        [[low[0].min(x), low[1].min(y)], [high[0].max(x), high[1].max(y)]]
    })
}

/// Exactly `N` finite numbers between commas or spaces.
pub fn numbers<const N: usize>(text: &str) -> Option<[f64; N]> {
    let words = text.split([',', ' ']).filter(|word| !word.is_empty());
    let numbers = words.map(|word| word.parse().ok().filter(|number: &f64| number.is_finite()));
    numbers.collect::<Option<Vec<_>>>()?.try_into().ok()
}
