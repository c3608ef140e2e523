//! Recovering `pl0` with chumsky: `before` adds the tokens that may come next to the recovery set
//! in the context, and `rule`, `ended` and `expect` repair with `recover_with`.

use chumsky::prelude::*;

use crate::{
    Arena,
    kit::recovering::{
        Recovered,
        chumsky::{Rule, arena, at, ended, expect, expect_last, nested, rule, run, span, token},
    },
    pl0::{
        Block, Constant, Declaration, Expr, Name, Op, Sign, Statement, Token, Type,
        chumsky::{blank, lexer},
        first,
    },
};

pub(super) fn recover<'a>(arena: &'a Arena, source: &'a str) -> Recovered<Block<'a>> {
    run(arena, source, blank(), lexer(), program())
}

/// `Program = Block`
fn program<'a>() -> impl Rule<'a, Block<'a>> {
    rule(first::BLOCK, block())
}

/// `Block = { Declaration } Compound`
fn block<'a>() -> impl Rule<'a, Block<'a>> {
    recursive(|block| {
        let declarations = declaration(block).before(first::BLOCK).repeated().collect::<Vec<_>>();
        let body = declarations.then(compound(statement())).map_with(|(lists, body), e| {
            let declarations = arena(e).collect(lists.into_iter().flatten());
            Block::block(arena(e), declarations, body, span(e))
        });
        rule(first::BLOCK, body)
    })
}

/// `Declaration = ConstDefList | TypeDefList | VarDeclList | ProcedureDef`
fn declaration<'a>(block: impl Rule<'a, Block<'a>>) -> impl Rule<'a, Vec<Declaration<'a>>> {
    let procedure = procedure_def(block).map(|one| vec![one]);
    ended(choice((const_def_list(), type_def_list(), var_decl_list(), procedure)))
}

/// `ConstDefList = "const" ConstDef { ConstDef }`
fn const_def_list<'a>() -> impl Rule<'a, Vec<Declaration<'a>>> {
    let list = const_def().before(Token::Identifier).separated_by(at(Token::Identifier));
    ended(token(Token::Const).ignore_then(list.collect()))
}

/// `ConstDef = identifier "=" Constant ";"`
fn const_def<'a>() -> impl Rule<'a, Declaration<'a>> {
    let body = name()
        .then_ignore(expect(Token::Equal, first::CONSTANT))
        .then(constant().before(Token::Semicolon))
        .then_ignore(expect_last(Token::Semicolon))
        .map_with(|(name, value), e| Declaration::constant(arena(e), name, value, span(e)));
    rule(Token::Identifier, body)
}

/// `Constant = number | identifier | "-" Constant`
fn constant<'a>() -> impl Rule<'a, Constant<'a>> {
    recursive(|constant| {
        let body = choice((
            token(Token::Number).map(Constant::number),
            token(Token::Identifier).map(Constant::named),
            token(Token::Minus)
                .ignore_then(nested(constant))
                .map_with(|operand, e| Constant::negated(arena(e), operand, span(e))),
        ));
        rule(first::CONSTANT, body)
    })
}

/// `TypeDefList = "type" TypeDef { TypeDef }`
fn type_def_list<'a>() -> impl Rule<'a, Vec<Declaration<'a>>> {
    let list = type_def().before(Token::Identifier).separated_by(at(Token::Identifier));
    ended(token(Token::Type).ignore_then(list.collect()))
}

/// `TypeDef = identifier "=" Type ";"`
fn type_def<'a>() -> impl Rule<'a, Declaration<'a>> {
    let body = name()
        .then_ignore(expect(Token::Equal, first::TYPE))
        .then(type_().before(Token::Semicolon))
        .then_ignore(expect_last(Token::Semicolon))
        .map_with(|(name, type_), e| Declaration::type_(arena(e), name, type_, span(e)));
    rule(Token::Identifier, body)
}

/// `Type = TypeName | Subrange`
fn type_<'a>() -> impl Rule<'a, Type<'a>> {
    rule(first::TYPE, choice((subrange(), type_name().map(Type::named))))
}

/// `TypeName = identifier`
fn type_name<'a>() -> impl Rule<'a, Name<'a>> {
    rule(Token::Identifier, name())
}

/// `Subrange = "[" Constant ".." Constant "]"`
fn subrange<'a>() -> impl Rule<'a, Type<'a>> {
    let body = token(Token::LeftBracket)
        .ignore_then(constant().before(Token::Range))
        .then_ignore(expect(Token::Range, first::CONSTANT))
        .then(constant().before(Token::RightBracket))
        .then_ignore(expect_last(Token::RightBracket))
        .map_with(|(low, high), e| Type::subrange(arena(e), low, high, span(e)));
    ended(body)
}

