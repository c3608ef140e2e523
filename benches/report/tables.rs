//! The generated sections of docs/benchmarks.md.

use quartet_benches::{
    CHEAP, ENGINES, Growth, PLAIN, PlainParser, Race, Results, Shape, figure, geometric_mean,
};

type Row = Vec<String>;

pub(crate) fn section(name: &str, results: &Results) -> Option<String> {
    Some(match name {
        "machine" => machine(results),
        "plain" => plain(results),
        "plain-costs" => plain_costs(results),
        "places" => places(results),
        "depths" => depths(results),
        "tuned" => tuned(results),
        "files" => files(results),
        "whole-runs" => whole_runs(results),
        "languages" => languages(results),
        "workloads" => workloads(results),
        "memory" => memory(results),
        "growth" => growth(results),
        "builds" => builds(results),
        "mistakes" => mistakes(results),
        _ => return None,
    })
}

fn machine(results: &Results) -> String {
    let versions: Vec<_> = results.versions.iter().map(|(name, v)| format!("{name} {v}")).collect();
    let percent = |share| cell(results.spread(share).map(|spread| 100.0 * spread));
    format!(
        "Measured on {}, with {}.\nThe spread of a timing is typically ±{}%, and under ±{}% for \
         nine in ten.",
        results.machine,
        versions.join(", "),
        percent(0.5),
        percent(0.9)
    )
}

/// The heading of a contender's column, where the table says whether it is plain.
fn library(contender: &str) -> &str {
    contender.trim_start_matches("plain-")
}

/// A row with a figure for each contender.
fn figures(title: &str, names: &[&str], value: impl Fn(&str) -> Option<f64>) -> Row {
    row(title, names.iter().map(|name| cell(value(name))))
}

fn plain_parser<'r>(results: &'r Results, language: &str, name: &str) -> Option<&'r PlainParser> {
    results.plain.iter().find(|plain| plain.language == language && plain.library == library(name))
}

/// The languages whose plain parsers are raced.
const RACED: [&str; 3] = ["json", "arith", "pl0"];

/// A row for each library, with two columns for each language.
fn plain(results: &Results) -> String {
    let rows = PLAIN.into_iter().zip(CHEAP).map(|(good, cheap)| {
        let two = |id| [good, cheap].map(|name| cell(results.plain_ratio(id, name)));
        row(library(good), RACED.into_iter().flat_map(two))
    });
    let headings = |id| [format!("`{id}`, good messages"), "cheapest error".to_owned()];
    table(row("time against hand", RACED.into_iter().flat_map(headings)), rows)
}

fn plain_costs(results: &Results) -> String {
    let race = |shape| results.races_of(shape).find(|race| race.language == "pl0");
    let of_each = |title: &str, value: fn(&PlainParser) -> f64| {
        ["json", "pl0"].map(|id| {
            figures(&format!("`{id}`: {title}"), &PLAIN, |name| {
                plain_parser(results, id, name).map(value)
            })
        })
    };
    let speeds =
        [(Shape::Large, "one large input"), (Shape::Tiny, "short inputs")].map(|(shape, on)| {
            figures(&format!("`pl0`: MB/s on {on}"), &PLAIN, |name| race(shape)?.throughput(name))
        });
    let peaks = ["json", "pl0"].map(|id| {
        figures(&format!("`{id}`: peak memory for a byte of input"), &PLAIN, |name| {
            Some(results.peaks(name).find(|(language, _)| *language == id)?.1)
        })
    });
    let json = figures("`json`: time against `serde_json`", &PLAIN, |it| results.json_ratio(it));
    let rows = [
        speeds,
        peaks,
        of_each("processor seconds for a first build", |plain| plain.build_seconds),
        of_each("the program in kB", |plain| plain.binary_bytes as f64 / 1e3),
        of_each("lines of code in the file", |plain| plain.lines as f64),
    ];
    table(row("with good messages", PLAIN.map(library)), [json].into_iter().chain(rows.concat()))
}

/// A row for each language that has plain parsers.
fn by_plain_parser(results: &Results, cell: fn(&PlainParser) -> String) -> Vec<Row> {
    let of_language = |id: &str| {
        let cells = PLAIN.map(|name| plain_parser(results, id, name).map_or("–".to_owned(), cell));
        row(&format!("`{id}`"), cells)
    };
    RACED.map(of_language).into()
}

