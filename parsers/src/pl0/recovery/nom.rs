//! Recovering `pl0` with nom: each rule takes its recovery set in `r`, and `r.call` passes it on
//! with the tokens that may come next.

use nom::{
    IResult, Parser,
    branch::alt,
    character::complete::digit1,
    combinator::{opt, value},
    multi::{fold_many0, many0, separated_list1},
    sequence::{delimited, preceded, separated_pair},
};
use nom_language::precedence::left_assoc;

use crate::{
    Arena,
    kit::{
        nom::{symbol, word},
        recovering::{
            Recovered,
            nom::{Parsed, Recovery, Rule, Tokens, at, run},
        },
    },
    pl0::{Block, Constant, Declaration, Expr, Name, Op, Sign, Statement, Token, Type, first},
    token::{TokenKind, TokenSet},
};

pub(super) fn recover<'a>(arena: &'a Arena, source: &'a str) -> Recovered<Block<'a>> {
    run(arena, source, lexer, program)
}

/// `Program = Block`
fn program<'a>(input: Tokens<'a>, r: Recovery<'a>) -> Parsed<'a, Block<'a>> {
    r.rule(first::BLOCK, input, |input| block(input, r))
}

/// `Block = { Declaration } Compound`
fn block<'a>(input: Tokens<'a>, r: Recovery<'a>) -> Parsed<'a, Block<'a>> {
    r.rule(first::BLOCK, input, |input| {
        let declarations = many0(r.call(declaration, first::BLOCK))
            .map(|lists| r.arena().collect(lists.into_iter().flatten()));
        (declarations, r.call_last(compound))
            .map(|(declarations, body)| Block::block(r.arena(), declarations, body, r.span(input)))
            .parse(input)
    })
}

/// `Declaration = ConstDefList | TypeDefList | VarDeclList | ProcedureDef`
fn declaration<'a>(input: Tokens<'a>, r: Recovery<'a>) -> Parsed<'a, Vec<Declaration<'a>>> {
    r.ended(alt((
        r.call_last(const_def_list),
        r.call_last(type_def_list),
        r.call_last(var_decl_list),
        r.call_last(procedure_def).map(|one| vec![one]),
    )))
    .parse(input)
}

/// `ConstDefList = "const" ConstDef { ConstDef }`
fn const_def_list<'a>(input: Tokens<'a>, r: Recovery<'a>) -> Parsed<'a, Vec<Declaration<'a>>> {
    let list = separated_list1(at(Token::Identifier), r.call(const_def, Token::Identifier));
    r.ended(preceded(r.token(Token::Const), list)).parse(input)
}

/// `ConstDef = identifier "=" Constant ";"`
fn const_def<'a>(input: Tokens<'a>, r: Recovery<'a>) -> Parsed<'a, Declaration<'a>> {
    r.rule(Token::Identifier, input, |input| {
        let (equal, semicolon) =
            (r.expect(Token::Equal, first::CONSTANT), r.expect(Token::Semicolon, r.set));
        (name(r), delimited(equal, r.call(constant, Token::Semicolon), semicolon))
            .map(|(name, value)| Declaration::constant(r.arena(), name, value, r.span(input)))
            .parse(input)
    })
}

/// `Constant = number | identifier | "-" Constant`
fn constant<'a>(input: Tokens<'a>, r: Recovery<'a>) -> Parsed<'a, Constant<'a>> {
    r.rule(first::CONSTANT, input, |input| {
        alt((
            r.token(Token::Number).map(Constant::number),
            r.token(Token::Identifier).map(Constant::named),
            preceded(r.token(Token::Minus), r.nested(r.call_last(constant)))
                .map(|operand| Constant::negated(r.arena(), operand, r.span(input))),
        ))
        .parse(input)
    })
}

/// `TypeDefList = "type" TypeDef { TypeDef }`
fn type_def_list<'a>(input: Tokens<'a>, r: Recovery<'a>) -> Parsed<'a, Vec<Declaration<'a>>> {
    let list = separated_list1(at(Token::Identifier), r.call(type_def, Token::Identifier));
    r.ended(preceded(r.token(Token::Type), list)).parse(input)
}

