//! The results, for a program.

use quartet_harness::{Finding, ParserAnswer, ParserSummary, Report, Share};
use serde_json::{Value, json};

use super::{LangResult, Results};

pub(crate) fn object(results: &Results<'_>) -> Value {
    let languages = || results.languages.iter();
    let sum = |count: fn(&Report) -> u64| languages().map(|lang| count(&lang.report)).sum::<u64>();
    let all = |list: fn(&Report) -> &[Finding]| {
        let findings = languages().flat_map(|lang| {
            list(&lang.report).iter().map(|finding| disagreement(results, lang.name, finding))
        });
        findings.collect::<Value>()
    };
    json!({
        "cases": sum(|report| report.cases),
        "valid": sum(|report| report.valid),
        "bytes": sum(|report| report.bytes),
        "probes": sum(|report| report.probes),
        "known": sum(|report| report.known),
        "skipped": sum(|report| report.parsers.iter().map(|parser| parser.skipped).sum()),
        "seconds": results.seconds,
        "seed": results.seed,
        "interrupted": results.interrupted,
        "languages": languages().map(language).collect::<Value>(),
        "disagreements": all(|report| &report.findings),
    "unsettled": all(|report| &report.unsettled),
    })
}

fn language(LangResult { name, replayed, report }: &LangResult<'_>) -> Value {
    let share = |share: Share| json!({ "reached": share.reached, "total": share.total });
    let coverage = report.coverage.map(|coverage| {
        json!({
            "cases": share(coverage.cases),
            "productions": share(coverage.productions),
            "paths": share(coverage.paths),
            "cells": coverage.cells.map(share),
            "spellings": share(coverage.spellings),
        })
    });
    json!({
        "language": name,
        "cases": report.cases,
        "valid": report.valid,
        "bytes": report.bytes,
        "seconds": report.elapsed.as_secs_f64(),
        "replayed": replayed,
        "known": report.known,
        "mended": report.mended_findings,
        "unexamined": report.unexamined,
        "doubts": report.doubts,
        "coverage": coverage,
        "exhausted": report.exhausted,
        "parsers": report.parsers.iter().map(parser).collect::<Value>(),
    })
}

fn parser(ParserSummary { name, failed, findings, skipped, .. }: &ParserSummary) -> Value {
    json!({ "parser": name, "failed": failed, "disagreements": findings, "skipped": skipped })
}

fn disagreement(results: &Results<'_>, language: &str, finding: &Finding) -> Value {
    let answer = |a: &ParserAnswer| json!({ "parser": a.parser, "text": a.text, "wrong": a.wrong });
    json!({
        "language": language,
        "input": finding.input,
        "fault": finding.fault.name(),
        "answers": finding.answers.iter().map(answer).collect::<Value>(),
        "similar": finding.similar,
        "control": finding.examples.first().and_then(|example| example.control.as_ref()),
        "rules": finding.rules,
        "guessed_token": finding.guessed_token,
        "repeats": finding.repeats,
        "command": results.repeat.repeat_input(language, &finding.input),
    })
}