fn places(results: &Results) -> String {
    fn percent(count: u64, plain: &PlainParser) -> String {
        let all = plain.errors_before + plain.errors_at + plain.errors_after;
        format!("{:.1}%", 100.0 * count as f64 / all as f64)
    }
    let cell = |it: &PlainParser| match it.errors_before {
        0 => percent(it.errors_at, it),
        early => format!("{} ({} too early)", percent(it.errors_at, it), percent(early, it)),
    };
    table(row("at the right place", PLAIN.map(library)), by_plain_parser(results, cell))
}

fn depths(results: &Results) -> String {
    let depth = |plain: &PlainParser| {
        let levels = figure(plain.deepest as f64 / 1e3);
        match plain.deepest {
            1_000_000.. => "over 1000".to_owned(),
            _ if plain.overflows => format!("{levels}, then a crash"),
            _ => format!("{levels}, then an error"),
        }
    };
    table(row("thousands of levels", PLAIN.map(library)), by_plain_parser(results, depth))
}

fn tuned(results: &Results) -> String {
    let against_plain = RACED.map(|id| {
        let title = format!("`{id}`: times as fast as plain with its cheapest error");
        let gain = |(engine, cheap)| {
            Some(results.plain_ratio(id, cheap)? / results.plain_ratio(id, engine)?)
        };
        row(&title, ENGINES.into_iter().zip(CHEAP).map(gain).map(cell))
    });
    let rows = [
        figures("`json`: time against `serde_json`", &ENGINES, |name| results.json_ratio(name)),
        figures("Lecture languages: time against hand", &ENGINES, |name| {
            results.lecture_ratio(Shape::Large, name)
        }),
    ];
    table(row("tuned", ENGINES), rows.into_iter().chain(against_plain))
}

fn files(results: &Results) -> String {
    if results.files.is_empty() {
        return "No real files were given.".to_owned();
    }
    let races = results.files.iter().map(|file| &file.race);
    let credits = results.files.iter().map(|file| {
        format!("\n- {}: {}", plain_text(&file.race.workload), plain_text(&file.credit))
    });
    against_serde_json(races, &[&ENGINES[..], &["sonic-rs", "table", "scan"]].concat())
        + &credits.collect::<String>()
}

fn whole_runs(results: &Results) -> String {
    against_serde_json(results.whole_runs.iter(), &[&ENGINES[..], &["sonic-rs"]].concat())
}

fn against_serde_json<'r>(races: impl Iterator<Item = &'r Race> + Clone, names: &[&str]) -> String {
    let rows = races.clone().map(|race| {
        let own = [Some(race.bytes as f64 / 1e6), race.throughput("serde_json")];
        let ratios = names.iter().map(|name| race.ratio(name, "serde_json"));
        row(&plain_text(&race.workload), own.into_iter().chain(ratios).map(cell))
    });
    let mean = |name: &&str| {
        geometric_mean(races.clone().filter_map(|race| race.ratio(name, "serde_json")))
    };
    let means = [String::new(), String::new()].into_iter().chain(names.iter().map(mean).map(cell));
    let headings = ["MB", "serde_json, MB/s"].into_iter().chain(names.iter().copied().map(library));
    table(row("file", headings), rows.chain([row("mean", means)]))
}

fn languages(results: &Results) -> String {
    let names = ["nom", "chumsky", "pest", "table", "scan"];
    let rows = results
        .races_of(Shape::Large)
        .map(|race| row(&race.language, names.map(|name| cell(race.ratio(name, "hand")))));
    table(row("language", names), rows)
}

fn workloads(results: &Results) -> String {
    let names = ["nom", "chumsky", "pest", "table"];
    let rows = Shape::ALL.iter().map(|&shape| {
        let mean = |value: &dyn Fn(&Race) -> Option<f64>| {
            cell(geometric_mean(results.races_of(shape).filter_map(value)))
        };
        let ratios = names.map(|name| mean(&|race| race.ratio(name, "hand")));
        row(shape.name(), [mean(&|race| race.throughput("hand"))].into_iter().chain(ratios))
    });
    table(row("workload", ["hand, MB/s"].into_iter().chain(names)), rows)
}

