//! Ten teaching languages, each parsed four ways.