/// `VarDeclList = "var" VarDecl { VarDecl }`
fn var_decl_list<'a>() -> impl Rule<'a, Vec<Declaration<'a>>> {
    let list = var_decl().before(Token::Identifier).separated_by(at(Token::Identifier));
    ended(token(Token::Var).ignore_then(list.collect()))
}

/// `VarDecl = identifier ":" TypeName ";"`
fn var_decl<'a>() -> impl Rule<'a, Declaration<'a>> {
    let body = name()
        .then_ignore(expect(Token::Colon, Token::Identifier))
        .then(type_name().before(Token::Semicolon))
        .then_ignore(expect_last(Token::Semicolon))
        .map_with(|(name, type_), e| Declaration::variable(arena(e), name, type_, span(e)));
    rule(Token::Identifier, body)
}

/// `ProcedureDef = ProcedureHead "=" Block ";"`
fn procedure_def<'a>(block: impl Rule<'a, Block<'a>>) -> impl Rule<'a, Declaration<'a>> {
    // The block's first tokens are here for a head whose `=` is missing.
    let body = procedure_head()
        .before(first::BLOCK | Token::Equal)
        .then_ignore(expect(Token::Equal, first::BLOCK))
        .then(nested(block.before(Token::Semicolon)))
        .then_ignore(expect_last(Token::Semicolon))
        .map_with(|(name, body), e| Declaration::procedure(arena(e), name, body, span(e)));
    ended(body)
}

/// `ProcedureHead = "procedure" identifier "(" ")"`
fn procedure_head<'a>() -> impl Rule<'a, Name<'a>> {
    ended(token(Token::Procedure).ignore_then(nested(name_and_parentheses())))
}

/// `Compound = "begin" StatementList "end"`
fn compound<'a>(statement: impl Rule<'a, Statement<'a>>) -> impl Rule<'a, Statement<'a>> {
    let body = nested(statement_list(statement).before(Token::EndWord))
        .delimited_by(token(Token::Begin), expect_last(Token::EndWord))
        .map_with(|statements, e| Statement::compound(arena(e).slice(&statements), span(e)));
    rule(Token::Begin, body)
}

/// `StatementList = Statement { ";" Statement }`
fn statement_list<'a>(
    statement: impl Rule<'a, Statement<'a>>,
) -> impl Rule<'a, Vec<Statement<'a>>> {
    let list = statement.before(Token::Semicolon).separated_by(token(Token::Semicolon));
    rule(first::STATEMENT, list.collect())
}

/// `Statement = Assignment | While | If | Read | Write | Call | Compound`
fn statement<'a>() -> impl Rule<'a, Statement<'a>> {
    recursive(|statement| {
        let body = choice((
            at(Token::Identifier).ignore_then(assignment()),
            while_(statement.clone()),
            if_(statement.clone()),
            read(),
            write(),
            call(),
            compound(statement),
        ));
        rule(first::STATEMENT, body)
    })
}

/// `Assignment = LValue ":=" RelCondition`
fn assignment<'a>() -> impl Rule<'a, Statement<'a>> {
    // `=` is here because it is often typed for `:=`.
    let body = l_value()
        .before(Token::set(&[Token::Assign, Token::Equal]))
        .then_ignore(expect(Token::Assign, first::EXP))
        .then(rel_condition())
        .map_with(|(target, value), e| Statement::assign(arena(e), target, value, span(e)));
    ended(body)
}

/// `While = "while" RelCondition "do" Statement`
fn while_<'a>(statement: impl Rule<'a, Statement<'a>>) -> impl Rule<'a, Statement<'a>> {
    let repeated = expect(Token::Do, first::STATEMENT).ignore_then(statement);
    let body = token(Token::While)
        .ignore_then(nested(rel_condition().before(Token::Do).then(repeated)))
        .map_with(|(condition, body), e| Statement::while_(arena(e), condition, body, span(e)));
    ended(body)
}

/// `If = "if" RelCondition "then" Statement "else" Statement`
fn if_<'a>(statement: impl Rule<'a, Statement<'a>>) -> impl Rule<'a, Statement<'a>> {
    let condition = rel_condition().before(Token::Then);
    let then =
        expect(Token::Then, first::STATEMENT).ignore_then(statement.clone().before(Token::Else));
    let otherwise = expect(Token::Else, first::STATEMENT).ignore_then(statement);
    let body = token(Token::If).ignore_then(nested(group((condition, then, otherwise)))).map_with(
        |(condition, then, otherwise), e| {
            Statement::if_(arena(e), condition, [then, otherwise], span(e))
        },
    );
    ended(body)
}

