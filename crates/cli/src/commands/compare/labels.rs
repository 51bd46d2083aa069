//! Finding room for the labels of a scatter plot.
//!
//! Each label in turn takes the cheapest spot of a fine grid. Distance from its dot costs, a
//! line through a label costs more, and covering a dot or a label costs more than all else.

use std::ops::Range;

use bitpress_explain::internal::svg::{LINE_HEIGHT, Point};

const GRID_STEP: usize = 4;
const DOT_RADIUS: i32 = 7;
/// In pixels of distance.
const CROSSING_COST: i64 = 80;
const OVERLAP_COST: i64 = 1 << 30;

/// An upright rectangle.
#[derive(Clone, Copy)]
pub struct Spot {
    pub centre: Point,
    /// Half its width, and half its height.
    reach: Point,
}

impl Spot {
    /// Its point that is nearest to `(x, y)`.
    pub fn nearest_to(self, (x, y): Point) -> Point {
        let Self { centre, reach } = self;
        (
            x.clamp(centre.0 - reach.0, centre.0 + reach.0),
            y.clamp(centre.1 - reach.1, centre.1 + reach.1),
        )
    }

    fn overlaps(self, other: Self) -> bool {
        (self.centre.0 - other.centre.0).abs() < self.reach.0 + other.reach.0
            && (self.centre.1 - other.centre.1).abs() < self.reach.1 + other.reach.1
    }

    fn is_crossed_by(self, [from, to]: [Point; 2]) -> bool {
        // Most lines are nowhere near.
        let misses = |a: i32, b: i32, centre: i32, reach: i32| {
            a.min(b) >= centre + reach || a.max(b) <= centre - reach
        };
        let Self { centre, reach } = self;
        if misses(from.0, to.0, centre.0, reach.0) || misses(from.1, to.1, centre.1, reach.1) {
            return false;
        }
        let steps = distance(from, to) / 3 + 1;
        let along = |step| {
            (from.0 + (to.0 - from.0) * step / steps, from.1 + (to.1 - from.1) * step / steps)
        };
        (0..=steps).map(along).any(|centre| self.overlaps(Self { centre, reach: (0, 0) }))
    }
}

/// A spot within `bounds` for the label of each of `dots`, away from the line through `path`.
pub fn place(
    dots: &[Point],
    widths: &[i32],
    path: &[Point],
    bounds: (Range<i32>, Range<i32>),
) -> Vec<Spot> {
    let mut taken: Vec<Spot> =
        dots.iter().map(|&centre| Spot { centre, reach: (DOT_RADIUS, DOT_RADIUS) }).collect();
    let mut lines: Vec<[Point; 2]> = path.windows(2).map(|ends| [ends[0], ends[1]]).collect();
    for (&dot, &width) in dots.iter().zip(widths) {
        let reach = (width / 2 + 5, LINE_HEIGHT / 2);
        let grid =
            |range: &Range<i32>, reach| (range.start + reach..range.end - reach).step_by(GRID_STEP);
        let centres =
            grid(&bounds.0, reach.0).flat_map(|x| grid(&bounds.1, reach.1).map(move |y| (x, y)));
        // Among spots that are equally near, one that is level with its dot reads best.
        let remoteness =
            |spot: Spot| distance(dot, spot.nearest_to(dot)) + (spot.centre.1 - dot.1).abs() / 3;
        let mut spots: Vec<_> = centres
            .map(|centre| Spot { centre, reach })
            .map(|spot| (remoteness(spot), spot))
            .collect();
        spots.sort_by_key(|spot| spot.0);

        let mut best = (i64::MAX, Spot { centre: dot, reach });
        for (remoteness, spot) in spots {
            let mut cost = i64::from(remoteness);
            if cost >= best.0 {
                break;
            }
            if taken.iter().any(|other| other.overlaps(spot)) {
                cost += OVERLAP_COST;
            } else {
                let leader = [dot, spot.nearest_to(dot)];
                let crossings = lines.iter().filter(|&&line| spot.is_crossed_by(line)).count()
                    + taken[dots.len()..]
                        .iter()
                        .filter(|label| label.is_crossed_by(leader))
                        .count();
                cost += CROSSING_COST * crossings as i64;
            }
            if cost < best.0 {
                best = (cost, spot);
            }
        }
        lines.push([dot, best.1.nearest_to(dot)]);
        taken.push(best.1);
    }
    taken.split_off(dots.len())
}

fn distance(a: Point, b: Point) -> i32 {
    ((a.0 - b.0).pow(2) + (a.1 - b.1).pow(2)).isqrt()
}
