name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    # Debian, for its Chromium package, with the minimum Rust version that Cargo.toml states.
    container: rust:1.95-bookworm
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - run: rustup component add clippy rustfmt
      - run: .ci/run

  # A program that was written against a release must still compile.
  semver:
    runs-on: ubuntu-latest
    container: rust:1.95-bookworm
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - run: git config --global --add safe.directory "$PWD"
      - run: cargo install --locked cargo-semver-checks@0.51.0
      - run: >-
          cargo semver-checks --baseline-rev 6127e342f579c1413a1382399fb3f7f13c06d786 --release-type minor
          -p quartet-grammars -p quartet-parsers -p quartet-harness -p quartet-benches
      - run: >-
          cargo semver-checks --baseline-rev 43cd5eccf6ff67e86d6fb71a453b5051d7fc4a93 --release-type minor
          -p quartet-grammars -p quartet-parsers -p quartet-harness -p quartet-benches -p quartet-pest-reader
