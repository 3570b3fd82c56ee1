name: obligato

on: [push, pull_request]

permissions:
  contents: read

env:
  # Where Obligato is installed from: `--git URL --rev COMMIT`, or `--version N` for a registry.
  OBLIGATO_SOURCE: "{{ source }}"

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
          key: {% raw %}obligato ${{ env.OBLIGATO_SOURCE }}{% endraw %}
      - name: Install Obligato
        if: steps.installed.outputs.cache-hit != 'true'
        run: cargo install --locked obligato ${OBLIGATO_SOURCE:?is empty, so set it in this workflow}
      - run: obligato check --format github

