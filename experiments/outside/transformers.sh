#!/bin/sh
# Checks our transformer against the reference implementation: experiments/outside/transformers.sh [ID|DIR...]
# Run `npm run build` first. PYTHON names an interpreter that has torch and transformers; without it, they are installed.
set -eu
if [ -z "${PYTHON:-}" ]; then
  venv="${TMPDIR:-/tmp}/spanwise-transformers"
  [ -d "$venv" ] || python3 -m venv "$venv"
  "$venv/bin/pip" install --quiet torch transformers
  export PYTHON="$venv/bin/python"
fi
exec node "$(dirname "$0")/transformers.mjs" "$@"
