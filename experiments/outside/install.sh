#!/usr/bin/env bash
# Installs the last commit by every route, each into an empty folder. Each installation must then parse a sentence and
# train on the sample under Node 20, 22 and 24, on the kernels that its route should give. Needs g++ and npm's registry.
#
#   experiments/outside/install.sh [REPOSITORY]
set -euo pipefail

repository=$(cd "${1:-$(dirname "$0")/../..}" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
log=$work/log
versions=(20 22 24)

fail() {
  cat "$log" >&2
  echo "FAILED: $1" >&2
  exit 1
}

quietly() { "$@" > "$log" 2>&1 || fail "$*"; }

# under VERSION COMMAND...
under() { PATH=$work/node$1/node_modules/node/bin:$PATH "${@:2}"; }

# install_into FOLDER NODE_VERSION NPM_ARGUMENTS...
install_into() {
  mkdir "$work/$1" && cd "$work/$1"
  quietly under "$2" npm install --prefer-offline "${@:3}"
  [ ! -e node_modules/@tensorflow/tfjs-node ] || fail "an optional peer was installed"
}

# check ROUTE KERNELS NODE_VERSION...
check() {
  local spanwise=node_modules/.bin/spanwise sample=node_modules/spanwise/data/sample version
  for version in "${@:3}"; do
    echo "Owls hunt." | quietly under "$version" $spanwise parse --backend "$2"
    grep -q '^(TOP .*Owls.*hunt' "$log" || fail "the command gave no tree"
    quietly under "$version" $spanwise train --backend "$2" --overwrite --max-steps 2 \
      --train $sample/train.trees --dev $sample/dev.trees --out run
    quietly under "$version" node --input-type=module --eval '
      import { loadParser } from "spanwise";
      const [{ tree }] = await (await loadParser("run", { worker: true })).parse("Owls hunt.");
      console.log(process.version, tree.words().join(" "));'
    grep -q "^v$version\..* Owls hunt \.$" "$log" || fail "the library gave no tree"
    echo "ok: $1, Node $version, $2"
  done
}

# The first run must say why it is slower, and the second must not.
expect_notice() {
  echo "Owls hunt." | quietly node_modules/.bin/spanwise parse
  notice=$(grep "using WebAssembly.*$1" "$log") || fail "no notice that the native core $1"
  echo "Owls hunt." | quietly node_modules/.bin/spanwise parse
  ! grep -q WebAssembly "$log" || fail "the notice came twice"
}

for version in "${versions[@]}"; do install_into "node$version" "$version" "node@$version"; done

git clone --quiet "$repository" "$work/clone" && cd "$work/clone"
CXX=no-compiler quietly npm ci --prefer-offline
CXX=no-compiler quietly npm pack --pack-destination "$work"
tarball=$(echo "$work"/spanwise-*.tgz)
bytes=$(wc -c < "$tarball")
[ "$bytes" -lt 20000000 ] || fail "the tarball has $bytes bytes"
[ "$(tar -tzf "$tarball" | grep -c '\.safetensors$')" = 1 ] || fail "the tarball must hold one model"
echo "ok: a tarball of $bytes bytes"

install_into tarball 20 "$tarball"
check "npm pack" native "${versions[@]}"

install_into git 22 "git+file://$repository"
check "git URL" native "${versions[@]}"

install_into scriptless 24 --ignore-scripts "$tarball"
expect_notice "was not built"
check "--ignore-scripts" wasm "${versions[@]}"
npm_config_ignore_scripts=true quietly eval "${notice##*run: }"
check "--ignore-scripts, then the notice's command" native 20

CXX=no-compiler install_into compilerless 20 "$tarball"
expect_notice "failed to build"
check "no compiler" wasm 20
