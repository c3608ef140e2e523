//! Tests parsers against a grammar and each other.
