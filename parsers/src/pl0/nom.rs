//! `pl0` with nom: a function for each rule, made of combinators.

use nom::{
    Parser,
    branch::alt,
    bytes::complete::{tag, take_till},
    character::complete::{digit1, multispace0},
    combinator::{not, opt, recognize, value},
    multi::{fold_many0, many0, many0_count, many1},
    sequence::{delimited, preceded, separated_pair, terminated},
};
use nom_language::precedence::left_assoc;

use super::{Block, Constant, Declaration, Expr, Name, Op, Sign, Statement, Token, Type};
use crate::{
    Arena, SyntaxError,
    kit::nom::{
        Input, Parsed, Recognize, Recognized, identifier, keyword, nested, run, separated, symbol,
        token,
    },
    token::TokenKind,
};

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Block<'a>, SyntaxError> {
    run::<Token, _>(arena, source, program)
}

/// `Program = Block`
fn program(input: Input<'_>) -> Parsed<'_, Block<'_>> {
    block(input)
}

/// `Block = { Declaration } Compound`
fn block(input: Input<'_>) -> Parsed<'_, Block<'_>> {
    let declarations =
        many0(declaration).map(|lists| input.arena().collect(lists.into_iter().flatten()));
    (declarations, compound)
        .map(|(declarations, body)| Block::block(input.arena(), declarations, body, input.span()))
        .parse(input)
}

/// `Declaration = ConstDefList | TypeDefList | VarDeclList | ProcedureDef`
fn declaration(input: Input<'_>) -> Parsed<'_, Vec<Declaration<'_>>> {
    alt((const_def_list, type_def_list, var_decl_list, procedure_def.map(|one| vec![one])))
        .parse(input)
}

/// `ConstDefList = "const" ConstDef { ConstDef }`
fn const_def_list(input: Input<'_>) -> Parsed<'_, Vec<Declaration<'_>>> {
    preceded(token(Token::Const), many1(const_def)).parse(input)
}

/// `ConstDef = identifier "=" Constant ";"`
fn const_def(input: Input<'_>) -> Parsed<'_, Declaration<'_>> {
    (name, delimited(token(Token::Equal), constant, token(Token::Semicolon)))
        .map(|(name, value)| Declaration::constant(input.arena(), name, value, input.span()))
        .parse(input)
}

/// `Constant = number | identifier | "-" Constant`
fn constant(input: Input<'_>) -> Parsed<'_, Constant<'_>> {
    alt((
        token(Token::Number).map(Constant::number),
        token(Token::Identifier).map(Constant::named),
        preceded(token(Token::Minus), nested(constant))
            .map(|operand| Constant::negated(input.arena(), operand, input.span())),
    ))
    .parse(input)
}

/// `TypeDefList = "type" TypeDef { TypeDef }`
fn type_def_list(input: Input<'_>) -> Parsed<'_, Vec<Declaration<'_>>> {
    preceded(token(Token::Type), many1(type_def)).parse(input)
}

/// `TypeDef = identifier "=" Type ";"`
fn type_def(input: Input<'_>) -> Parsed<'_, Declaration<'_>> {
    (name, delimited(token(Token::Equal), type_, token(Token::Semicolon)))
        .map(|(name, type_)| Declaration::type_(input.arena(), name, type_, input.span()))
        .parse(input)
}

/// `Type = TypeName | Subrange`
fn type_(input: Input<'_>) -> Parsed<'_, Type<'_>> {
    alt((type_name.map(Type::named), subrange)).parse(input)
}

/// `TypeName = identifier`
fn type_name(input: Input<'_>) -> Parsed<'_, Name<'_>> {
    name(input)
}

/// `Subrange = "[" Constant ".." Constant "]"`
fn subrange(input: Input<'_>) -> Parsed<'_, Type<'_>> {
    let bounds = separated_pair(constant, token(Token::Range), constant);
    delimited(token(Token::LeftBracket), bounds, token(Token::RightBracket))
        .map(|(low, high)| Type::subrange(input.arena(), low, high, input.span()))
        .parse(input)
}

