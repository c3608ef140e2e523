//! The generated sections of docs/benchmarks.md.

use quartet_benches::{ENGINES, Growth, Race, Results, Shape, Timing, figure, geometric_mean};

/// The project's goals for hand, nom, chumsky and pest.
const JSON_GOALS: [Option<f64>; 4] = [Some(0.5), Some(1.0), Some(1.5), Some(3.0)];
const LECTURE_GOALS: [Option<f64>; 4] = [None, Some(2.0), Some(3.0), Some(15.0)];
const MEMORY_GOALS: [Option<f64>; 4] = [Some(40.0), Some(40.0), Some(40.0), None];
const GROWTH_GOALS: [Option<f64>; 4] = [Some(12.0); 4];

type Row = Vec<String>;

pub(crate) fn section(name: &str, results: &Results) -> Option<String> {
    Some(match name {
        "machine" => machine(results),
        "goals" => goals(results),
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
    let races = results.races.iter().chain(results.files.iter().map(|file| &file.race));
    let mut spreads: Vec<_> = races.flat_map(|race| &race.timings).map(Timing::spread).collect();
    spreads.sort_by(f64::total_cmp);
    let percent = |tenths| cell(spreads.get(spreads.len() * tenths / 10).map(|s| 100.0 * s));
    format!(
        "Measured on {}, with {}.\nThe spread of a timing is typically ±{}%, and under ±{}% for \
         nine in ten.",
        results.machine,
        versions.join(", "),
        percent(5),
        percent(9)
    )
}

fn goals(results: &Results) -> String {
    let against = |title: &str, goals: [Option<f64>; 4], value: &dyn Fn(&str) -> Option<f64>| {
        let cells =
            ENGINES.into_iter().zip(goals).map(|(engine, goal)| match (value(engine), goal) {
                (Some(value), Some(goal)) if value > goal => {
                    format!("**{}** (misses {goal})", close_figure(value))
                }
                (Some(value), Some(goal)) => format!("{} (goal {goal})", close_figure(value)),
                (value, _) => cell(value),
            });
        row(title, cells)
    };
    let most = |values: &mut dyn Iterator<Item = f64>| values.reduce(f64::max);
    let rows = [
        against("JSON: time against `serde_json`", JSON_GOALS, &|e| results.json_ratio(e)),
        against("JSON, whole runs: the same", JSON_GOALS, &|e| whole_run_ratio(results, e)),
        against("Lecture languages: time against hand", LECTURE_GOALS, &|e| {
            results.lecture_ratio(Shape::Large, e)
        }),
        against("Lecture languages: the same, at worst", LECTURE_GOALS, &|e| {
            let races = results.races_of(Shape::Large).filter(|race| race.language != "json");
            most(&mut races.filter_map(|race| race.ratio(e, "hand")))
        }),
        against("Peak bytes per input byte, at worst", MEMORY_GOALS, &|e| {
            most(&mut results.peaks(e).map(|(_, peak)| peak))
        }),
        against("Time for ten times the input, at worst", GROWTH_GOALS, &|e| {
            most(&mut results.growth.iter().filter(|g| g.engine == e).filter_map(time_growth))
        }),
        against("Memory for ten times the input, at worst", GROWTH_GOALS, &|e| {
            most(&mut results.growth.iter().filter(|g| g.engine == e).filter_map(memory_growth))
        }),
    ];
    table(row("", ENGINES), rows)
}

/// Enough digits to show which side of its goal a value is on.
fn close_figure(value: f64) -> String {
    if value < 10.0 { format!("{value:.2}") } else { format!("{value:.1}") }
}

fn whole_run_ratio(results: &Results, engine: &str) -> Option<f64> {
    geometric_mean(results.whole_runs.iter().filter_map(|race| race.ratio(engine, "serde_json")))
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
    against_serde_json(results.whole_runs.iter(), &ENGINES)
}

fn against_serde_json<'r>(races: impl Iterator<Item = &'r Race>, names: &[&str]) -> String {
    let rows = races.map(|race| {
        let own = [Some(race.bytes as f64 / 1e6), race.throughput("serde_json")];
        let ratios = names.iter().map(|name| race.ratio(name, "serde_json"));
        row(&plain_text(&race.workload), own.into_iter().chain(ratios).map(cell))
    });
    table(row("file", ["MB", "serde_json, MB/s"].iter().chain(names).copied()), rows)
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
        let lines = mistake.messages.iter().map(|(name, text)| format!("  {name:8} {text}\n"));
        format!("{}\n{}", mistake.input, lines.collect::<String>())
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
