#!/usr/bin/env bash
# Installs and trains whichever peers WORK_DIR lacks, on WORK_DIR/data/{train,dev}.trees. Needs Python 3, a JDK and Maven.
# SuPar has one core and CoreNLP another, side by side, for up to 30 minutes a model.
set -euo pipefail

peers=$(cd "$(dirname "$0")" && pwd)
cd "${1:?usage: $0 WORK_DIR}"
mkdir -p supar corenlp
cap=1800

# timed LOG CORE COMMAND...: the log's last line is the wall, user and system seconds.
timed() {
  local log=$1 TIMEFORMAT='%R %U %S'
  echo "Training; see $PWD/$log" >&2
  { time taskset -c "${@:2}"; } > "$log.partial" 2>&1
  mv "$log.partial" "$log"
}

supar() {
  if ! compgen -G 'venv/lib/*/site-packages/supar' > /dev/null; then
    python3 -m venv venv
    # Later NLTKs read a backslash as an escape, and treebanks have it as a word.
    venv/bin/pip install --quiet torch numpy dill tqdm nltk==3.9.1
    # Its other dependencies serve only pretrained encoders and tokenising.
    venv/bin/pip install --quiet --no-deps supar==1.1.4
  fi
  [ -f supar/train.log ] || OMP_NUM_THREADS=1 GLIBC_TUNABLES=$SUPAR_TUNABLES timed supar/train.log 0 \
    venv/bin/python "$peers/supar_crf.py" train supar/model data/train.trees data/dev.trees $cap
}

corenlp() {
  cd corenlp
  [ -f stanford-corenlp-4.5.10.jar ] ||
    mvn --quiet --batch-mode dependency:copy -Dartifact=edu.stanford.nlp:stanford-corenlp:4.5.10 -DoutputDirectory=.
  [ CoreNlp.class -nt "$peers/CoreNlp.java" ] || javac -cp '*' -d . "$peers"/*.java
  for split in train dev; do sed 's/^(TOP /(ROOT /' ../data/$split.trees > $split.trees; done

  local java=(timeout $cap java -Xmx8g -XX:+UseParallelGC -XX:+UseTransparentHugePages -cp '*:.')
  [ -f tagger.log ] || timed tagger.log 1 "${java[@]}" edu.stanford.nlp.tagger.maxent.MaxentTagger \
    -props "$peers/tagger.props"
  [ -f pcfg.log ] || timed pcfg.log 1 "${java[@]}" edu.stanford.nlp.parser.lexparser.LexicalizedParser \
    -goodPCFG -headFinder Heads -saveToSerializedFile pcfg.ser.gz -train train.trees
  # The greedy parser, which is the fast one. Ten epochs choose its features, and ten more train them afresh.
  [ -f shift-reduce.log ] || timed shift-reduce.log 1 "${java[@]}" edu.stanford.nlp.parser.shiftreduce.ShiftReduceParser \
    -trainTreebank train.trees -devTreebank dev.trees -serializedPath shift-reduce.ser.gz -headFinder Heads \
    -preTag -taggerSerializedFile tagger.model -trainingThreads 1 -randomSeed 1 -trainingMethod REORDER_ORACLE \
    -trainingIterations 10 -averagedModels 4 -augmentSubsentences 0 -featureFrequencyCutoff 5 -retrainAfterCutoff \
    -nosaveIntermediateModels
}

supar &
first=$!
corenlp &
wait $!
wait $first
