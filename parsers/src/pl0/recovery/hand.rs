//! Recovering `pl0` by hand: each rule takes its recovery set, and passes it on with the tokens
//! that may come next.

use crate::{
    Arena,
    kit::recovering::{
        Recovered,
        hand::{Cursor, run},
    },
    node::List,
    pl0::{Block, Constant, Declaration, Expr, Name, Op, Sign, Statement, Token, Type, first},
    token::TokenSet,
};

type Parser<'a> = Cursor<'a, Token>;

pub(super) fn recover<'a>(arena: &'a Arena, source: &'a str) -> Recovered<Block<'a>> {
    run(arena, source, program)
}

/// `Program = Block`
fn program<'a>(p: &mut Parser<'a>, recover: TokenSet) -> Block<'a> {
    p.rule(first::BLOCK, recover, |p, _| block(p, recover))
}

/// `Block = { Declaration } Compound`
fn block<'a>(p: &mut Parser<'a>, recover: TokenSet) -> Block<'a> {
    p.rule(first::BLOCK, recover, |p, start| {
        let mut declarations = List::new();
        while p.at(first::DECLARATION) {
            declarations.extend(declaration(p, recover | first::BLOCK));
        }
        let body = compound(p, recover);
        Block::block(p.arena, p.arena.slice(&declarations), body, p.span_from(start))
    })
}

/// `Declaration = ConstDefList | TypeDefList | VarDeclList | ProcedureDef`
fn declaration<'a>(p: &mut Parser<'a>, recover: TokenSet) -> Vec<Declaration<'a>> {
    p.chosen(recover, |p, _| match p.token {
        Token::Const => const_def_list(p, recover),
        Token::Type => type_def_list(p, recover),
        Token::Var => var_decl_list(p, recover),
        _ => vec![procedure_def(p, recover)],
    })
}

/// `ConstDefList = "const" ConstDef { ConstDef }`
fn const_def_list<'a>(p: &mut Parser<'a>, recover: TokenSet) -> Vec<Declaration<'a>> {
    p.chosen(recover, |p, _| {
        p.advance();
        let mut list = vec![const_def(p, recover | Token::Identifier)];
        while p.at(Token::Identifier) {
            list.push(const_def(p, recover | Token::Identifier));
        }
        list
    })
}

/// `ConstDef = identifier "=" Constant ";"`
fn const_def<'a>(p: &mut Parser<'a>, recover: TokenSet) -> Declaration<'a> {
    p.rule(Token::Identifier, recover, |p, start| {
        let name = Name::identifier(p.advance());
        p.expect(Token::Equal, first::CONSTANT);
        let value = constant(p, recover | Token::Semicolon);
        p.expect(Token::Semicolon, recover);
        Declaration::constant(p.arena, name, value, p.span_from(start))
    })
}

/// `Constant = number | identifier | "-" Constant`
fn constant<'a>(p: &mut Parser<'a>, recover: TokenSet) -> Constant<'a> {
    p.rule(first::CONSTANT, recover, |p, start| match p.token {
        Token::Number => Constant::number(p.advance()),
        Token::Identifier => Constant::named(p.advance()),
        _ => {
            p.advance();
            let operand = p.nested(|p| constant(p, recover));
            Constant::negated(p.arena, operand, p.span_from(start))
        }
    })
}

/// `TypeDefList = "type" TypeDef { TypeDef }`
fn type_def_list<'a>(p: &mut Parser<'a>, recover: TokenSet) -> Vec<Declaration<'a>> {
    p.chosen(recover, |p, _| {
        p.advance();
        let mut list = vec![type_def(p, recover | Token::Identifier)];
        while p.at(Token::Identifier) {
            list.push(type_def(p, recover | Token::Identifier));
        }
        list
    })
}

/// `TypeDef = identifier "=" Type ";"`
fn type_def<'a>(p: &mut Parser<'a>, recover: TokenSet) -> Declaration<'a> {
    p.rule(Token::Identifier, recover, |p, start| {
        let name = Name::identifier(p.advance());
        p.expect(Token::Equal, first::TYPE);
        let type_ = type_(p, recover | Token::Semicolon);
        p.expect(Token::Semicolon, recover);
        Declaration::type_(p.arena, name, type_, p.span_from(start))
    })
}

/// `Type = TypeName | Subrange`
fn type_<'a>(p: &mut Parser<'a>, recover: TokenSet) -> Type<'a> {
    p.rule(first::TYPE, recover, |p, _| match p.token {
        Token::Identifier => Type::named(type_name(p, recover)),
        _ => subrange(p, recover),
    })
}

/// `TypeName = identifier`
fn type_name<'a>(p: &mut Parser<'a>, recover: TokenSet) -> Name<'a> {
    p.rule(Token::Identifier, recover, |p, _| Name::identifier(p.advance()))
}

