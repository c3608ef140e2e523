//! Results as text, JSON, HTML or SVG. A view does no I/O, so the terminal, the book and the server
//! can all use it.

pub(crate) mod answer;
pub(crate) mod bench;
pub(crate) mod compare;
pub(crate) mod disagreement;
pub(crate) mod fuzz;
pub(crate) mod grammar;
pub(crate) mod highlight;
pub(crate) mod html;
pub(crate) mod repair;
pub(crate) mod show;
pub(crate) mod syntax;
pub(crate) mod trace;
pub(crate) mod tree;
