//! The charts: panels of horizontal bars, as SVG.
//!
//! They have no background, and only mid-tones, so that one file suits a light page and a dark one.

use crate::{Build, CHEAP, ENGINES, PLAIN, Results, Shape, figure, geometric_mean};

const INK: &str = "#737d89";
const PANEL_WIDTH: usize = 380;
const NAME_WIDTH: usize = 88;
const LONGEST_BAR: f64 = 220.0;
const HEADING_HEIGHT: usize = 46;
const ROW_HEIGHT: usize = 23;
const GAP: usize = 16;

/// A picture of some results.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Chart {
    /// The stem of its file's name.
    pub name: &'static str,
    /// What it shows.
    pub title: &'static str,
    /// How that was measured, in plain text.
    pub caption: &'static str,
    /// A whole image, which can also stand inside HTML.
    pub svg: String,
}

struct Panel {
    title: String,
    unit: &'static str,
    bars: Vec<(&'static str, f64)>,
    /// The value that fills its width.
    scale: f64,
}

impl Panel {
    fn new(
        title: &str,
        unit: &'static str,
        names: &[&'static str],
        value: impl Fn(&str) -> Option<f64>,
    ) -> Self {
        let bar = |&name: &&'static str| {
            Some((name.trim_start_matches("plain-").trim_end_matches("-cheap"), value(name)?))
        };
        let bars: Vec<_> = names.iter().filter_map(bar).collect();
        let scale = bars.iter().map(|bar| bar.1).fold(f64::MIN_POSITIVE, f64::max);
        Self { title: title.to_owned(), unit, bars, scale }
    }

    /// Makes the panels' bars comparable.
    fn share_scale(panels: &mut [Self]) {
        let scale = panels.iter().map(|panel| panel.scale).fold(0.0, f64::max);
        panels.iter_mut().for_each(|panel| panel.scale = scale);
    }

    fn draw(&self, left: usize, top: usize) -> String {
        let (title, unit) = (escape(&self.title), self.unit);
        let mut svg = format!(
            "<g transform=\"translate({left} {top})\">\n\
             <text x=\"4\" y=\"17\" font-size=\"15\" font-weight=\"bold\">{title}</text>\n\
             <text x=\"4\" y=\"35\">{unit}</text>\n"
        );
        for (row, &(name, value)) in self.bars.iter().enumerate() {
            let (y, width) = (HEADING_HEIGHT + row * ROW_HEIGHT, value / self.scale * LONGEST_BAR);
            let (baseline, end) = (y + 13, NAME_WIDTH as f64 + width + 6.0);
            svg += &format!(
                "<text x=\"{}\" y=\"{baseline}\" text-anchor=\"end\">{name}</text>\
                 <rect x=\"{NAME_WIDTH}\" y=\"{y}\" width=\"{width:.1}\" height=\"17\" fill=\"{}\"/>\
                 <text x=\"{end:.1}\" y=\"{baseline}\" font-weight=\"bold\">{}</text>\n",
                NAME_WIDTH - 8,
                colour(name),
                figure(value),
            );
        }
        svg + "</g>\n"
    }
}

impl Results {
    /// Every chart, the headline first.
    pub fn charts(&self) -> Vec<Chart> {
        vec![self.speed_chart(), self.languages_chart(), self.costs_chart()]
    }

    fn speed_chart(&self) -> Chart {
        let json = if self.files.is_empty() { "Generated JSON" } else { "Real JSON" };
        let mut panels = Vec::new();
        for (title, language) in [(json, "json"), ("Arithmetic", "arith"), ("PL0", "pl0")] {
            let mut row =
                [("good messages", PLAIN), ("cheapest errors", CHEAP)].map(|(kind, names)| {
                    let unit = "time, where plain hand takes 1; shorter is faster";
                    let title = format!("{title}: plain, {kind}");
                    Panel::new(&title, unit, &names, |name| self.plain_ratio(language, name))
                });
            Panel::share_scale(&mut row);
            panels.extend(row);
        }
        panels.retain(|panel| !panel.bars.is_empty());
        panels.push(Panel::new(
            &format!("{json}: tuned"),
            "time, where serde_json takes 1; shorter is faster",
            &[&ENGINES[..], &["serde_json", "sonic-rs"]].concat(),
            |name| self.json_ratio(name),
        ));
        panels.push(Panel::new(
            "Lecture languages: tuned",
            "time, where tuned hand takes 1; shorter is faster",
            &ENGINES,
            |name| self.lecture_ratio(Shape::Large, name),
        ));
        let caption = "Time to build a tree and drop it. A plain parser is written as its library's \
                       guide teaches, and a tuned one for speed and exact errors. Each row of plain \
                       parsers has one scale. Grey bars are yardsticks.";
        chart("speed", "Parsing time", caption, &panels)
    }

    fn languages_chart(&self) -> Chart {
        let mut panels: Vec<_> = self
            .races_of(Shape::Large)
            .map(|race| {
                let unit = "MB/s; longer is faster";
                Panel::new(&race.language, unit, &ENGINES, |name| race.throughput(name))
            })
            .collect();
        Panel::share_scale(&mut panels);
        let caption = "The tuned engines, in millions of bytes a second on one large generated \
                       input, all on one scale.";
        chart("languages", "Throughput by language", caption, &panels)
    }

    fn costs_chart(&self) -> Chart {
        let of_build = |title, unit, value: fn(&Build) -> f64| {
            Panel::new(title, unit, &ENGINES, |engine| {
                self.builds.iter().find(|build| build.engine == engine).map(value)
            })
        };
        let panels = [
            Panel::new("Peak memory", "bytes for a byte of input", &ENGINES, |engine| {
                geometric_mean(self.peaks(engine).map(|(_, peak)| peak))
            }),
            of_build("Clean release build", "seconds, after the shared crates", |b| b.seconds),
            of_build("Program size", "kB, stripped", |b| b.binary_bytes as f64 / 1e3),
            of_build("Code", "lines, rules and kit", |b| (b.rule_lines + b.kit_lines) as f64),
        ];
        let caption = "The tuned engines. Memory is the geometric mean over the large inputs. The rest \
                       are for a small program with every language in one engine. \
                       Shorter is better.";
        chart("costs", "The other costs", caption, &panels)
    }
}

/// Lays the panels out in two columns.
fn chart(
    name: &'static str,
    title: &'static str,
    caption: &'static str,
    panels: &[Panel],
) -> Chart {
    let (mut body, mut height) = (String::new(), 0);
    for row in panels.chunks(2) {
        for (column, panel) in row.iter().enumerate() {
            body += &panel.draw(column * PANEL_WIDTH, height);
        }
        let bars = row.iter().map(|panel| panel.bars.len()).max().unwrap_or(0);
        height += HEADING_HEIGHT + bars * ROW_HEIGHT + GAP;
    }
    let width = 2 * PANEL_WIDTH;
    let svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" role=\"img\" font-family=\"system-ui, sans-serif\" \
         font-size=\"13\" fill=\"{INK}\">\n<title>{title}</title>\n<desc>{caption}</desc>\n\
         {body}</svg>\n"
    );
    Chart { name, title, caption, svg }
}

fn colour(contender: &str) -> &'static str {
    match contender {
        "hand" => "#2f86d6",
        "nom" => "#d98a00",
        "chumsky" => "#12a37a",
        "pest" => "#cc6aa5",
        "winnow" => "#8a6fe0",
        _ => "#8d959f",
    }
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