/// `Subrange = "[" Constant ".." Constant "]"`
fn subrange<'a>(p: &mut Parser<'a>, recover: TokenSet) -> Type<'a> {
    p.chosen(recover, |p, start| {
        p.advance();
        let low = constant(p, recover | Token::Range);
        p.expect(Token::Range, first::CONSTANT);
        let high = constant(p, recover | Token::RightBracket);
        p.expect(Token::RightBracket, recover);
        Type::subrange(p.arena, low, high, p.span_from(start))
    })
}

/// `VarDeclList = "var" VarDecl { VarDecl }`
fn var_decl_list<'a>(p: &mut Parser<'a>, recover: TokenSet) -> Vec<Declaration<'a>> {
    p.chosen(recover, |p, _| {
        p.advance();
        let mut list = vec![var_decl(p, recover | Token::Identifier)];
        while p.at(Token::Identifier) {
            list.push(var_decl(p, recover | Token::Identifier));
        }
        list
    })
}

/// `VarDecl = identifier ":" TypeName ";"`
fn var_decl<'a>(p: &mut Parser<'a>, recover: TokenSet) -> Declaration<'a> {
    p.rule(Token::Identifier, recover, |p, start| {
        let name = Name::identifier(p.advance());
        p.expect(Token::Colon, Token::Identifier);
        let type_ = type_name(p, recover | Token::Semicolon);
        p.expect(Token::Semicolon, recover);
        Declaration::variable(p.arena, name, type_, p.span_from(start))
    })
}

/// `ProcedureDef = ProcedureHead "=" Block ";"`
fn procedure_def<'a>(p: &mut Parser<'a>, recover: TokenSet) -> Declaration<'a> {
    p.chosen(recover, |p, start| {
        // The block's first tokens are here for a head whose `=` is missing.
        let name = procedure_head(p, recover | Token::Equal | first::BLOCK);
        p.expect(Token::Equal, first::BLOCK);
        let body = p.nested(|p| block(p, recover | Token::Semicolon));
        p.expect(Token::Semicolon, recover);
        Declaration::procedure(p.arena, name, body, p.span_from(start))
    })
}

/// `ProcedureHead = "procedure" identifier "(" ")"`
fn procedure_head<'a>(p: &mut Parser<'a>, recover: TokenSet) -> Name<'a> {
    p.chosen(recover, |p, _| {
        p.advance();
        let name = p.nested(|p| p.take(Token::Identifier, Token::LeftParen));
        p.expect(Token::LeftParen, Token::RightParen);
        p.expect(Token::RightParen, recover);
        Name::repaired(name)
    })
}

/// `Compound = "begin" StatementList "end"`
fn compound<'a>(p: &mut Parser<'a>, recover: TokenSet) -> Statement<'a> {
    p.rule(Token::Begin, recover, |p, start| {
        p.advance();
        let statements = p.nested(|p| statement_list(p, recover | Token::EndWord));
        p.expect(Token::EndWord, recover);
        Statement::compound(p.arena.slice(&statements), p.span_from(start))
    })
}

/// `StatementList = Statement { ";" Statement }`
fn statement_list<'a>(p: &mut Parser<'a>, recover: TokenSet) -> Vec<Statement<'a>> {
    p.rule(first::STATEMENT, recover, |p, _| {
        let mut list = vec![statement(p, recover | Token::Semicolon)];
        while p.at(Token::Semicolon) {
            p.advance();
            list.push(statement(p, recover | Token::Semicolon));
        }
        list
    })
}

/// `Statement = Assignment | While | If | Read | Write | Call | Compound`
fn statement<'a>(p: &mut Parser<'a>, recover: TokenSet) -> Statement<'a> {
    p.rule(first::STATEMENT, recover, |p, _| match p.token {
        Token::Identifier => assignment(p, recover),
        Token::While => while_(p, recover),
        Token::If => if_(p, recover),
        Token::Read => read(p, recover),
        Token::Write => write(p, recover),
        Token::Call => call(p, recover),
        _ => compound(p, recover),
    })
}

/// `Assignment = LValue ":=" RelCondition`
fn assignment<'a>(p: &mut Parser<'a>, recover: TokenSet) -> Statement<'a> {
    p.chosen(recover, |p, start| {
        // `=` is here because it is often typed for `:=`.
        let target = l_value(p, recover | Token::Assign | Token::Equal);
        p.expect(Token::Assign, first::EXP);
        let value = rel_condition(p, recover);
        Statement::assign(p.arena, target, value, p.span_from(start))
    })
}

/// `While = "while" RelCondition "do" Statement`
fn while_<'a>(p: &mut Parser<'a>, recover: TokenSet) -> Statement<'a> {
    p.chosen(recover, |p, start| {
        p.advance();
        let condition = p.nested(|p| rel_condition(p, recover | Token::Do));
        p.expect(Token::Do, first::STATEMENT);
        let body = p.nested(|p| statement(p, recover));
        Statement::while_(p.arena, condition, body, p.span_from(start))
    })
}