/// `VarDeclList = "var" VarDecl { VarDecl }`
fn var_decl_list(input: Input<'_>) -> Parsed<'_, Vec<Declaration<'_>>> {
    preceded(token(Token::Var), many1(var_decl)).parse(input)
}

/// `VarDecl = identifier ":" TypeName ";"`
fn var_decl(input: Input<'_>) -> Parsed<'_, Declaration<'_>> {
    (name, delimited(token(Token::Colon), type_name, token(Token::Semicolon)))
        .map(|(name, type_)| Declaration::variable(input.arena(), name, type_, input.span()))
        .parse(input)
}

/// `ProcedureDef = ProcedureHead "=" Block ";"`
fn procedure_def(input: Input<'_>) -> Parsed<'_, Declaration<'_>> {
    (procedure_head, delimited(token(Token::Equal), nested(block), token(Token::Semicolon)))
        .map(|(name, body)| Declaration::procedure(input.arena(), name, body, input.span()))
        .parse(input)
}

/// `ProcedureHead = "procedure" identifier "(" ")"`
fn procedure_head(input: Input<'_>) -> Parsed<'_, Name<'_>> {
    let parentheses = (token(Token::LeftParen), token(Token::RightParen));
    delimited(token(Token::Procedure), nested(name), parentheses).parse(input)
}

/// `Compound = "begin" StatementList "end"`
fn compound(input: Input<'_>) -> Parsed<'_, Statement<'_>> {
    delimited(token(Token::Begin), nested(statement_list), token(Token::EndWord))
        .map(|statements| Statement::compound(statements, input.span()))
        .parse(input)
}

