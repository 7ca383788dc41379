name: Release

on:
  push:
    tags: ['v*']

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  test:
    runs-on: ubuntu-latest
    outputs:
      platforms: ${{ steps.plan.outputs.platforms }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 24
      - name: Check the tag and list the platforms
        id: plan
        shell: node {0}
        run: |
          const { GITHUB_WORKSPACE, GITHUB_REF_NAME, GITHUB_OUTPUT } = process.env;
          import(`${GITHUB_WORKSPACE}/npm/release.mjs`).then(({ version, platforms }) => {
            if (GITHUB_REF_NAME !== `v${version}`) throw new Error(`Cargo.toml has the version ${version}`);
            require('node:fs').appendFileSync(GITHUB_OUTPUT, `platforms=${JSON.stringify(platforms)}\n`);
          });
      - run: bash .ci/run

  build:
    needs: test
    strategy:
      matrix:
        platform: ${{ fromJSON(needs.test.outputs.platforms) }}
    runs-on: ${{ matrix.platform.runner }}
    env:
      TARGET: ${{ matrix.platform.target }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - if: matrix.platform.libc == 'musl'
        run: |
          sudo apt-get update
          sudo apt-get install --yes musl-tools
          echo "CC_${TARGET//-/_}=musl-gcc" >> "$GITHUB_ENV"
      - run: rustup toolchain install stable --profile minimal --target "$TARGET" --no-self-update
      - run: cargo +stable install --locked --path . --target "$TARGET" --root built
      - name: Try the binary and pack it
        run: |
          cp LICENSE built/bin
          built/bin/mockmod --version
          (cd built/bin && tar -czf "../../mockmod-$TARGET.tar.gz" -- *)
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.platform.target }}
          path: mockmod-*.tar.gz

  publish:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      attestations: write
      contents: write
      id-token: write
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 24
      - uses: actions/download-artifact@v7
        with:
          path: archives
          merge-multiple: true
      - name: Make the checksums and the npm packages
        run: |
          binaries=()
          for archive in archives/*.tar.gz; do
            target=$(basename "$archive" .tar.gz)
            target=${target#mockmod-}
            mkdir -p "unpacked/$target"
            tar -xzf "$archive" -C "unpacked/$target"
            binaries+=("$target=$(echo "unpacked/$target"/mockmod*)")
          done
          node npm/pack.mjs tarballs "${binaries[@]}"
          (cd archives && sha256sum -- *.tar.gz > SHA256SUMS)
      - uses: actions/attest-build-provenance@v3
        with:
          subject-path: archives/*.tar.gz
      - name: Publish the release
        env:
          GH_TOKEN: ${{ github.token }}
        run: gh release create "$GITHUB_REF_NAME" archives/* --verify-tag --generate-notes
      - name: Publish to npm, the platforms first
        env:
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
        run: |
          registry=$(npm config get registry)
          npm config set "${registry#*:}:_authToken" "$NPM_TOKEN"
          for tarball in ./tarballs/mockmod-[a-z]*.tgz ./tarballs/mockmod-[0-9]*.tgz; do
            npm publish "$tarball" --provenance --access public
          done
