//! `pl0` with chumsky: a function builds the parser of each rule. A rule inside a `recursive` one
//! takes that as an argument, since it is not finished when the inner rule is built.

use chumsky::prelude::*;

use super::{Block, Constant, Declaration, Expr, Name, Op, Sign, Statement, Token, Type};
use crate::{
    Arena, SyntaxError,
    kit::chumsky::{
        Lexer, Rule, arena, digits, keyword_or, lexeme, list, listed, nested, one_token_of, run,
        span, token, white_space,
    },
};

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Block<'a>, SyntaxError> {
    run(arena, source, blank(), lexer(), program())
}

/// `Program = Block`
fn program<'a>() -> impl Rule<'a, Block<'a>> {
    block()
}

/// `Block = { Declaration } Compound`
fn block<'a>() -> impl Rule<'a, Block<'a>> {
    recursive(|block| {
        let declarations = declaration(block).repeated().collect::<Vec<_>>();
        declarations.then(compound(statement())).map_with(|(lists, body), e| {
            let declarations = arena(e).collect(lists.into_iter().flatten());
            Block::block(arena(e), declarations, body, span(e))
        })
    })
}

/// `Declaration = ConstDefList | TypeDefList | VarDeclList | ProcedureDef`
fn declaration<'a>(block: impl Rule<'a, Block<'a>>) -> impl Rule<'a, Vec<Declaration<'a>>> {
    let procedure = procedure_def(block).map(|one| vec![one]);
    choice((const_def_list(), type_def_list(), var_decl_list(), procedure))
}

/// `ConstDefList = "const" ConstDef { ConstDef }`
fn const_def_list<'a>() -> impl Rule<'a, Vec<Declaration<'a>>> {
    token(Token::Const).ignore_then(const_def().repeated().at_least(1).collect())
}

/// `ConstDef = identifier "=" Constant ";"`
fn const_def<'a>() -> impl Rule<'a, Declaration<'a>> {
    name()
        .then(constant().delimited_by(token(Token::Equal), token(Token::Semicolon)))
        .map_with(|(name, value), e| Declaration::constant(arena(e), name, value, span(e)))
}

/// `Constant = number | identifier | "-" Constant`
fn constant<'a>() -> impl Rule<'a, Constant<'a>> {
    recursive(|constant| {
        choice((
            lexeme(Token::Number).map(Constant::number),
            lexeme(Token::Identifier).map(Constant::named),
            token(Token::Minus)
                .ignore_then(nested(constant))
                .map_with(|operand, e| Constant::negated(arena(e), operand, span(e))),
        ))
    })
}

/// `TypeDefList = "type" TypeDef { TypeDef }`
fn type_def_list<'a>() -> impl Rule<'a, Vec<Declaration<'a>>> {
    token(Token::Type).ignore_then(type_def().repeated().at_least(1).collect())
}

/// `TypeDef = identifier "=" Type ";"`
fn type_def<'a>() -> impl Rule<'a, Declaration<'a>> {
    name()
        .then(type_().delimited_by(token(Token::Equal), token(Token::Semicolon)))
        .map_with(|(name, type_), e| Declaration::type_(arena(e), name, type_, span(e)))
}

/// `Type = TypeName | Subrange`
fn type_<'a>() -> impl Rule<'a, Type<'a>> {
    choice((type_name().map(Type::named), subrange()))
}

/// `TypeName = identifier`
fn type_name<'a>() -> impl Rule<'a, Name<'a>> {
    name()
}

/// `Subrange = "[" Constant ".." Constant "]"`
fn subrange<'a>() -> impl Rule<'a, Type<'a>> {
    let bounds = constant().then_ignore(token(Token::Range)).then(constant());
    bounds
        .delimited_by(token(Token::LeftBracket), token(Token::RightBracket))
        .map_with(|(low, high), e| Type::subrange(arena(e), low, high, span(e)))
}

/// `VarDeclList = "var" VarDecl { VarDecl }`
fn var_decl_list<'a>() -> impl Rule<'a, Vec<Declaration<'a>>> {
    token(Token::Var).ignore_then(var_decl().repeated().at_least(1).collect())
}

