//! index.html: one file with no script. Radio buttons hold its state, and the style sheet does the rest.
//!
//! `html!` escapes all that it is given, so names from a scene stay text. Ids come from indices alone.

use antumbra_scene::{LightKind, Scene};
use anyhow::Result;
use base64::{Engine, prelude::BASE64_STANDARD};
use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::{
    crops::{self, Crop},
    plot,
    results::{COLUMNS, Column, Results, Row},
    trials::Trials,
};
use crate::output::{color_png, grey_png};

/// The wipe's positions past the first.
const WIPE_STEPS: usize = 100;

struct Page<'a> {
    results: &'a Results,
    trials: &'a Trials,
    whole: Crop,
}

pub fn write(results: &Results, scene: &Scene, trials: &Trials) -> Result<String> {
    let page = Page {
        results,
        trials,
        whole: Crop { corner: [0, 0], size: results.size.map(|side| side as usize) },
    };
    let markup = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'";
                title { "Shadows in " (results.scene) }
                style { (PreEscaped(include_str!("page.css"))) (PreEscaped(page.state_rules())) }
            }
            body {
                (page.header(scene))
                main { (page.figures()) (page.wipe()) (page.crops()) (page.differences()) }
                footer { "Written by antumbra " (env!("CARGO_PKG_VERSION")) ". The figures are also in results.json." }
                (page.store()?)
            }
        }
    };
    Ok(markup.into_string())
}

