name: Build and smoke-test

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # A Linux build runs on no system older than the one that made it.
        os: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    env:
      PYTHONUTF8: "1"
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"

      - name: Install a virtual screen and the libraries that Qt links to
        if: runner.os == 'Linux'
        run: >
          sudo apt-get update && sudo apt-get install --yes xvfb libasound2 libegl1 libgl1 libnss3
          libxcb-cursor0 libxcb-icccm4 libxcb-image0 libxcb-keysyms1 libxcb-randr0
          libxcb-render-util0 libxcb-shape0 libxcb-xkb1 libxcomposite1 libxdamage1
          libxkbcommon-x11-0 libxkbfile1 libxrandr2 libxtst6

      # Editable, so that the kernel is built beside the sources that PyInstaller reads.
      - name: Install Voltplan
        run: python -m pip install -c constraints.txt -e ".[package]"

      - name: Build the packaged program
        run: python -m release.build
      - name: Use the archive
        run: python -m release.check_archive --untimed
      - name: Build, install and use the wheel and the sdist
        run: python -m release.check_packages

      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: voltplan-${{ runner.os }}
          path: |
            dist/*.tar.gz
            dist/*.zip
            dist/*.whl
            build/release/*.png