/// `VarDecl = identifier ":" TypeName ";"`
fn var_decl<'a>() -> impl Rule<'a, Declaration<'a>> {
    name()
        .then(type_name().delimited_by(token(Token::Colon), token(Token::Semicolon)))
        .map_with(|(name, type_), e| Declaration::variable(arena(e), name, type_, span(e)))
}

/// `ProcedureDef = ProcedureHead "=" Block ";"`
fn procedure_def<'a>(block: impl Rule<'a, Block<'a>>) -> impl Rule<'a, Declaration<'a>> {
    procedure_head()
        .then(nested(block).delimited_by(token(Token::Equal), token(Token::Semicolon)))
        .map_with(|(name, body), e| Declaration::procedure(arena(e), name, body, span(e)))
}

/// `ProcedureHead = "procedure" identifier "(" ")"`
fn procedure_head<'a>() -> impl Rule<'a, Name<'a>> {
    let parentheses = token(Token::LeftParen).then(token(Token::RightParen));
    nested(name()).delimited_by(token(Token::Procedure), parentheses)
}

/// `Compound = "begin" StatementList "end"`
fn compound<'a>(statement: impl Rule<'a, Statement<'a>>) -> impl Rule<'a, Statement<'a>> {
    nested(statement_list(statement))
        .delimited_by(token(Token::Begin), token(Token::EndWord))
        .map_with(|statements, e| Statement::compound(statements, span(e)))
}

/// `StatementList = Statement { ";" Statement }`
fn statement_list<'a>(
    statement: impl Rule<'a, Statement<'a>>,
) -> impl Rule<'a, &'a [Statement<'a>]> {
    list(listed(statement).separated_by(token(Token::Semicolon)).at_least(1))
}

/// `Statement = Assignment | While | If | Read | Write | Call | Compound`
fn statement<'a>() -> impl Rule<'a, Statement<'a>> {
    recursive(|statement| {
        choice((
            assignment(),
            while_(statement.clone()),
            if_(statement.clone()),
            read(),
            write(),
            call(),
            compound(statement),
        ))
    })
}

/// `Assignment = LValue ":=" RelCondition`
fn assignment<'a>() -> impl Rule<'a, Statement<'a>> {
    l_value()
        .then_ignore(token(Token::Assign))
        .then(rel_condition())
        .map_with(|(target, value), e| Statement::assign(arena(e), target, value, span(e)))
}

/// `While = "while" RelCondition "do" Statement`
fn while_<'a>(statement: impl Rule<'a, Statement<'a>>) -> impl Rule<'a, Statement<'a>> {
    token(Token::While)
        .ignore_then(nested(rel_condition().then_ignore(token(Token::Do)).then(statement)))
        .map_with(|(condition, body), e| Statement::while_(arena(e), condition, body, span(e)))
}

/// `If = "if" RelCondition "then" Statement "else" Statement`
fn if_<'a>(statement: impl Rule<'a, Statement<'a>>) -> impl Rule<'a, Statement<'a>> {
    let then = token(Token::Then).ignore_then(statement.clone());
    let otherwise = token(Token::Else).ignore_then(statement);
    token(Token::If).ignore_then(nested(group((rel_condition(), then, otherwise)))).map_with(
        |(condition, then, otherwise), e| {
            Statement::if_(arena(e), condition, [then, otherwise], span(e))
        },
    )
}

/// `Read = "read" LValue`
fn read<'a>() -> impl Rule<'a, Statement<'a>> {
    token(Token::Read)
        .ignore_then(l_value())
        .map_with(|target, e| Statement::read(arena(e), target, span(e)))
}

/// `Write = "write" Exp`
fn write<'a>() -> impl Rule<'a, Statement<'a>> {
    token(Token::Write)
        .ignore_then(exp(rel_condition()))
        .map_with(|value, e| Statement::write(arena(e), value, span(e)))
}

/// `Call = "call" identifier "(" ")"`
fn call<'a>() -> impl Rule<'a, Statement<'a>> {
    name()
        .delimited_by(token(Token::Call), token(Token::LeftParen).then(token(Token::RightParen)))
        .map_with(|name, e| Statement::call(arena(e), name, span(e)))
}

