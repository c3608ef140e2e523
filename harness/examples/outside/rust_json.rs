//! serde_json as an outside parser.
//!
//! ```sh
//! cargo build -p quartet-harness --example rust_json
//! quartet fuzz json --jsonl-command target/debug/examples/rust_json
//! ```

use std::{error::Error, io};

use serde_json::{Value, json};

fn reply(text: &str) -> Value {
    match serde_json::from_str::<Value>(text) {
        Ok(value) => json!({ "errors": [], "value": value }),
        Err(error) => json!({ "errors": [{ "message": error.to_string() }] }),
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    for line in io::stdin().lines() {
        let text: String = serde_json::from_str(&line?)?;
        // Rust flushes standard output at the end of each line.
        println!("{}", reply(&text));
    }
    Ok(())
}