/// `TypeDef = identifier "=" Type ";"`
fn type_def<'a>(input: Tokens<'a>, r: Recovery<'a>) -> Parsed<'a, Declaration<'a>> {
    r.rule(Token::Identifier, input, |input| {
        let (equal, semicolon) =
            (r.expect(Token::Equal, first::TYPE), r.expect(Token::Semicolon, r.set));
        (name(r), delimited(equal, r.call(type_, Token::Semicolon), semicolon))
            .map(|(name, type_)| Declaration::type_(r.arena(), name, type_, r.span(input)))
            .parse(input)
    })
}

/// `Type = TypeName | Subrange`
fn type_<'a>(input: Tokens<'a>, r: Recovery<'a>) -> Parsed<'a, Type<'a>> {
    r.rule(first::TYPE, input, |input| {
        alt((r.call_last(subrange), r.call_last(type_name).map(Type::named))).parse(input)
    })
}

/// `TypeName = identifier`
fn type_name<'a>(input: Tokens<'a>, r: Recovery<'a>) -> Parsed<'a, Name<'a>> {
    r.rule(Token::Identifier, input, |input| name(r).parse(input))
}

/// `Subrange = "[" Constant ".." Constant "]"`
fn subrange<'a>(input: Tokens<'a>, r: Recovery<'a>) -> Parsed<'a, Type<'a>> {
    let (low, high) = (r.call(constant, Token::Range), r.call(constant, Token::RightBracket));
    let bounds = separated_pair(low, r.expect(Token::Range, first::CONSTANT), high);
    let body = delimited(r.token(Token::LeftBracket), bounds, r.expect(Token::RightBracket, r.set))
        .map(|(low, high)| Type::subrange(r.arena(), low, high, r.span(input)));
    r.ended(body).parse(input)
}

/// `VarDeclList = "var" VarDecl { VarDecl }`
fn var_decl_list<'a>(input: Tokens<'a>, r: Recovery<'a>) -> Parsed<'a, Vec<Declaration<'a>>> {
    let list = separated_list1(at(Token::Identifier), r.call(var_decl, Token::Identifier));
    r.ended(preceded(r.token(Token::Var), list)).parse(input)
}

/// `VarDecl = identifier ":" TypeName ";"`
fn var_decl<'a>(input: Tokens<'a>, r: Recovery<'a>) -> Parsed<'a, Declaration<'a>> {
    r.rule(Token::Identifier, input, |input| {
        let (colon, semicolon) =
            (r.expect(Token::Colon, Token::Identifier), r.expect(Token::Semicolon, r.set));
        (name(r), delimited(colon, r.call(type_name, Token::Semicolon), semicolon))
            .map(|(name, type_)| Declaration::variable(r.arena(), name, type_, r.span(input)))
            .parse(input)
    })
}

/// `ProcedureDef = ProcedureHead "=" Block ";"`
fn procedure_def<'a>(input: Tokens<'a>, r: Recovery<'a>) -> Parsed<'a, Declaration<'a>> {
    // The block's first tokens are here for a head whose `=` is missing.
    let head = r.call(procedure_head, first::BLOCK | Token::Equal);
    let (equal, semicolon) =
        (r.expect(Token::Equal, first::BLOCK), r.expect(Token::Semicolon, r.set));
    let body = (head, delimited(equal, r.nested(r.call(block, Token::Semicolon)), semicolon))
        .map(|(name, body)| Declaration::procedure(r.arena(), name, body, r.span(input)));
    r.ended(body).parse(input)
}

/// `ProcedureHead = "procedure" identifier "(" ")"`
fn procedure_head<'a>(input: Tokens<'a>, r: Recovery<'a>) -> Parsed<'a, Name<'a>> {
    r.ended(preceded(r.token(Token::Procedure), r.nested(name_and_parentheses(r)))).parse(input)
}

/// `Compound = "begin" StatementList "end"`
fn compound<'a>(input: Tokens<'a>, r: Recovery<'a>) -> Parsed<'a, Statement<'a>> {
    r.rule(Token::Begin, input, |input| {
        let statements = r.nested(r.call(statement_list, Token::EndWord));
        delimited(r.token(Token::Begin), statements, r.expect(Token::EndWord, r.set))
            .map(|list| Statement::compound(r.arena().slice(&list), r.span(input)))
            .parse(input)
    })
}