/// `RelCondition = Exp [ RelOp Exp ]`
fn rel_condition<'a>() -> impl Rule<'a, Expr<'a>> {
    recursive(|rel_condition| {
        let exp = exp(rel_condition);
        exp.clone().foldl_with(rel_op().then(exp).or_not(), |left, (op, right), e| {
            Expr::binary(arena(e), left, op, right, span(e))
        })
    })
}

/// `RelOp = "=" | "!=" | "<=" | "<" | ">" | ">="`
fn rel_op<'a>() -> impl Rule<'a, Op> {
    one_token_of([
        (Token::Equal, Op::Equal),
        (Token::NotEqual, Op::NotEqual),
        (Token::LessEqual, Op::LessEqual),
        (Token::Less, Op::Less),
        (Token::Greater, Op::Greater),
        (Token::GreaterEqual, Op::GreaterEqual),
    ])
}

/// `Exp = [ "+" | "-" ] Term { ( "+" | "-" ) Term }`
fn exp<'a>(rel_condition: impl Rule<'a, Expr<'a>>) -> impl Rule<'a, Expr<'a>> {
    let term = term(rel_condition);
    let sign = one_token_of([(Token::Plus, Sign::Plus), (Token::Minus, Sign::Minus)]);
    let op = one_token_of([(Token::Plus, Op::Add), (Token::Minus, Op::Subtract)]);
    sign.or_not()
        .then(term.clone())
        .map_with(|(sign, term), e| Expr::signed(arena(e), sign, term, span(e)))
        .foldl_with(op.then(term).repeated(), |left, (op, right), e| {
            Expr::binary(arena(e), left, op, right, span(e))
        })
}

/// `Term = Factor { ( "*" | "/" ) Factor }`
fn term<'a>(rel_condition: impl Rule<'a, Expr<'a>>) -> impl Rule<'a, Expr<'a>> {
    let factor = factor(rel_condition);
    let op = one_token_of([(Token::Star, Op::Multiply), (Token::Slash, Op::Divide)]);
    factor.clone().foldl_with(op.then(factor).repeated(), |left, (op, right), e| {
        Expr::binary(arena(e), left, op, right, span(e))
    })
}

/// `Factor = "(" RelCondition ")" | number | LValue`
fn factor<'a>(rel_condition: impl Rule<'a, Expr<'a>>) -> impl Rule<'a, Expr<'a>> {
    choice((
        lexeme(Token::Number).map(Expr::number),
        l_value(),
        nested(rel_condition).delimited_by(token(Token::LeftParen), token(Token::RightParen)),
    ))
}

/// `LValue = identifier`
fn l_value<'a>() -> impl Rule<'a, Expr<'a>> {
    lexeme(Token::Identifier).map(Expr::variable)
}

fn name<'a>() -> impl Rule<'a, Name<'a>> {
    lexeme(Token::Identifier).map(Name::identifier)
}

pub(super) fn lexer<'a>() -> impl Lexer<'a, Token> {
    let symbol = select! {
        b'=' => Token::Equal,
        b'+' => Token::Plus,
        b'-' => Token::Minus,
        b'*' => Token::Star,
        b'/' => Token::Slash,
        b'(' => Token::LeftParen,
        b')' => Token::RightParen,
        b';' => Token::Semicolon,
        b'[' => Token::LeftBracket,
        b']' => Token::RightBracket,
    };
    let longer_symbol = choice((
        just(b":=").to(Token::Assign),
        just(b"!=").to(Token::NotEqual),
        just(b"<=").to(Token::LessEqual),
        just(b">=").to(Token::GreaterEqual),
        just(b"..").to(Token::Range),
        just(b':').to(Token::Colon),
        just(b'<').to(Token::Less),
        just(b'>').to(Token::Greater),
    ));
    choice((symbol, keyword_or(Token::Identifier), digits().to(Token::Number), longer_symbol))
}

pub(super) fn blank<'a>() -> impl Lexer<'a, ()> {
    let comment = just(b"//").then(none_of(b"\r\n").repeated());
    white_space().then_ignore(comment.then(white_space()).repeated())
}
