# This has been linted, but has not yet run on GitHub.
name: CI
on: [push, pull_request]
permissions:
  contents: read
jobs:
  test:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        debian: [12, 13]
    container: debian:${{ matrix.debian }}
    timeout-minutes: 90
    steps:
      # Without git, the checkout would be a plain archive, and some tests read the history.
      - run: apt-get update && apt-get install -y --no-install-recommends ca-certificates git
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
      # Logic-analyser captures of real chips, which are not ours to include.
      - uses: actions/checkout@v5
        with:
          repository: sigrokproject/sigrok-dumps
          sparse-checkout: |
            onewire
            rfid
          path: build/sigrok-dumps
      - run: git config --global safe.directory "$PWD" && .ci/run
        env:
          CAPTURES: build/sigrok-dumps
