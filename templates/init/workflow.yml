name: obligato

on: [push, pull_request]

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - name: Install Z3
        run: sudo apt-get update && sudo apt-get install -y libz3-dev
      - uses: actions/cache@v4
        id: installed
        with:
          path: ~/.cargo/bin/obligato
          key: obligato-{{ version }}
      - name: Install Obligato
        if: steps.installed.outputs.cache-hit != 'true'
        # If you installed it from a repository, add `--git URL` here too.
        run: cargo install --locked obligato --version {{ version }}
      - run: obligato check --format github