/// `If = "if" RelCondition "then" Statement "else" Statement`
fn if_<'a>(p: &mut Parser<'a>, recover: TokenSet) -> Statement<'a> {
    p.chosen(recover, |p, start| {
        p.advance();
        let condition = p.nested(|p| rel_condition(p, recover | Token::Then));
        p.expect(Token::Then, first::STATEMENT);
        let then = p.nested(|p| statement(p, recover | Token::Else));
        p.expect(Token::Else, first::STATEMENT);
        let otherwise = p.nested(|p| statement(p, recover));
        Statement::if_(p.arena, condition, [then, otherwise], p.span_from(start))
    })
}

/// `Read = "read" LValue`
fn read<'a>(p: &mut Parser<'a>, recover: TokenSet) -> Statement<'a> {
    p.chosen(recover, |p, start| {
        p.advance();
        let target = l_value(p, recover);
        Statement::read(p.arena, target, p.span_from(start))
    })
}

/// `Write = "write" Exp`
fn write<'a>(p: &mut Parser<'a>, recover: TokenSet) -> Statement<'a> {
    p.chosen(recover, |p, start| {
        p.advance();
        let value = exp(p, recover);
        Statement::write(p.arena, value, p.span_from(start))
    })
}

/// `Call = "call" identifier "(" ")"`
fn call<'a>(p: &mut Parser<'a>, recover: TokenSet) -> Statement<'a> {
    p.chosen(recover, |p, start| {
        p.advance();
        let name = Name::repaired(p.take(Token::Identifier, Token::LeftParen));
        p.expect(Token::LeftParen, Token::RightParen);
        p.expect(Token::RightParen, recover);
        Statement::call(p.arena, name, p.span_from(start))
    })
}

/// `RelCondition = Exp [ RelOp Exp ]`
fn rel_condition<'a>(p: &mut Parser<'a>, recover: TokenSet) -> Expr<'a> {
    p.rule(first::EXP, recover, |p, start| {
        let left = exp(p, recover | first::REL_OP);
        let Some(op) = rel_op(p, recover | first::EXP) else { return left };
        let right = exp(p, recover);
        Expr::binary(p.arena, left, op, right, p.span_from(start))
    })
}

/// `RelOp = "=" | "!=" | "<=" | "<" | ">" | ">="`
fn rel_op(p: &mut Parser<'_>, recover: TokenSet) -> Option<Op> {
    let op = p.eat_one_of([
        (Token::Equal, Op::Equal),
        (Token::NotEqual, Op::NotEqual),
        (Token::LessEqual, Op::LessEqual),
        (Token::Less, Op::Less),
        (Token::Greater, Op::Greater),
        (Token::GreaterEqual, Op::GreaterEqual),
    ])?;
    Some(p.chosen(recover, |_, _| op))
}

/// `Exp = [ "+" | "-" ] Term { ( "+" | "-" ) Term }`
fn exp<'a>(p: &mut Parser<'a>, recover: TokenSet) -> Expr<'a> {
    p.rule(first::EXP, recover, |p, start| {
        let sign = p.eat_one_of([(Token::Plus, Sign::Plus), (Token::Minus, Sign::Minus)]);
        let operand = term(p, recover | first::ADD_OP);
        let mut left = Expr::signed(p.arena, sign, operand, p.span_from(start));
        while let Some(op) = p.eat_one_of([(Token::Plus, Op::Add), (Token::Minus, Op::Subtract)]) {
            let right = term(p, recover | first::ADD_OP);
            left = Expr::binary(p.arena, left, op, right, p.span_from(start));
        }
        left
    })
}

/// `Term = Factor { ( "*" | "/" ) Factor }`
fn term<'a>(p: &mut Parser<'a>, recover: TokenSet) -> Expr<'a> {
    p.rule(first::FACTOR, recover, |p, start| {
        let mut left = factor(p, recover | first::MULT_OP);
        while let Some(op) = p.eat_one_of([(Token::Star, Op::Multiply), (Token::Slash, Op::Divide)])
        {
            let right = factor(p, recover | first::MULT_OP);
            left = Expr::binary(p.arena, left, op, right, p.span_from(start));
        }
        left
    })
}

/// `Factor = "(" RelCondition ")" | number | LValue`
fn factor<'a>(p: &mut Parser<'a>, recover: TokenSet) -> Expr<'a> {
    p.rule(first::FACTOR, recover, |p, _| match p.token {
        Token::LeftParen => {
            p.advance();
            let inner = p.nested(|p| rel_condition(p, recover | Token::RightParen));
            p.expect(Token::RightParen, recover);
            inner
        }
        Token::Number => Expr::number(p.advance()),
        _ => l_value(p, recover),
    })
}

/// `LValue = identifier`
fn l_value<'a>(p: &mut Parser<'a>, recover: TokenSet) -> Expr<'a> {
    p.rule(Token::Identifier, recover, |p, _| Expr::variable(p.advance()))
}
