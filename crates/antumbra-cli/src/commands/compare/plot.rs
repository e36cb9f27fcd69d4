//! Error against time, as SVG.

use glam::{DVec2, dvec2};
use maud::{Markup, html};

use super::results::Row;

const SIZE: DVec2 = dvec2(620.0, 470.0);
/// The corners of the area within the axes.
const TOP_LEFT: DVec2 = dvec2(58.0, 12.0);
const BOTTOM_RIGHT: DVec2 = dvec2(606.0, 424.0);
/// The room that one letter of a label takes.
const LETTER: DVec2 = dvec2(7.0, 14.0);
const LONGEST_LABEL: usize = 36;

/// A logarithmic axis.
struct Axis {
    least: f64,
    most: f64,
}

impl Axis {
    /// An axis around the positive values. An error may be 0, and noise can make a time negative.
    fn around(values: impl Iterator<Item = f64>) -> Self {
        let range = values.filter(|&value| value > 0.0).map(|value| (value, value));
        let (least, most) = range.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((1.0, 1.0));
        Self { least: least.max(most / 1e4) / 1.45, most: most * 1.45 }
    }

    /// From 0 to 1. What is below the axis lies on its end.
    fn share(&self, value: f64) -> f64 {
        (value.max(self.least) / self.least).ln() / (self.most / self.least).ln()
    }

    /// Round values, and their text.
    fn ticks(&self) -> Vec<(f64, String)> {
        let digits: &[f64] =
            if self.most / self.least > 12.0 { &[1.0, 2.0, 5.0] } else { &[1.0, 2.0, 3.0, 5.0, 7.0] };
        let decade = |power: i32| {
            let decimals = (-power).max(0) as usize;
            digits
                .iter()
                .map(move |digit| digit * 10_f64.powi(power))
                .map(move |tick| (tick, format!("{tick:.decimals$}")))
        };
        let powers = self.least.log10().floor() as i32..=self.most.log10().floor() as i32;
        powers.flat_map(decade).filter(|(tick, _)| (self.least..=self.most).contains(tick)).collect()
    }
}

pub fn svg(rows: &[Row]) -> Markup {
    let time = Axis::around(rows.iter().map(|row| row.times.shadow_ms));
    let error = Axis::around(rows.iter().map(|row| row.error));
    let x = |value| (TOP_LEFT.x + (BOTTOM_RIGHT.x - TOP_LEFT.x) * time.share(value)).round();
    let y = |value| (BOTTOM_RIGHT.y - (BOTTOM_RIGHT.y - TOP_LEFT.y) * error.share(value)).round();
    let points: Vec<_> = rows.iter().map(|row| dvec2(x(row.times.shadow_ms), y(row.error))).collect();
    let names: Vec<_> = rows.iter().map(|row| shortened(&row.name)).collect();
    let labels = place_labels(&points, &names);
    let front = front(&points);
    let line: Vec<_> = front.iter().map(|point| format!("{},{}", point.x, point.y)).collect();
    let middle = (TOP_LEFT + BOTTOM_RIGHT) / 2.0;
    html! {
        svg.plot viewBox={ "0 0 " (SIZE.x) " " (SIZE.y) } role="img" aria-label="Error against time" {
            @for (tick, text) in time.ticks() {
                line.grid x1=(x(tick)) x2=(x(tick)) y1=(TOP_LEFT.y) y2=(BOTTOM_RIGHT.y) {}
                text.tick x=(x(tick)) y=(BOTTOM_RIGHT.y + 14.0) { (text) }
            }
            @for (tick, text) in error.ticks() {
                line.grid x1=(TOP_LEFT.x) x2=(BOTTOM_RIGHT.x) y1=(y(tick)) y2=(y(tick)) {}
                text.tick.end x=(TOP_LEFT.x - 6.0) y=(y(tick)) { (text) }
            }
            path.axes d={ "M" (TOP_LEFT.x) "," (TOP_LEFT.y) "V" (BOTTOM_RIGHT.y) "H" (BOTTOM_RIGHT.x) } {}
            text.tick x=(middle.x) y=(SIZE.y - 10.0) { "time that shadows add, ms" }
            text.tick transform={ "translate(9," (middle.y) ") rotate(-90)" } { "error, %" }
            polyline.front points=(line.join(" ")) {}
            @for (index, point) in points.iter().enumerate() {
                @let label = &labels[index];
                @let nearest = point.clamp(label.center - label.half, label.center + label.half);
                g.point.best[front.contains(point)] {
                    title { (rows[index].name) }
                    line x1=(point.x) y1=(point.y) x2=(nearest.x) y2=(nearest.y) {}
                    circle cx=(point.x) cy=(point.y) r="4.5" {}
                    text x=(label.center.x) y=(label.center.y) { (names[index]) }
                }
            }
        }
    }
}