/// `StatementList = Statement { ";" Statement }`
fn statement_list<'a>(input: Tokens<'a>, r: Recovery<'a>) -> Parsed<'a, Vec<Statement<'a>>> {
    r.rule(first::STATEMENT, input, |input| {
        separated_list1(r.token(Token::Semicolon), r.call(statement, Token::Semicolon)).parse(input)
    })
}

/// `Statement = Assignment | While | If | Read | Write | Call | Compound`
fn statement<'a>(input: Tokens<'a>, r: Recovery<'a>) -> Parsed<'a, Statement<'a>> {
    r.rule(first::STATEMENT, input, |input| {
        alt((
            preceded(at(Token::Identifier), r.call_last(assignment)),
            r.call_last(while_),
            r.call_last(if_),
            r.call_last(read),
            r.call_last(write),
            r.call_last(call),
            r.call_last(compound),
        ))
        .parse(input)
    })
}

/// `Assignment = LValue ":=" RelCondition`
fn assignment<'a>(input: Tokens<'a>, r: Recovery<'a>) -> Parsed<'a, Statement<'a>> {
    // `=` is here because it is often typed for `:=`.
    let target = r.call(l_value, TokenSet::from(Token::Assign) | Token::Equal);
    let body =
        separated_pair(target, r.expect(Token::Assign, first::EXP), r.call_last(rel_condition))
            .map(|(target, value)| Statement::assign(r.arena(), target, value, r.span(input)));
    r.ended(body).parse(input)
}

/// `While = "while" RelCondition "do" Statement`
fn while_<'a>(input: Tokens<'a>, r: Recovery<'a>) -> Parsed<'a, Statement<'a>> {
    let condition = r.call(rel_condition, Token::Do);
    let repeated = preceded(r.expect(Token::Do, first::STATEMENT), r.call_last(statement));
    let body = preceded(r.token(Token::While), r.nested((condition, repeated)))
        .map(|(condition, body)| Statement::while_(r.arena(), condition, body, r.span(input)));
    r.ended(body).parse(input)
}

/// `If = "if" RelCondition "then" Statement "else" Statement`
fn if_<'a>(input: Tokens<'a>, r: Recovery<'a>) -> Parsed<'a, Statement<'a>> {
    let condition = r.call(rel_condition, Token::Then);
    let then = preceded(r.expect(Token::Then, first::STATEMENT), r.call(statement, Token::Else));
    let otherwise = preceded(r.expect(Token::Else, first::STATEMENT), r.call_last(statement));
    let body = preceded(r.token(Token::If), r.nested((condition, then, otherwise))).map(
        |(condition, then, otherwise)| {
            Statement::if_(r.arena(), condition, [then, otherwise], r.span(input))
        },
    );
    r.ended(body).parse(input)
}

/// `Read = "read" LValue`
fn read<'a>(input: Tokens<'a>, r: Recovery<'a>) -> Parsed<'a, Statement<'a>> {
    let body = preceded(r.token(Token::Read), r.call_last(l_value))
        .map(|target| Statement::read(r.arena(), target, r.span(input)));
    r.ended(body).parse(input)
}

/// `Write = "write" Exp`
fn write<'a>(input: Tokens<'a>, r: Recovery<'a>) -> Parsed<'a, Statement<'a>> {
    let body = preceded(r.token(Token::Write), r.call_last(exp))
        .map(|value| Statement::write(r.arena(), value, r.span(input)));
    r.ended(body).parse(input)
}

/// `Call = "call" identifier "(" ")"`
fn call<'a>(input: Tokens<'a>, r: Recovery<'a>) -> Parsed<'a, Statement<'a>> {
    let body = preceded(r.token(Token::Call), name_and_parentheses(r))
        .map(|name| Statement::call(r.arena(), name, r.span(input)));
    r.ended(body).parse(input)
}

/// `RelCondition = Exp [ RelOp Exp ]`
fn rel_condition<'a>(input: Tokens<'a>, r: Recovery<'a>) -> Parsed<'a, Expr<'a>> {
    r.rule(first::EXP, input, |input| {
        (r.call(exp, first::REL_OP), opt((r.call(rel_op, first::EXP), r.call_last(exp))))
            .map(|(left, comparison)| match comparison {
                Some((op, right)) => Expr::binary(r.arena(), left, op, right, r.span(input)),
                None => left,
            })
            .parse(input)
    })
}