/// `StatementList = Statement { ";" Statement }`
fn statement_list(input: Input<'_>) -> Parsed<'_, &[Statement<'_>]> {
    separated(Token::Semicolon, statement).parse(input)
}

/// `Statement = Assignment | While | If | Read | Write | Call | Compound`
fn statement(input: Input<'_>) -> Parsed<'_, Statement<'_>> {
    alt((assignment, while_, if_, read, write, call, compound)).parse(input)
}

/// `Assignment = LValue ":=" RelCondition`
fn assignment(input: Input<'_>) -> Parsed<'_, Statement<'_>> {
    separated_pair(l_value, token(Token::Assign), rel_condition)
        .map(|(target, value)| Statement::assign(input.arena(), target, value, input.span()))
        .parse(input)
}

/// `While = "while" RelCondition "do" Statement`
fn while_(input: Input<'_>) -> Parsed<'_, Statement<'_>> {
    let inside = (rel_condition, preceded(token(Token::Do), statement));
    preceded(token(Token::While), nested(inside))
        .map(|(condition, body)| Statement::while_(input.arena(), condition, body, input.span()))
        .parse(input)
}

/// `If = "if" RelCondition "then" Statement "else" Statement`
fn if_(input: Input<'_>) -> Parsed<'_, Statement<'_>> {
    let then = preceded(token(Token::Then), statement);
    let otherwise = preceded(token(Token::Else), statement);
    preceded(token(Token::If), nested((rel_condition, then, otherwise)))
        .map(|(condition, then, otherwise)| {
            Statement::if_(input.arena(), condition, [then, otherwise], input.span())
        })
        .parse(input)
}

/// `Read = "read" LValue`
fn read(input: Input<'_>) -> Parsed<'_, Statement<'_>> {
    preceded(token(Token::Read), l_value)
        .map(|target| Statement::read(input.arena(), target, input.span()))
        .parse(input)
}

/// `Write = "write" Exp`
fn write(input: Input<'_>) -> Parsed<'_, Statement<'_>> {
    preceded(token(Token::Write), exp)
        .map(|value| Statement::write(input.arena(), value, input.span()))
        .parse(input)
}

/// `Call = "call" identifier "(" ")"`
fn call(input: Input<'_>) -> Parsed<'_, Statement<'_>> {
    delimited(token(Token::Call), name, (token(Token::LeftParen), token(Token::RightParen)))
        .map(|name| Statement::call(input.arena(), name, input.span()))
        .parse(input)
}

/// `RelCondition = Exp [ RelOp Exp ]`
fn rel_condition(input: Input<'_>) -> Parsed<'_, Expr<'_>> {
    (exp, opt((rel_op, exp)))
        .map(|(left, comparison)| match comparison {
            Some((op, right)) => Expr::binary(input.arena(), left, op, right, input.span()),
            None => left,
        })
        .parse(input)
}

/// `RelOp = "=" | "!=" | "<=" | "<" | ">" | ">="`
fn rel_op(input: Input<'_>) -> Parsed<'_, Op> {
    // The first that matches wins, so each longer token comes before its prefix.
    alt((
        value(Op::Equal, token(Token::Equal)),
        value(Op::NotEqual, token(Token::NotEqual)),
        value(Op::LessEqual, token(Token::LessEqual)),
        value(Op::Less, token(Token::Less)),
        value(Op::GreaterEqual, token(Token::GreaterEqual)),
        value(Op::Greater, token(Token::Greater)),
    ))
    .parse(input)
}

/// `Exp = [ "+" | "-" ] Term { ( "+" | "-" ) Term }`
fn exp(input: Input<'_>) -> Parsed<'_, Expr<'_>> {
    let sign =
        alt((value(Sign::Plus, token(Token::Plus)), value(Sign::Minus, token(Token::Minus))));
    let (rest, (sign, first)) = (opt(sign), term).parse(input)?;
    let first = Expr::signed(input.arena(), sign, first, input.span());
    let op = alt((value(Op::Add, token(Token::Plus)), value(Op::Subtract, token(Token::Minus))));
    let join = |left, (op, right)| Expr::binary(input.arena(), left, op, right, input.span());
    fold_many0((op, term), || first, join).parse(rest)
}

/// `Term = Factor { ( "*" | "/" ) Factor }`
fn term(input: Input<'_>) -> Parsed<'_, Expr<'_>> {
    let op = alt((value(Op::Multiply, token(Token::Star)), value(Op::Divide, token(Token::Slash))));
    let join = |left, op, right| Expr::binary(input.arena(), left, op, right, input.span());
    left_assoc(factor, op, join).parse(input)
}

/// `Factor = "(" RelCondition ")" | number | LValue`
fn factor(input: Input<'_>) -> Parsed<'_, Expr<'_>> {
    alt((
        delimited(token(Token::LeftParen), nested(rel_condition), token(Token::RightParen)),
        token(Token::Number).map(Expr::number),
        l_value,
    ))
    .parse(input)
}

/// `LValue = identifier`
fn l_value(input: Input<'_>) -> Parsed<'_, Expr<'_>> {
    token(Token::Identifier).map(Expr::variable).parse(input)
}

fn name(input: Input<'_>) -> Parsed<'_, Name<'_>> {
    token(Token::Identifier).map(Name::identifier).parse(input)
}

impl Recognize for Token {
    #[inline(always)]
    fn recognize(self, text: &[u8]) -> Recognized<'_> {
        match self {
            Self::Number => digit1(text),
            Self::Identifier => identifier::<Self>(text),
            Self::Colon => terminated(tag(":"), not(tag("="))).parse(text),
            _ if self.is_keyword() => keyword(self, text),
            _ => symbol(self, text),
        }
    }

    #[inline]
    fn blank(text: &[u8]) -> Recognized<'_> {
        let comment = (tag("//"), take_till(|byte| byte == b'\r' || byte == b'\n'));
        recognize((multispace0, many0_count((comment, multispace0)))).parse(text)
    }
}