fn shortened(name: &str) -> String {
    match name.char_indices().nth(LONGEST_LABEL) {
        Some((end, _)) => format!("{}…", &name[..end]),
        None => name.to_owned(),
    }
}

/// The points that no other beats in both time and error, from left to right. Less error is further down.
fn front(points: &[DVec2]) -> Vec<DVec2> {
    let beaten =
        |point: &DVec2| points.iter().any(|other| other != point && other.x <= point.x && other.y >= point.y);
    let mut front: Vec<_> = points.iter().copied().filter(|point| !beaten(point)).collect();
    front.sort_by(|a, b| a.x.total_cmp(&b.x));
    front
}

#[derive(Clone, Copy, Debug)]
struct Label {
    center: DVec2,
    half: DVec2,
}

impl Label {
    fn overlaps(&self, other: &Self) -> bool {
        (self.center - other.center).abs().cmplt(self.half + other.half).all()
    }
}

/// Gives each name the nearest place by its point that covers no point and no earlier name.
fn place_labels(points: &[DVec2], names: &[String]) -> Vec<Label> {
    const DIRECTIONS: [[f64; 2]; 8] = [
        [1.0, 0.0],
        [-1.0, 0.0],
        [0.0, -1.0],
        [0.0, 1.0],
        [1.0, -1.0],
        [1.0, 1.0],
        [-1.0, -1.0],
        [-1.0, 1.0],
    ];
    let mut taken: Vec<_> = points.iter().map(|&center| Label { center, half: DVec2::splat(5.0) }).collect();
    for (&point, name) in points.iter().zip(names) {
        let half = LETTER * dvec2(name.chars().count() as f64, 1.0) / 2.0;
        let at = |gap: u32, direction: [f64; 2]| Label {
            center: point + DVec2::from(direction) * (half + f64::from(gap)),
            half,
        };
        let is_free = |label: &Label| {
            let inside = (label.center - half).cmpge(TOP_LEFT) & (label.center + half).cmple(BOTTOM_RIGHT);
            inside.all() && !taken.iter().any(|other| other.overlaps(label))
        };
        let mut places = (7..200).step_by(7).flat_map(|gap| DIRECTIONS.map(|direction| at(gap, direction)));
        taken.push(places.find(is_free).unwrap_or(at(7, DIRECTIONS[0])));
    }
    taken.split_off(points.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_axis_holds_zero_and_negative_values() {
        for values in [vec![0.0], vec![-3.0, 0.0, 40.0], vec![1e-12, 0.3], vec![7.3]] {
            let axis = Axis::around(values.iter().copied());
            assert!(values.iter().all(|&value| (0.0..1.0).contains(&axis.share(value))), "{values:?}");
            assert!((1..=15).contains(&axis.ticks().len()), "{values:?}");
        }
    }

    #[test]
    fn names_at_one_point_do_not_cover_each_other() {
        let labels = place_labels(&[dvec2(590.0, 400.0); 12], &vec!["silhouette".to_owned(); 12]);
        for (index, label) in labels.iter().enumerate() {
            assert!(!labels[..index].iter().any(|other| other.overlaps(label)), "{labels:?}");
        }
    }

    #[test]
    fn the_front_leaves_out_what_is_both_slower_and_worse() {
        let [fast, exact, neither] = [dvec2(1.0, 2.0), dvec2(5.0, 9.0), dvec2(6.0, 3.0)];
        assert_eq!(front(&[exact, neither, fast]), [fast, exact]);
    }
}
