//! `pl0` by hand: a function for each rule, an `if` for each `[ ]` and a loop for each `{ }`.

use super::{Block, Constant, Declaration, Expr, Name, Op, Sign, Statement, Token, Type, first};
use crate::{
    Arena, SyntaxError,
    kit::hand::{self, Cursor, Parsed, Scan, digits, run_of, white_space, word},
    node::List,
};

type Parser<'a> = Cursor<'a, Token>;
type Declarations<'a> = List<Declaration<'a>>;

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Block<'a>, SyntaxError> {
    hand::run(arena, source, program)
}

/// `Program = Block`
fn program<'a>(p: &mut Parser<'a>) -> Parsed<Block<'a>> {
    block(p)
}

/// `Block = { Declaration } Compound`
fn block<'a>(p: &mut Parser<'a>) -> Parsed<Block<'a>> {
    let start = p.start();
    let mut declarations = List::new();
    while p.at_any(first::DECLARATION) {
        declaration(p, &mut declarations)?;
    }
    let body = compound(p)?;
    Ok(Block::block(p.arena, p.arena.slice(&declarations), body, p.span_from(start)))
}

/// `Declaration = ConstDefList | TypeDefList | VarDeclList | ProcedureDef`
fn declaration<'a>(p: &mut Parser<'a>, declarations: &mut Declarations<'a>) -> Parsed<()> {
    if p.at(Token::Const) {
        const_def_list(p, declarations)
    } else if p.at(Token::Type) {
        type_def_list(p, declarations)
    } else if p.at(Token::Var) {
        var_decl_list(p, declarations)
    } else {
        procedure_def(p).map(|procedure| declarations.push(procedure))
    }
}

/// `ConstDefList = "const" ConstDef { ConstDef }`
fn const_def_list<'a>(p: &mut Parser<'a>, declarations: &mut Declarations<'a>) -> Parsed<()> {
    p.expect(Token::Const)?;
    declarations.push(const_def(p)?);
    while p.at(Token::Identifier) {
        declarations.push(const_def(p)?);
    }
    Ok(())
}

/// `ConstDef = identifier "=" Constant ";"`
fn const_def<'a>(p: &mut Parser<'a>) -> Parsed<Declaration<'a>> {
    let start = p.start();
    let name = Name::identifier(p.take(Token::Identifier)?);
    p.expect(Token::Equal)?;
    let value = constant(p)?;
    p.expect(Token::Semicolon)?;
    Ok(Declaration::constant(p.arena, name, value, p.span_from(start)))
}

/// `Constant = number | identifier | "-" Constant`
fn constant<'a>(p: &mut Parser<'a>) -> Parsed<Constant<'a>> {
    if let Some(digits) = p.try_take(Token::Number) {
        Ok(Constant::number(digits))
    } else if let Some(name) = p.try_take(Token::Identifier) {
        Ok(Constant::named(name))
    } else {
        let start = p.start();
        p.expect(Token::Minus)?;
        let operand = p.nested(constant)?;
        Ok(Constant::negated(p.arena, operand, p.span_from(start)))
    }
}

/// `TypeDefList = "type" TypeDef { TypeDef }`
fn type_def_list<'a>(p: &mut Parser<'a>, declarations: &mut Declarations<'a>) -> Parsed<()> {
    p.expect(Token::Type)?;
    declarations.push(type_def(p)?);
    while p.at(Token::Identifier) {
        declarations.push(type_def(p)?);
    }
    Ok(())
}

/// `TypeDef = identifier "=" Type ";"`
fn type_def<'a>(p: &mut Parser<'a>) -> Parsed<Declaration<'a>> {
    let start = p.start();
    let name = Name::identifier(p.take(Token::Identifier)?);
    p.expect(Token::Equal)?;
    let type_ = type_(p)?;
    p.expect(Token::Semicolon)?;
    Ok(Declaration::type_(p.arena, name, type_, p.span_from(start)))
}

/// `Type = TypeName | Subrange`
fn type_<'a>(p: &mut Parser<'a>) -> Parsed<Type<'a>> {
    if p.at(Token::Identifier) { type_name(p).map(Type::named) } else { subrange(p) }
}

/// `TypeName = identifier`
fn type_name<'a>(p: &mut Parser<'a>) -> Parsed<Name<'a>> {
    p.take(Token::Identifier).map(Name::identifier)
}

/// `Subrange = "[" Constant ".." Constant "]"`
fn subrange<'a>(p: &mut Parser<'a>) -> Parsed<Type<'a>> {
    let start = p.start();
    p.expect(Token::LeftBracket)?;
    let low = constant(p)?;
    p.expect(Token::Range)?;
    let high = constant(p)?;
    p.expect(Token::RightBracket)?;
    Ok(Type::subrange(p.arena, low, high, p.span_from(start)))
}

/// `VarDeclList = "var" VarDecl { VarDecl }`
fn var_decl_list<'a>(p: &mut Parser<'a>, declarations: &mut Declarations<'a>) -> Parsed<()> {
    p.expect(Token::Var)?;
    declarations.push(var_decl(p)?);
    while p.at(Token::Identifier) {
        declarations.push(var_decl(p)?);
    }
    Ok(())
}

