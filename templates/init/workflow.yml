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
      - uses: actions/checkout@v6
      - name: Install Z3 and Coq
        run: sudo apt-get update && sudo apt-get install -y --no-install-recommends libz3-dev coq
      - uses: actions/cache@v5
        id: installed
        with:
          path: ~/.cargo/bin/obligato
          key: {% raw %}obligato ${{ env.OBLIGATO_SOURCE }}{% endraw %}
      - name: Install Obligato
        if: steps.installed.outputs.cache-hit != 'true'
        run: |
          read -ra source <<<"${OBLIGATO_SOURCE:?is empty, so set it in this workflow}"
          cargo install --locked obligato "${source[@]}"
      # Once you commit proofs/, add `--check` here, so that stale scaffolds fail.
      - run: obligato gen
      # A proof or a refutation counts only if Coq has checked it. With `--coq` in place of
      # `--require coq`, one that Coq has not checked is only a warning.
      - run: obligato check --require coq --format github

