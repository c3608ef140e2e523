mod parser;

use parser::{BinaryOp, Expr};

fn value(expr: &Expr) -> f64 {
    match expr {
        Expr::Binary { left, op, right, .. } => match op {
            BinaryOp::Plus => value(left) + value(right),
            BinaryOp::Minus => value(left) - value(right),
            BinaryOp::Star => value(left) * value(right),
            BinaryOp::Slash => value(left) / value(right),
            BinaryOp::Caret => value(left).powf(value(right)),
        },
        Expr::Unary { operand, .. } => -value(operand),
        Expr::Group { expr, .. } => value(expr),
        Expr::Number(digits) => digits.text.parse().unwrap_or(f64::NAN),
    }
}

fn main() {
    for line in std::io::stdin().lines().map_while(Result::ok) {
        match parser::parse(&line) {
            Ok(expr) => println!("{}", value(&expr)),
            Err(error) => println!("{error}"),
        }
    }
}
