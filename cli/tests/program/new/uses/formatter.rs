//! Formats the Lox program on standard input. The tree has no comments, so they are dropped.

mod parser;

use parser::{Block, Declaration, Expr, Function, Start, Statement, Var};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let source = std::io::read_to_string(std::io::stdin())?;
    for one in &parser::parse(&source)?.declarations {
        println!("{}", declaration(one, 0));
    }
    Ok(())
}

fn declaration(it: &Declaration, depth: usize) -> String {
    match it {
        Declaration::Class { name, superclass, methods, .. } => {
            let superclass = superclass.map_or(String::new(), |it| format!(" < {}", it.text));
            let methods = methods.iter().map(|method| function(method, depth + 1));
            format!("class {}{superclass} {}", name.text, braces(methods, depth))
        }
        Declaration::Fun { function: it, .. } => format!("fun {}", function(it, depth)),
        Declaration::Var(it) => var(it),
        Declaration::Statement(it) => statement(it, depth),
    }
}

fn function(Function { name, parameters, body, .. }: &Function, depth: usize) -> String {
    let parameters = Vec::from_iter(parameters.iter().map(|it| it.text)).join(", ");
    format!("{}({parameters}) {}", name.text, block(body, depth))
}

fn var(Var { name, value, .. }: &Var) -> String {
    format!("var {}{};", name.text, optional(" = ", value))
}

fn block(it: &Block, depth: usize) -> String {
    braces(it.declarations.iter().map(|one| declaration(one, depth + 1)), depth)
}

fn braces(lines: impl Iterator<Item = String>, depth: usize) -> String {
    let indent = "  ".repeat(depth);
    let lines = String::from_iter(lines.map(|line| format!("{indent}  {line}\n")));
    if lines.is_empty() { "{}".into() } else { format!("{{\n{lines}{indent}}}") }
}

fn statement(it: &Statement, depth: usize) -> String {
    let inner = |it| statement(it, depth);
    match it {
        Statement::Expr { expr: it, .. } => format!("{};", expr(it)),
        Statement::For { start, condition, step, body, .. } => {
            let start = match start {
                Start::Var(it) => var(it),
                Start::Expr { expr, .. } => format!("{};", optional("", expr)),
            };
            let (condition, step) = (optional(" ", condition), optional(" ", step));
            format!("for ({start}{condition};{step}) {}", inner(body))
        }
        Statement::If { condition, then, otherwise, .. } => {
            let otherwise = otherwise.as_deref().map(|it| format!(" else {}", inner(it)));
            format!("if ({}) {}{}", expr(condition), inner(then), otherwise.unwrap_or_default())
        }
        Statement::Print { expr: it, .. } => format!("print {};", expr(it)),
        Statement::Return { expr, .. } => format!("return{};", optional(" ", expr)),
        Statement::While { condition, body, .. } => {
            format!("while ({}) {}", expr(condition), inner(body))
        }
        Statement::Block(it) => block(it, depth),
    }
}

fn optional(before: &str, it: &Option<Expr>) -> String {
    it.as_ref().map_or(String::new(), |it| format!("{before}{}", expr(it)))
}

fn expr(it: &Expr) -> String {
    match it {
        Expr::Binary { left, op, right, .. } => {
            format!("{} {} {}", expr(left), op.text(), expr(right))
        }
        Expr::Unary { op, operand, .. } => format!("{}{}", op.text(), expr(operand)),
        Expr::Call { callee, arguments, .. } => {
            format!("{}({})", expr(callee), Vec::from_iter(arguments.iter().map(expr)).join(", "))
        }
        Expr::Get { object, name, .. } => format!("{}.{}", expr(object), name.text),
        Expr::Super { name, .. } => format!("super.{}", name.text),
        Expr::Group { expr: inner, .. } => format!("({})", expr(inner)),
        Expr::Constant { constant, .. } => constant.text().into(),
        Expr::Number(token) | Expr::String(token) | Expr::Name(token) => token.text.into(),
    }
}
