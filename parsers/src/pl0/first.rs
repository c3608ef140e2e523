//! FIRST sets. The parser by hand chooses with one, and recovery synchronises on them all.

use super::Token;
use crate::token::TokenSet;

pub(super) const DECLARATION: TokenSet =
    Token::set(&[Token::Const, Token::Type, Token::Var, Token::Procedure]);
pub(super) const BLOCK: TokenSet = DECLARATION.union(Token::set(&[Token::Begin]));
pub(super) const CONSTANT: TokenSet = Token::set(&[Token::Number, Token::Identifier, Token::Minus]);
pub(super) const TYPE: TokenSet = Token::set(&[Token::Identifier, Token::LeftBracket]);
pub(super) const STATEMENT: TokenSet = Token::set(&[
    Token::Identifier,
    Token::While,
    Token::If,
    Token::Read,
    Token::Write,
    Token::Call,
    Token::Begin,
]);
pub(super) const REL_OP: TokenSet = Token::set(&[
    Token::Equal,
    Token::NotEqual,
    Token::LessEqual,
    Token::Less,
    Token::Greater,
    Token::GreaterEqual,
]);
pub(super) const ADD_OP: TokenSet = Token::set(&[Token::Plus, Token::Minus]);
pub(super) const MULT_OP: TokenSet = Token::set(&[Token::Star, Token::Slash]);
/// Also that of `Term`.
pub(super) const FACTOR: TokenSet =
    Token::set(&[Token::LeftParen, Token::Number, Token::Identifier]);
/// Also that of `RelCondition`.
pub(super) const EXP: TokenSet = ADD_OP.union(FACTOR);
