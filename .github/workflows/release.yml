# Tests marey on each system, builds all that is handed out, and runs the demo with each build.
# A tag such as v0.2.0 also gets a draft of a release that holds them.
name: release

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

env:
  DENO_VERSION: 2.9.6
  NO_COLOR: "1"

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      # Tests compare built files with their sources, byte for byte.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
        with:
          deno-version: ${{ env.DENO_VERSION }}
      - run: deno task test

  build:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
        with:
          deno-version: ${{ env.DENO_VERSION }}
      - run: deno task bundle
      - run: deno task pack
      - run: deno task compile
      - uses: actions/upload-artifact@v4
        with:
          name: dist
          path: dist/marey*
          if-no-files-found: error

  demo:
    needs: build
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-latest, executable: marey-x86_64-unknown-linux-gnu }
          - { os: ubuntu-24.04-arm, executable: marey-aarch64-unknown-linux-gnu }
          - { os: macos-15-intel, executable: marey-x86_64-apple-darwin }
          - { os: macos-latest, executable: marey-aarch64-apple-darwin }
          - { os: windows-latest, executable: marey-x86_64-pc-windows-msvc.exe }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 15
    env:
      EXECUTABLE: ${{ matrix.executable }}
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: dist
      - uses: denoland/setup-deno@v2
        with:
          deno-version: ${{ env.DENO_VERSION }}
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - name: The bundle
        run: |
          deno run --allow-all marey.js chrono demo: --mode strobe --output bundle.ppm
      - name: The package
        run: |
          mkdir user && cd user
          npm init --yes
          npm install --no-audit --no-fund ../marey.tgz
          npx --no marey chrono demo: --mode strobe --output ../package.ppm
      - name: The executable
        run: |
          chmod +x "$EXECUTABLE"
          "./$EXECUTABLE" chrono demo: --mode strobe --output executable.ppm
      - name: All give one picture
        run: |
          cmp bundle.ppm package.ppm
          cmp bundle.ppm executable.ppm

  draft:
    if: github.ref_type == 'tag'
    needs: [test, demo]
    runs-on: ubuntu-latest
    timeout-minutes: 15
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: dist
      - run: gh release create "$GITHUB_REF_NAME" marey* --draft --verify-tag --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}