/// `VarDecl = identifier ":" TypeName ";"`
fn var_decl<'a>(p: &mut Parser<'a>) -> Parsed<Declaration<'a>> {
    let start = p.start();
    let name = Name::identifier(p.take(Token::Identifier)?);
    p.expect(Token::Colon)?;
    let type_ = type_name(p)?;
    p.expect(Token::Semicolon)?;
    Ok(Declaration::variable(p.arena, name, type_, p.span_from(start)))
}

/// `ProcedureDef = ProcedureHead "=" Block ";"`
fn procedure_def<'a>(p: &mut Parser<'a>) -> Parsed<Declaration<'a>> {
    let start = p.start();
    let name = procedure_head(p)?;
    p.expect(Token::Equal)?;
    let body = p.nested(block)?;
    p.expect(Token::Semicolon)?;
    Ok(Declaration::procedure(p.arena, name, body, p.span_from(start)))
}

/// `ProcedureHead = "procedure" identifier "(" ")"`
fn procedure_head<'a>(p: &mut Parser<'a>) -> Parsed<Name<'a>> {
    p.expect(Token::Procedure)?;
    let name = p.nested(|p| p.take(Token::Identifier))?;
    p.expect(Token::LeftParen)?;
    p.expect(Token::RightParen)?;
    Ok(Name::identifier(name))
}

/// `Compound = "begin" StatementList "end"`
fn compound<'a>(p: &mut Parser<'a>) -> Parsed<Statement<'a>> {
    let start = p.start();
    p.expect(Token::Begin)?;
    let statements = p.nested(statement_list)?;
    p.expect(Token::EndWord)?;
    Ok(Statement::compound(statements, p.span_from(start)))
}

/// `StatementList = Statement { ";" Statement }`
fn statement_list<'a>(p: &mut Parser<'a>) -> Parsed<&'a [Statement<'a>]> {
    let mut statements = List::new();
    statements.push(statement(p)?);
    while p.eat(Token::Semicolon) {
        statements.push(statement(p)?);
    }
    Ok(p.arena.slice(&statements))
}

/// `Statement = Assignment | While | If | Read | Write | Call | Compound`
fn statement<'a>(p: &mut Parser<'a>) -> Parsed<Statement<'a>> {
    if p.at(Token::Identifier) {
        assignment(p)
    } else if p.at(Token::While) {
        while_(p)
    } else if p.at(Token::If) {
        if_(p)
    } else if p.at(Token::Read) {
        read(p)
    } else if p.at(Token::Write) {
        write(p)
    } else if p.at(Token::Call) {
        call(p)
    } else {
        compound(p)
    }
}

/// `Assignment = LValue ":=" RelCondition`
fn assignment<'a>(p: &mut Parser<'a>) -> Parsed<Statement<'a>> {
    let start = p.start();
    let target = l_value(p)?;
    p.expect(Token::Assign)?;
    let value = rel_condition(p)?;
    Ok(Statement::assign(p.arena, target, value, p.span_from(start)))
}

/// `While = "while" RelCondition "do" Statement`
fn while_<'a>(p: &mut Parser<'a>) -> Parsed<Statement<'a>> {
    let start = p.start();
    p.expect(Token::While)?;
    let condition = p.nested(rel_condition)?;
    p.expect(Token::Do)?;
    let body = p.nested(statement)?;
    Ok(Statement::while_(p.arena, condition, body, p.span_from(start)))
}

/// `If = "if" RelCondition "then" Statement "else" Statement`
fn if_<'a>(p: &mut Parser<'a>) -> Parsed<Statement<'a>> {
    let start = p.start();
    p.expect(Token::If)?;
    let condition = p.nested(rel_condition)?;
    p.expect(Token::Then)?;
    let then = p.nested(statement)?;
    p.expect(Token::Else)?;
    let otherwise = p.nested(statement)?;
    Ok(Statement::if_(p.arena, condition, [then, otherwise], p.span_from(start)))
}

/// `Read = "read" LValue`
fn read<'a>(p: &mut Parser<'a>) -> Parsed<Statement<'a>> {
    let start = p.start();
    p.expect(Token::Read)?;
    let target = l_value(p)?;
    Ok(Statement::read(p.arena, target, p.span_from(start)))
}

/// `Write = "write" Exp`
fn write<'a>(p: &mut Parser<'a>) -> Parsed<Statement<'a>> {
    let start = p.start();
    p.expect(Token::Write)?;
    let value = exp(p)?;
    Ok(Statement::write(p.arena, value, p.span_from(start)))
}

/// `Call = "call" identifier "(" ")"`
fn call<'a>(p: &mut Parser<'a>) -> Parsed<Statement<'a>> {
    let start = p.start();
    p.expect(Token::Call)?;
    let name = Name::identifier(p.take(Token::Identifier)?);
    p.expect(Token::LeftParen)?;
    p.expect(Token::RightParen)?;
    Ok(Statement::call(p.arena, name, p.span_from(start)))
}

