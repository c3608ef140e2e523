//! The calculator as a module for each library, and one as a build script would include it.

mod by_chumsky;
mod by_nom;
mod by_pest;
mod included {
    include!("included.rs");
}

fn main() {
    let source = std::io::read_to_string(std::io::stdin()).unwrap();
    let answers = [
        included::parse(&source).map_or_else(|it| it.to_string(), |it| it.to_string()),
        by_nom::parse(&source).map_or_else(|it| it.to_string(), |it| it.to_string()),
        by_chumsky::parse(&source).map_or_else(|it| it.to_string(), |it| it.to_string()),
        by_pest::parse(&source).map_or_else(|it| it.to_string(), |it| it.to_string()),
    ];
    println!("{}", answers.join("\n"));
}
