#!/usr/bin/env bash
# Rebuilds the English models, as WORK/english-accurate.safetensors and WORK/english.safetensors.
#   experiments/english.sh WORK [data|accurate|english]...
# Run `npm run build` first. Whatever WORK already has is kept, and a stopped run goes on. To go on elsewhere, copy
# WORK/stages, which is small. SERVER names a mirror for the treebanks. The `english` step reads plain text from the
# folder TEXT; models/README.md lists its sources.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p "${1:?give a folder for the work}/stages"
cd "$1"
shift
# The trees of all the text take 3 GB, which can be more than Node allows itself.
spanwise() { node --max-old-space-size=8000 "$root/dist/cli/main.js" "$@"; }
experiment() { "$root/node_modules/.bin/tsx" "$root/experiments/$1.ts" "${@:2}"; }

# make FILE COMMAND...: keeps what the command prints, unless FILE is there.
make() {
  [ -e "$1" ] || { "${@:2}" > "$1.partial" && mv "$1.partial" "$1"; }
}

# stage NAME FORMAT COMMAND FLAG...: trains by configs/NAME.json, and exports the model as stages/NAME.safetensors.
stage() {
  [ ! -e "stages/$1.safetensors" ] || return 0
  spanwise "${@:3}" --config "$root/experiments/configs/$1.json" --dev masc-dev.trees --out "$1" \
    --portable "stages/$1.portable.safetensors" --resume
  spanwise export "$1" --format "$2" --out "stages/$1.safetensors"
  rm -f "stages/$1.portable.safetensors"
}

ewt_trees() {
  experiment dependency-trees ewt/train.conllu --model stages/accurate-masc.safetensors --exclude "$root/data/english.tsv" |
    spanwise trees edit "$root/data/edits/ewt-to-penn.tsurgeon"
}

# excerpts TREES...: short sentences from the treebanks and these.
excerpts() {
  experiment excerpts/main masc-train.trees ewt-train.trees "$@" \
    --exclude "$root/data/english.tsv" --exclude "$root/experiments/unseen.txt"
}

[ $# -gt 0 ] || set -- data accurate english
for step; do
  case $step in
    data)
      spanwise download masc ewt ${SERVER:+--server "$SERVER"}
      for split in train dev test; do
        make "masc-$split.trees" spanwise trees edit "$root/data/edits/masc-to-penn.tsurgeon" "masc/$split.trees"
      done
      # A parser that knows only MASC gives EWT its brackets.
      stage accurate-masc adapter train --train masc-train.trees
      make ewt-train.trees ewt_trees
      ;;
    accurate)
      stage accurate adapter train --from stages/accurate-masc.safetensors --train masc-train.trees ewt-train.trees
      cp stages/accurate.safetensors english-accurate.safetensors
      ;;
    english)
      # The distilled model of version 0.1.0, which `results.sh DATA WORK teacher english` rebuilds.
      make distilled.safetensors git -C "$root" show bf24dca:models/english.safetensors
      text=("${TEXT:?give the folder of plain text, by its full path}"/{forum,review,chat,legal}-*.txt
        "$TEXT"/howto-{alfred,django-girls,everkinetic-exercises,freesewing,gnome-help,recipes,tacofancy,tldr,wikibooks-cookbook}.txt)
      stage english-tuned int8 distill --from distilled.safetensors --train masc-train.trees ewt-train.trees \
        --teacher stages/accurate.safetensors --text "${text[@]}" --text-share 0.22
      make excerpts.trees excerpts
      # The next stage's `vocabulary` is 1, so that it adds no words to these.
      [ -e word-table.safetensors ] || experiment word-table stages/english-tuned.safetensors "$TEXT"/*.txt \
        --teacher stages/accurate.safetensors --words 50000 --out word-table.safetensors
      stage english-margin int8 distill --from word-table.safetensors --train masc-train.trees ewt-train.trees excerpts.trees \
        --teacher stages/accurate.safetensors --text "$TEXT"/*.txt --text-skip 0.6 --labels stages/labels
      make stages/more-excerpts.trees excerpts english-margin/silver
      stage english-full int8 distill --from stages/english-margin.safetensors \
        --train masc-train.trees ewt-train.trees stages/more-excerpts.trees \
        --teacher stages/accurate.safetensors --text "$TEXT"/*.txt --labels stages/labels
      make some-excerpts.trees awk 'NR % 3 == 0' stages/more-excerpts.trees
      stage english-tags int8 distill --from stages/english-full.safetensors --train masc-train.trees some-excerpts.trees \
        --teacher stages/accurate.safetensors --text "$TEXT"/*.txt --text-share 0.163 --labels stages/labels
      experiment trim-grammar stages/english-tags.safetensors masc-train.trees ewt-train.trees --least 6 --out trimmed.safetensors
      # Just under the fitted temperature, 2.67, which needs a wider chart.
      experiment adjust trimmed.safetensors --temperature 2.55 --caution 0.6 --out adjusted.safetensors
      spanwise export adjusted.safetensors --out english.safetensors --overwrite
      ;;
    *) echo "no step is named $step" >&2 && exit 2 ;;
  esac
done
