//! Prints, as JSON, how often each engine calls the allocator on each large workload.
//!
//! The report runs this. It is a program of its own because a counting allocator slows down
//! whichever parser allocates most.

use quartet_benches::{Allocations, Shape, Suite};
use quartet_parsers::{Engine, Language};

fn main() -> anyhow::Result<()> {
    let bytes = std::env::args().nth(1).map_or(Ok(1_000_000), |size| size.parse())?;
    let mut all = Vec::new();
    for language in Language::all() {
        let Some(workload) = Suite::new(language).workload(Shape::Large, bytes) else { continue };
        for &engine in Engine::ALL {
            let contender = workload.contender(engine);
            all.push(Allocations {
                language: language.id().to_owned(),
                engine: engine.name().to_owned(),
                bytes: workload.bytes(),
                count: allocation_counter::measure(|| contender.run(&workload)).count_total,
            });
        }
    }
    println!("{}", serde_json::to_string(&all)?);
    Ok(())
}
