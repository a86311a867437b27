# NEVER YET RUN. Written from the documentation of GitHub Actions; expect to mend it.
name: Test and build

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # The oldest systems that SWPP supports, since a build runs on none older than its own.
        os: [windows-2022, macos-14, ubuntu-22.04]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Every check
        if: runner.os == 'Linux'
        run: bash .ci/run
      - name: Tests
        if: runner.os != 'Linux'
        run: python run.py test -q --require-qt
      - name: Inno Setup
        if: runner.os == 'Windows'
        run: choco install innosetup --no-progress --yes
      - name: Build the installer
        run: python packaging/build_app.py
      - name: Use it through the wizard
        if: runner.os == 'Linux'
        run: python packaging/check_app.py
      - name: Use it to a PDF
        if: runner.os != 'Linux'
        shell: bash
        run: |
          dist/swpp/swpp examples --out build/examples
          dist/swpp/swpp invert build/examples/school-a-synthetic.csv --out build/result
          test -s build/result/report.pdf
      - uses: actions/upload-artifact@v4
        with:
          name: swpp-${{ runner.os }}
          if-no-files-found: error
          path: |
            dist/*.tar.gz
            dist/*.zip
            dist/*-setup.exe
            dist/*.dmg