/// `RelCondition = Exp [ RelOp Exp ]`
fn rel_condition<'a>(p: &mut Parser<'a>) -> Parsed<Expr<'a>> {
    let start = p.start();
    let left = exp(p)?;
    let Some(op) = rel_op(p) else { return Ok(left) };
    let right = exp(p)?;
    Ok(Expr::binary(p.arena, left, op, right, p.span_from(start)))
}

/// `RelOp = "=" | "!=" | "<=" | "<" | ">" | ">="`
fn rel_op(p: &mut Parser<'_>) -> Option<Op> {
    p.eat_one_of([
        (Token::Equal, Op::Equal),
        (Token::NotEqual, Op::NotEqual),
        (Token::LessEqual, Op::LessEqual),
        (Token::Less, Op::Less),
        (Token::Greater, Op::Greater),
        (Token::GreaterEqual, Op::GreaterEqual),
    ])
}

/// `Exp = [ "+" | "-" ] Term { ( "+" | "-" ) Term }`
fn exp<'a>(p: &mut Parser<'a>) -> Parsed<Expr<'a>> {
    let start = p.start();
    let sign = p.eat_one_of([(Token::Plus, Sign::Plus), (Token::Minus, Sign::Minus)]);
    let first = term(p)?;
    let mut left = Expr::signed(p.arena, sign, first, p.span_from(start));
    while let Some(op) = p.eat_one_of([(Token::Plus, Op::Add), (Token::Minus, Op::Subtract)]) {
        let right = term(p)?;
        left = Expr::binary(p.arena, left, op, right, p.span_from(start));
    }
    Ok(left)
}

/// `Term = Factor { ( "*" | "/" ) Factor }`
fn term<'a>(p: &mut Parser<'a>) -> Parsed<Expr<'a>> {
    let start = p.start();
    let mut left = factor(p)?;
    while let Some(op) = p.eat_one_of([(Token::Star, Op::Multiply), (Token::Slash, Op::Divide)]) {
        let right = factor(p)?;
        left = Expr::binary(p.arena, left, op, right, p.span_from(start));
    }
    Ok(left)
}

/// `Factor = "(" RelCondition ")" | number | LValue`
fn factor<'a>(p: &mut Parser<'a>) -> Parsed<Expr<'a>> {
    if p.eat(Token::LeftParen) {
        let inner = p.nested(rel_condition)?;
        p.expect(Token::RightParen)?;
        Ok(inner)
    } else if let Some(digits) = p.try_take(Token::Number) {
        Ok(Expr::number(digits))
    } else {
        l_value(p)
    }
}

/// `LValue = identifier`
fn l_value<'a>(p: &mut Parser<'a>) -> Parsed<Expr<'a>> {
    p.take(Token::Identifier).map(Expr::variable)
}

impl Scan for Token {
    #[inline(always)]
    fn scan(text: &[u8]) -> (Self, usize) {
        match text {
            [] => (Self::End, 0),
            [b'0'..=b'9', ..] => (Self::Number, digits(text)),
            [b'A'..=b'Z' | b'a'..=b'z', ..] => keyword_or_identifier(text),
            [b'!', b'=', ..] => (Self::NotEqual, 2),
            [b'<', b'=', ..] => (Self::LessEqual, 2),
            [b'>', b'=', ..] => (Self::GreaterEqual, 2),
            [b':', b'=', ..] => (Self::Assign, 2),
            [b'.', b'.', ..] => (Self::Range, 2),
            [b'=', ..] => (Self::Equal, 1),
            [b'<', ..] => (Self::Less, 1),
            [b'>', ..] => (Self::Greater, 1),
            [b'+', ..] => (Self::Plus, 1),
            [b'-', ..] => (Self::Minus, 1),
            [b'*', ..] => (Self::Star, 1),
            [b'/', ..] => (Self::Slash, 1),
            [b'(', ..] => (Self::LeftParen, 1),
            [b')', ..] => (Self::RightParen, 1),
            [b':', ..] => (Self::Colon, 1),
            [b';', ..] => (Self::Semicolon, 1),
            [b'[', ..] => (Self::LeftBracket, 1),
            [b']', ..] => (Self::RightBracket, 1),
            _ => (Self::Invalid, 1),
        }
    }

    #[inline(always)]
    fn blank(text: &[u8]) -> usize {
        let length = white_space(text);
        if text.get(length) == Some(&b'/') { with_comments(text) } else { length }
    }
}

#[inline(never)]
fn keyword_or_identifier(text: &[u8]) -> (Token, usize) {
    word(text, Token::Identifier)
}

#[inline(never)]
fn with_comments(text: &[u8]) -> usize {
    let mut length = white_space(text);
    while text[length..].starts_with(b"//") {
        length += run_of(&text[length..], |byte| byte != b'\r' && byte != b'\n');
        length += white_space(&text[length..]);
    }
    length
}