/// `Read = "read" LValue`
fn read<'a>() -> impl Rule<'a, Statement<'a>> {
    let body = token(Token::Read)
        .ignore_then(l_value())
        .map_with(|target, e| Statement::read(arena(e), target, span(e)));
    ended(body)
}

/// `Write = "write" Exp`
fn write<'a>() -> impl Rule<'a, Statement<'a>> {
    let body = token(Token::Write)
        .ignore_then(exp(rel_condition()))
        .map_with(|value, e| Statement::write(arena(e), value, span(e)));
    ended(body)
}

/// `Call = "call" identifier "(" ")"`
fn call<'a>() -> impl Rule<'a, Statement<'a>> {
    let body = token(Token::Call)
        .ignore_then(name_and_parentheses())
        .map_with(|name, e| Statement::call(arena(e), name, span(e)));
    ended(body)
}

/// `RelCondition = Exp [ RelOp Exp ]`
fn rel_condition<'a>() -> impl Rule<'a, Expr<'a>> {
    recursive(|rel_condition| {
        let exp = exp(rel_condition);
        let comparison = rel_op().before(first::EXP).then(exp.clone()).or_not();
        let body = exp.before(first::REL_OP).foldl_with(comparison, |left, (op, right), e| {
            Expr::binary(arena(e), left, op, right, span(e))
        });
        rule(first::EXP, body)
    })
}

/// `RelOp = "=" | "!=" | "<=" | "<" | ">" | ">="`
fn rel_op<'a>() -> impl Rule<'a, Op> {
    ended(choice((
        token(Token::Equal).to(Op::Equal),
        token(Token::NotEqual).to(Op::NotEqual),
        token(Token::LessEqual).to(Op::LessEqual),
        token(Token::Less).to(Op::Less),
        token(Token::Greater).to(Op::Greater),
        token(Token::GreaterEqual).to(Op::GreaterEqual),
    )))
}

/// `Exp = [ "+" | "-" ] Term { ( "+" | "-" ) Term }`
fn exp<'a>(rel_condition: impl Rule<'a, Expr<'a>>) -> impl Rule<'a, Expr<'a>> {
    let term = term(rel_condition).before(first::ADD_OP);
    let sign = choice((token(Token::Plus).to(Sign::Plus), token(Token::Minus).to(Sign::Minus)));
    let op = choice((token(Token::Plus).to(Op::Add), token(Token::Minus).to(Op::Subtract)));
    let body = sign
        .or_not()
        .then(term.clone())
        .map_with(|(sign, term), e| Expr::signed(arena(e), sign, term, span(e)))
        .foldl_with(op.then(term).repeated(), |left, (op, right), e| {
            Expr::binary(arena(e), left, op, right, span(e))
        });
    rule(first::EXP, body)
}

/// `Term = Factor { ( "*" | "/" ) Factor }`
fn term<'a>(rel_condition: impl Rule<'a, Expr<'a>>) -> impl Rule<'a, Expr<'a>> {
    let factor = factor(rel_condition).before(first::MULT_OP);
    let op = choice((token(Token::Star).to(Op::Multiply), token(Token::Slash).to(Op::Divide)));
    let body = factor.clone().foldl_with(op.then(factor).repeated(), |left, (op, right), e| {
        Expr::binary(arena(e), left, op, right, span(e))
    });
    rule(first::FACTOR, body)
}

/// `Factor = "(" RelCondition ")" | number | LValue`
fn factor<'a>(rel_condition: impl Rule<'a, Expr<'a>>) -> impl Rule<'a, Expr<'a>> {
    let inner = nested(rel_condition.before(Token::RightParen));
    let body = choice((
        inner.delimited_by(token(Token::LeftParen), expect_last(Token::RightParen)),
        token(Token::Number).map(Expr::number),
        l_value(),
    ));
    rule(first::FACTOR, body)
}

/// `LValue = identifier`
fn l_value<'a>() -> impl Rule<'a, Expr<'a>> {
    rule(Token::Identifier, token(Token::Identifier).map(Expr::variable))
}

fn name<'a>() -> impl Rule<'a, Name<'a>> {
    token(Token::Identifier).map(Name::identifier)
}

fn name_and_parentheses<'a>() -> impl Rule<'a, Name<'a>> {
    expect(Token::Identifier, Token::LeftParen)
        .then_ignore(expect(Token::LeftParen, Token::RightParen))
        .then_ignore(expect_last(Token::RightParen))
        .map(Name::repaired)
}