impl Page<'_> {
    fn rows(&self) -> impl Iterator<Item = (usize, &Row)> {
        self.results.techniques.iter().enumerate()
    }

    /// The rules that show the chosen technique, and put the wipe under the pointer or where it was left.
    fn state_rules(&self) -> String {
        let chosen = self
            .rows()
            .map(|(index, _)| format!("#wipe:has(#pick{index}:checked) .of{index}{{display:block}}"));
        let wipe = ["checked", "hover"].into_iter().flat_map(|state| {
            (0..=WIPE_STEPS).map(move |step| {
                format!(
                    ".stage:has(input:nth-child({}):{state}){{--at:{}%}}",
                    step + 1,
                    100 * step / WIPE_STEPS
                )
            })
        });
        chosen.chain(wipe).collect()
    }

    /// Every picture, once. The rest of the page shows parts of them.
    fn store(&self) -> Result<Markup> {
        let (Trials { reference, true_colors, lit, each, .. }, size) = (self.trials, self.results.size);
        let stored = |id: &str, png: Vec<u8>| {
            html! { image id=(id) width=(size[0]) height=(size[1]) href={ "data:image/png;base64," (BASE64_STANDARD.encode(png)) } {} }
        };
        let mask = |colors: Option<&Vec<_>>, grey| {
            colors.map_or_else(|| grey_png(size, grey), |colors| color_png(size, colors))
        };
        Ok(html! {
            svg.store aria-hidden="true" {
                defs {
                    (stored("lit", color_png(size, lit)?))
                    (stored("traced", mask(true_colors.as_ref(), &reference.visibility[..])?))
                    @for (index, trial) in each.iter().enumerate() {
                        (stored(&format!("mask{index}"), mask(trial.colors.as_ref().map(|colors| &colors.pixels), &trial.visibility)?))
                        (stored(&format!("difference{index}"), color_png(size, &reference.difference(&trial.visibility))?))
                    }
                }
            }
        })
    }

    fn header(&self, scene: &Scene) -> Markup {
        let Results { scene: name, size: [width, height], light: index, adapter, .. } = self.results;
        let light = &scene.lights[*index];
        let kind = match light.kind {
            LightKind::Sun => "a sun",
            LightKind::Point => "a point light",
            LightKind::Spot { .. } => "a spot light",
            LightKind::Rect { .. } => "a rectangular light",
            LightKind::Sky => "a sky",
        };
        html! {
            header {
                div {
                    p.brand { "Antumbra · shadows against ray tracing" }
                    h1 { (name) }
                    dl {
                        dt { "Picture" } dd { (width) " × " (height) " pixels" }
                        dt { "Triangles" } dd { (scene.triangles()) }
                        dt { "Light " (index) }
                        dd {
                            @if !light.name.is_empty() { "“" (light.name) "”, " }
                            (kind) @if light.size > 0.0 { " with soft shadows" } @else { " with hard shadows" }
                            @if scene.lights.len() > 1 { "; time and memory are for all " (scene.lights.len()) " lights" }
                        }
                        dt { "Timed with" } dd { (adapter) }
                    }
                }
                (picture("lit", self.whole, "The scene, lit"))
            }
        }
    }

    fn figures(&self) -> Markup {
        let rows = &self.results.techniques;
        let mut ranked: Vec<_> = rows.iter().zip(&self.trials.each).collect();
        ranked.sort_by(|a, b| a.0.error.total_cmp(&b.0.error));
        let is_best = |column: &Column, row: &Row| {
            let least = rows.iter().min_by(|a, b| (column.of)(a).total_cmp(&(column.of)(b)));
            rows.len() > 1 && least.is_some_and(|least| column.text(least) == column.text(row))
        };
        html! {
            section #figures {
                h2 { "Error and cost" }
                p { "Lower is better everywhere. The line joins the techniques that no other beats in both error and time." }
                .pair {
                    .card { (plot::svg(rows)) }
                    .card {
                        table {
                            thead { tr { th { "technique" } @for column in self.results.columns() { th { (column.heading) } } } }
                            tbody {
                                @for (row, trial) in ranked {
                                    tr {
                                        th scope="row" title=[trial.entry.about] { (row.name) }
                                        @for column in self.results.columns() { td.best[is_best(column, row)] { (column.text(row)) } }
                                    }
                                }
                            }
                        }
                    }
                }
                p.note {
                    b { "Error" } " is the mean distance from the true visibility. "
                    b { "Leak" } " is light deep inside true shadow, and " b { "acne" } " is shadow deep inside true light. "
                    "All three are in percent of the pixels that show one surface facing the light. "
                    b { "Time" } " is what shadows add to a frame in which nothing is cached."
                    @if self.results.has_color() { " " b { "Colour" } " is the error of the worst of red, green and blue." }
                }
            }
        }
    }

    fn wipe(&self) -> Markup {
        html! {
            section #wipe {
                h2 { "Against ray tracing" }
                p { "Choose a technique, and move the pointer across the picture. A click leaves the wipe there." }
                .chips role="radiogroup" aria-label="Technique" {
                    @for (index, row) in self.rows() {
                        label { input type="radio" name="technique" id={ "pick" (index) } checked[index == 0]; (row.name) }
                    }
                }
                @for (index, row) in self.rows() {
                    p class={ "about of of" (index) } {
                        @if let Some(about) = self.trials.each[index].entry.about { b { (row.name) } " is " (about) ". " }
                        @if row.flags.is_empty() { "It needs no flags." } @else { code { (row.flags) } }
                    }
                }
                .stage {
                    (picture("traced", self.whole, "Ray-traced visibility"))
                    span.tag.right { "ray traced" }
                    @for (index, row) in self.rows() {
                        div class={ "left of of" (index) } {
                            (picture(&format!("mask{index}"), self.whole, &row.name))
                            span.tag { (row.name) }
                        }
                    }
                    .handle {}
                    .stops role="radiogroup" aria-label="The wipe's position" {
                        @for step in 0..=WIPE_STEPS {
                            input type="radio" name="wipe" aria-label={ (100 * step / WIPE_STEPS) "%" } checked[step == WIPE_STEPS / 2];
                        }
                    }
                }
            }
        }
    }

    fn crops(&self) -> Markup {
        let masks: Vec<_> = self.trials.each.iter().map(|trial| trial.visibility.as_slice()).collect();
        let crops = crops::most_disputed(&self.trials.reference, &masks);
        html! {
            section #crops {
                h2 { "Where they differ most" }
                p { @if crops.is_empty() { "Every technique matches ray tracing at every scored pixel." } @else { "The same few pixels under each technique, magnified." } }
                @for &crop in &crops {
                    @let Crop { corner: [x, y], size: [width, height] } = crop;
                    .crop {
                        figure {
                            svg.picture viewBox=(view_box(self.whole)) role="img" aria-label="Where the crop lies" {
                                use href="#lit" {}
                                rect.marker x=(x) y=(y) width=(width) height=(height) {}
                            }
                            figcaption { (width) " × " (height) " pixels at " (x) ", " (y) }
                        }
                        .tiles {
                            figure.truth { (picture("traced", crop, "Ray traced")) figcaption { "ray traced" } }
                            @for (index, row) in self.rows() {
                                figure { (picture(&format!("mask{index}"), crop, &row.name)) figcaption { (row.name) } }
                            }
                        }
                    }
                }
            }
        }
    }

    fn differences(&self) -> Markup {
        html! {
            section #differences {
                h2 { "Differences" }
                p {
                    span.swatch.bright {} "too bright" span.swatch.dark {} "too dark" span.swatch {} "not scored. "
                    "Click a picture to enlarge it."
                }
                .gallery {
                    @for (index, row) in self.rows() {
                        label {
                            input type="checkbox";
                            (picture(&format!("difference{index}"), self.whole, &row.name))
                            span.caption { b { (row.name) } (COLUMNS[0].text(row)) "% error" }
                        }
                    }
                }
            }
        }
    }
}

/// Part of a picture from the store.
fn picture(id: &str, crop: Crop, description: &str) -> Markup {
    html! { svg.picture viewBox=(view_box(crop)) role="img" aria-label=(description) { use href={ "#" (id) } {} } }
}

fn view_box(Crop { corner: [x, y], size: [width, height] }: Crop) -> String {
    format!("{x} {y} {width} {height}")
}
