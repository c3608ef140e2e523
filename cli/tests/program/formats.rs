use crate::*;

const HOSTILE: &str = "10 PRINT \"</text><script>&lt;\\N'\x1b[2J\u{ffff}\"";

#[test]
fn the_outline_joins_each_node_to_its_parent() {
    let expected = "+\n├─ *\n│  ├─ 1\n│  └─ 2\n└─ -\n   ├─ 3\n   └─ 4\n";
    assert_eq!(run("parse arith", "1 * 2 + (3 - 4)").output(), expected);
}

#[test]
fn infix_puts_operators_between_or_before_and_calls_the_rest() {
    let cases = [
        ("variadic", "add(45, 16, sub(10, 5, 1), 34)", "(45 + 16 + (10 - 5 - 1) + 34)"),
        ("relation", "-a * b + 1 <= 3", "(((-(a * b)) + 1) <= 3)"),
        ("boolean", "(T AND NOT (T))", "(T AND (NOT T))"),
        ("basic", "1 PRINT a, b\n2 END", "program(1(PRINT(a, b)), 2(END()))"),
        ("arith", "(7)", "7"),
    ];
    for (lang, text, expected) in cases {
        assert_eq!(run_with("parse --format infix", &[lang], text).output().trim_end(), expected);
    }
}

#[test]
fn text_stays_text_in_every_format() {
    let parse = |format| run_with("parse basic --format", &[format], HOSTILE);
    let string = HOSTILE.strip_prefix("10 PRINT ").unwrap();
    let sexp = format!("(program (10 (PRINT {string})))");
    assert_eq!(parse("sexp").output().trim_end(), sexp);
    assert_eq!(parse("json").json()["tree"], sexp);

    let visible = r#""</text><script>&lt;\N'\u001b[2J\uffff""#;
    assert!(parse("tree").output().ends_with(&format!("└─ {visible}\n")));
    let dot = r#"[label="\"</text><script>&amp;lt;\\N'\\u001b[2J\\uffff\"", shape=box];"#;
    assert!(parse("dot").output().contains(dot));
    let svg = parse("svg").output();
    let svg = roxmltree::Document::parse(&svg).unwrap();
    let texts = svg.descendants().filter(|node| node.has_tag_name("text"));
    let texts: Vec<_> = texts.map(|node| node.text().unwrap()).collect();
    assert_eq!(texts, ["program", "10", "PRINT", visible]);
}

#[test]
fn boxes_in_a_picture_neither_overlap_nor_leave_it() {
    let text = "var a_very_long_name: int; begin if 1 < 2 then x := 日本 else call p() end";
    let svg = run("parse pl0 --concrete --recover --format svg", text).stdout;
    let svg = roxmltree::Document::parse(&svg).unwrap();
    let number =
        |node: roxmltree::Node, name| node.attribute(name).unwrap().parse::<u32>().unwrap();
    let boxes = svg.descendants().filter(|node| node.has_attribute("rx"));
    let mut boxes: Vec<_> =
        boxes.map(|node| ["y", "x", "width"].map(|name| number(node, name))).collect();
    boxes.sort();
    assert!(boxes.len() > 30);
    assert!(boxes.iter().all(|[_, x, width]| x + width < number(svg.root_element(), "width")));
    for [[row, x, width], [next_row, next_x, _]] in boxes.array_windows() {
        assert!(row < next_row || x + width < *next_x);
    }
}

#[test]
fn output_for_a_deep_tree_is_linear_in_every_format() {
    const OPERATORS: usize = 50_000;
    let chain = format!("{}7", "1+".repeat(OPERATORS));
    for format in ["tree", "sexp", "json", "infix", "dot", "svg"] {
        let output = run_with("parse arith --engine hand --format", &[format], &chain).output();
        assert!(
            (4 * OPERATORS..600 * OPERATORS).contains(&output.len()),
            "{format}: {}",
            output.len()
        );
        assert!(format != "tree" || output.contains("[50000] 1\n"));
    }
}

#[test]
fn a_million_operators_print() {
    let output =
        run("parse arith --engine hand --format infix", format!("7{}", "-1".repeat(1_000_000)))
            .output();
    assert!(output == format!("{}7{}\n", "(".repeat(1_000_000), " - 1)".repeat(1_000_000)));
}