fn memory(results: &Results) -> String {
    let rows = results.races_of(Shape::Large).map(|Race { language, .. }| {
        let cells = ENGINES.map(|engine| {
            let peak = results.peaks(engine).find(|(id, _)| id == language).map(|(_, peak)| peak);
            let mut all = results.allocations.iter();
            let calls = all.find(|calls| calls.engine == engine && calls.language == *language);
            let per_kilobyte = calls.map(|calls| calls.count as f64 * 1e3 / calls.bytes as f64);
            format!("{} / {}", cell(peak), cell(per_kilobyte))
        });
        row(language, cells)
    });
    table(row("language", ENGINES), rows)
}

/// The two sizes are only about ten times apart, so these two compare the cost of a byte.
fn time_growth(growth: &Growth) -> Option<f64> {
    Some(10.0 * growth.large.nanos_per_byte() / growth.small.nanos_per_byte())
}

fn memory_growth(growth: &Growth) -> Option<f64> {
    let small = growth.small.peak_per_byte().filter(|&peak| peak > 0.0)?;
    Some(10.0 * growth.large.peak_per_byte()? / small)
}

fn growth(results: &Results) -> String {
    let rows = Shape::ALL.iter().flat_map(|shape| {
        let of_shape = results.growth.iter().filter(|growth| growth.workload == shape.name());
        let costs = [("time", time_growth as fn(&Growth) -> _), ("memory", memory_growth)];
        costs.into_iter().filter_map(move |(cost, factor)| {
            let cells = ENGINES.iter().map(|engine| {
                let of_engine = of_shape.clone().filter(|growth| growth.engine == *engine);
                let factors =
                    of_engine.filter_map(|growth| Some((factor(growth)?, &growth.language)));
                let mean = geometric_mean(factors.clone().map(|(factor, _)| factor))?;
                let (worst, language) = factors.clone().max_by(|a, b| a.0.total_cmp(&b.0))?;
                Some(match factors.count() {
                    1 => format!("{mean:.1}"),
                    _ => format!("{mean:.1} ({language} {worst:.1})"),
                })
            });
            Some(row(&format!("{}: {cost}", shape.name()), cells.collect::<Option<Row>>()?))
        })
    });
    table(row("workload", ENGINES), rows)
}

fn builds(results: &Results) -> String {
    let rows = results.builds.iter().map(|build| {
        row(&build.engine, [build.rule_lines, build.kit_lines].map(|lines| lines.to_string()))
    });
    let shared = cell(results.builds.first().map(|build| build.shared_seconds));
    format!(
        "The shared crates take another {shared} seconds to build. The lines divide like this:\n\n"
    ) + &table(row("engine", ["rules", "kit"]), rows)
}

fn mistakes(results: &Results) -> String {
    let blocks = results.mistakes.iter().map(|mistake| {
        let lines = mistake.messages.iter().map(|(name, text)| {
            let names = std::iter::once(name.as_str()).chain(std::iter::repeat(""));
            let line = |(name, line)| format!("{name:9}{line}").trim_end().to_owned() + "\n";
            names.zip(text.lines()).map(line).collect::<String>()
        });
        lines.collect::<Vec<_>>().join("\n")
    });
    format!("```text\n{}```", blocks.collect::<Vec<_>>().join("\n"))
}

fn cell(value: Option<f64>) -> String {
    value.map_or("–".to_owned(), figure)
}

fn row(first: &str, rest: impl IntoIterator<Item = impl Into<String>>) -> Row {
    [first.to_owned()].into_iter().chain(rest.into_iter().map(Into::into)).collect()
}

/// Markdown, with every column but the first set to the right.
fn table(heading: Row, rows: impl IntoIterator<Item = Row>) -> String {
    let rule = row("---", vec!["---:"; heading.len() - 1]);
    let all = [heading, rule].into_iter().chain(rows);
    all.map(|cells| format!("| {} |\n", cells.join(" | "))).collect()
}

/// Keeps a file's name or credit from being read as Markdown or HTML.
fn plain_text(text: &str) -> String {
    let escape = |character: char| match character {
        '<' => "&lt;".to_owned(),
        '\\' | '|' | '*' | '_' | '`' | '[' | ']' | '&' => format!("\\{character}"),
        _ if character.is_control() => " ".to_owned(),
        _ => character.to_string(),
    };
    text.chars().map(escape).collect()
}
