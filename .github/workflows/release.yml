name: Test, package and release

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  # Qt's wheels lack Chromium's notices, and Debian's package has them.
  notices:
    runs-on: ubuntu-latest
    container: debian:stable
    steps:
      - run: |
          apt-get update && apt-get download chromium-common
          dpkg-deb --extract chromium-common_*.deb notices
          cp -rL /usr/share/common-licenses notices/usr/share
      - uses: actions/upload-artifact@v6
        with:
          name: notices
          path: |
            notices/usr/share/doc/chromium-common/copyright
            notices/usr/share/common-licenses

  build:
    needs: notices
    strategy:
      fail-fast: false
      matrix:
        # A Linux build runs on no system older than the one that made it.
        os: [ubuntu-24.04, windows-latest, macos-15, macos-15-intel]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - uses: actions/download-artifact@v7
        with:
          name: notices
          path: build/notices

      - name: Install a virtual screen and the libraries that Qt links to
        if: runner.os == 'Linux'
        run: |
          root=$PWD
          source scripts/setup.sh
          install_system_packages
          install_packages xvfb

      # Editable, so that the kernel is built beside the sources that PyInstaller reads.
      - name: Install Voltplan
        run: python -m pip install -c constraints.txt -e ".[check,package]"
      - name: Check style, types, import layers and translations
        if: runner.os == 'Linux'
        run: |
          python -m nanobind.stubgen --module solver.kernel._native --output-file solver/kernel/_native.pyi
          ruff check .
          ruff format --check .
          clang-format --dry-run --Werror solver/kernel/cpp/*
          mypy
          lint-imports
          python scripts/translations.py
      - name: Run the tests
        run: python -m pytest -n auto --dist loadfile

      - name: Build the packaged program
        run: python -m release.build --notices build/notices
      - name: Use the archive
        run: python -m release.check_archive --untimed
      - name: Build, install and use the wheel and the sdist
        run: python -m release.check_packages

      - uses: actions/upload-artifact@v6
        with:
          name: package-${{ matrix.os }}
          path: |
            dist/*-linux-*.tar.gz
            dist/*.zip
            dist/*.dmg
            dist/*.whl
      - uses: actions/upload-artifact@v6
        if: always()
        with:
          name: screenshots-${{ matrix.os }}
          path: build/release/*.png

  installer:
    needs: build
    runs-on: ubuntu-latest
    container: debian:stable
    env:
      LANG: C.UTF-8
    steps:
      - run: apt-get update && apt-get install --yes --no-install-recommends nsis python3 unzip
      - uses: actions/checkout@v5
      - uses: actions/download-artifact@v7
        with:
          name: package-windows-latest
      - run: unzip -q Voltplan-*.zip && python3 -m release.installer Voltplan
      - uses: actions/upload-artifact@v6
        with:
          name: package-installer
          path: dist/*.exe

  check-installer:
    needs: installer
    runs-on: windows-latest
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - uses: actions/download-artifact@v7
        with:
          name: package-installer
      - run: python -X utf8 -m release.check_installer (Get-Item Voltplan-*-setup.exe).FullName

  release:
    if: startsWith(github.ref, 'refs/tags/v')
    needs: check-installer
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5
      - uses: actions/download-artifact@v7
        with:
          pattern: package-*
          path: dist
          merge-multiple: true
      - name: Attach the packages to the tag's release
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          test -f "dist/Voltplan-${GITHUB_REF_NAME#v}-windows-setup.exe"  # the tag is the version
          gh release create "$GITHUB_REF_NAME" dist/* --verify-tag --notes-file CHANGELOG.md
