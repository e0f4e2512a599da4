#!/bin/sh
# Runs the engine's and the chart's tests, with the fuzz of the native boundary, on other builds of the addon:
#   experiments/outside/sanitize.sh [address] [thread] [clang] [vnni]
# `address` includes UBSan, and `clang` is the ordinary build by the compiler that macOS has.
# `vnni` puts the AVX-VNNI code in the place of AVX2's, and emulates its one instruction. The default is all four.
# Needs Linux, g++ and clang++-19. Run `npm run build` first.
set -eu
cd "$(dirname "$0")/../.."
work="${TMPDIR:-/tmp}/spanwise-sanitize"
mkdir -p "$work"

# check NAME RUNTIME COMPILER FLAG...
check() {
  addon="$work/$1.node" runtime="$2"
  echo "== $1"
  shift 2
  if [ ! -f "$addon" ] || [ -n "$(find src/engine/kernels -newer "$addon")" ]; then
    node --input-type=module -e '
      import { compileNative } from "./dist/engine/compile.js";
      const [out, compiler, ...flags] = process.argv.slice(1);
      await compileNative({ out, compiler, flags });' -- "$addon" "$@"
  fi
  # Node is not instrumented, so a sanitizer's runtime must be loaded ahead of it.
  # The tests would pass on WebAssembly alone if the addon failed to load, so that is tried first.
  LD_PRELOAD="$runtime" node -p 'require(process.argv[1]).variants.join(", ")' "$addon"
  # native.test.ts builds its own cores, by programs that crash under ThreadSanitizer's runtime.
  SPANWISE_ADDON="$addon" LD_PRELOAD="$runtime" node node_modules/vitest/vitest.mjs run --maxWorkers=1 \
    --exclude test/engine/native.test.ts test/engine test/crf
}

export ASAN_OPTIONS=detect_leaks=0
export UBSAN_OPTIONS=print_stacktrace=1
export TSAN_OPTIONS="halt_on_error=1 ignore_noninstrumented_modules=1"

[ $# -gt 0 ] || set -- address thread clang vnni
for build in "$@"; do
  case $build in
    address)
      check address "$(g++ -print-file-name=libasan.so)" g++ -O1 -g1 -DEXACT_SCRATCH \
        -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
      ;;
    thread) check thread "$(g++ -print-file-name=libtsan.so)" g++ -O1 -g1 -fsanitize=thread ;;
    clang) check clang "" clang++-19 -Wall -Werror ;;
    vnni) check vnni "" g++ -mavxvnni -include "$PWD/experiments/outside/vnni-trap.h" ;;
    *) echo "sanitize.sh: there is no build named $build" >&2 && exit 2 ;;
  esac
done
