//! The published benchmark results in the book.

use quartet_benches::{Chart, RealFile, Results, figure};

use crate::text::escape::xml;

/// The machine that they were measured on, and then every chart.
pub(crate) fn draw() -> String {
    let results = Results::published();
    let drawn = |Chart { title, caption, svg, .. }: Chart| {
        format!(
            "<h3>{}</h3>\n<p>{}</p>\n<figure class=\"scroll chart\">{svg}</figure>\n",
            xml(title),
            xml(caption)
        )
    };
    let figures: String = results.charts().into_iter().map(drawn).collect();
    format!("<p>Measured on {}.</p>\n{figures}", xml(&results.machine))
}

/// The versions and the files that were measured, and how much the samples spread.
pub(crate) fn measured() -> String {
    let results = Results::published();
    let versions: Vec<_> = results.versions.iter().map(|(name, v)| format!("{name} {v}")).collect();
    let file = |file: &RealFile| {
        let size = figure(file.race.bytes as f64 / 1e6);
        format!("<li>{}, {size} MB: {}</li>\n", xml(&file.race.workload), xml(&file.credit))
    };
    let [typical, most] =
        [0.5, 0.9].map(|share| figure(100.0 * results.spread(share).unwrap_or(0.0)));
    format!(
        "<p>The versions are {}. The middle half of a parser's samples typically lie within \
         ±{typical}% of their median, and within ±{most}% for nine timings in ten. Each lecture \
         language has a generated megabyte, and JSON has these files.</p>\n<ul>\n{}</ul>\n",
        xml(versions.join(", ")),
        results.files.iter().map(file).collect::<String>()
    )
}