/// `RelOp = "=" | "!=" | "<=" | "<" | ">" | ">="`
fn rel_op<'a>(input: Tokens<'a>, r: Recovery<'a>) -> Parsed<'a, Op> {
    r.ended(alt((
        value(Op::Equal, r.token(Token::Equal)),
        value(Op::NotEqual, r.token(Token::NotEqual)),
        value(Op::LessEqual, r.token(Token::LessEqual)),
        value(Op::Less, r.token(Token::Less)),
        value(Op::Greater, r.token(Token::Greater)),
        value(Op::GreaterEqual, r.token(Token::GreaterEqual)),
    )))
    .parse(input)
}

/// `Exp = [ "+" | "-" ] Term { ( "+" | "-" ) Term }`
fn exp<'a>(input: Tokens<'a>, r: Recovery<'a>) -> Parsed<'a, Expr<'a>> {
    r.rule(first::EXP, input, |input| {
        let (plus, minus) = (|| r.token(Token::Plus), || r.token(Token::Minus));
        let sign = alt((value(Sign::Plus, plus()), value(Sign::Minus, minus())));
        let (rest, (sign, operand)) = (opt(sign), r.call(term, first::ADD_OP)).parse(input)?;
        let signed = Expr::signed(r.arena(), sign, operand, r.span(input));
        let op = alt((value(Op::Add, plus()), value(Op::Subtract, minus())));
        let join = |left, (op, right)| Expr::binary(r.arena(), left, op, right, r.span(input));
        fold_many0((op, r.call(term, first::ADD_OP)), || signed, join).parse(rest)
    })
}

/// `Term = Factor { ( "*" | "/" ) Factor }`
fn term<'a>(input: Tokens<'a>, r: Recovery<'a>) -> Parsed<'a, Expr<'a>> {
    r.rule(first::FACTOR, input, |input| {
        let op = alt((
            value(Op::Multiply, r.token(Token::Star)),
            value(Op::Divide, r.token(Token::Slash)),
        ));
        let join = |left, op, right| Expr::binary(r.arena(), left, op, right, r.span(input));
        left_assoc(r.call(factor, first::MULT_OP), op, join).parse(input)
    })
}

/// `Factor = "(" RelCondition ")" | number | LValue`
fn factor<'a>(input: Tokens<'a>, r: Recovery<'a>) -> Parsed<'a, Expr<'a>> {
    r.rule(first::FACTOR, input, |input| {
        let inner = r.nested(r.call(rel_condition, Token::RightParen));
        alt((
            delimited(r.token(Token::LeftParen), inner, r.expect(Token::RightParen, r.set)),
            r.token(Token::Number).map(Expr::number),
            r.call_last(l_value),
        ))
        .parse(input)
    })
}

/// `LValue = identifier`
fn l_value<'a>(input: Tokens<'a>, r: Recovery<'a>) -> Parsed<'a, Expr<'a>> {
    r.rule(Token::Identifier, input, |input| {
        r.token(Token::Identifier).map(Expr::variable).parse(input)
    })
}

fn name(r: Recovery<'_>) -> impl Rule<'_, Name<'_>> {
    r.token(Token::Identifier).map(Name::identifier)
}

fn name_and_parentheses(r: Recovery<'_>) -> impl Rule<'_, Name<'_>> {
    let (open, close) = (Token::LeftParen, Token::RightParen);
    (r.expect(Token::Identifier, open), r.expect(open, close), r.expect(close, r.set))
        .map(|(name, ..)| Name::repaired(name))
}

fn lexer(text: &[u8]) -> IResult<&[u8], Token, ()> {
    // The first that matches wins, so each longer token comes before its prefix.
    let symbols = [
        Token::Semicolon,
        Token::Assign,
        Token::LeftParen,
        Token::RightParen,
        Token::Plus,
        Token::Minus,
        Token::Star,
        Token::Slash,
        Token::Equal,
        Token::NotEqual,
        Token::LessEqual,
        Token::Less,
        Token::GreaterEqual,
        Token::Greater,
        Token::Colon,
        Token::LeftBracket,
        Token::Range,
        Token::RightBracket,
    ];
    alt((
        word.map(|word| Token::keyword(word).unwrap_or(Token::Identifier)),
        value(Token::Number, digit1),
        alt(symbols.map(|kind| value(kind, move |text| symbol(kind, text)))),
    ))
    .parse(text)
}
