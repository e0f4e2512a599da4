// The coarse CRF, which has span scores and no rules, and the pruning that its marginals drive.
// crf/items.ts explains the layout of scores and items, and crf/grammar.ts the order of chains.

constexpr int LONGEST_SENTENCE = 511, MOST_CHAINS = 1 << 13;
inline int itemOf(i64 start, i64 end, i64 chain) { return int(start << 22 | end << 13 | chain); }
inline int startOf(int item) { return item >> 22; }
inline int endOf(int item) { return item >> 13 & 511; }
inline int chainOf(int item) { return item & (MOST_CHAINS - 1); }

struct SpanScores {
  explicit SpanScores(Arguments& args)
      : batch(args, 1, LONGEST_SENTENCE), spanChains(args.size(MOST_CHAINS)), firstIntermediate(args.size(spanChains)),
        wordChains(args.size(MOST_CHAINS)), firstSpans(batch.count) {
    for (i64 s = 0; args.ok && s < batch.count; s++) firstSpans[s] = count, count += batch.lengths[s] * (batch.lengths[s] - 1) / 2;
    args.require(firstIntermediate > 1 && wordChains > 0);
    spans = args.input(count * spanChains);
    words = args.input(batch.rows * wordChains);
  }

  i64 spanIndex(i64 sentence, i64 start, i64 end) const {
    return firstSpans[sentence] + start * (2 * batch.lengths[sentence] - start - 1) / 2 + end - start - 2;
  }

  Sequences batch;
  i64 spanChains, firstIntermediate, wordChains, count = 0;
  Buffer<i64> firstSpans;
  const float *spans, *words;
};

// Inside and outside over one sentence's bracketings. A cell is complete or intermediate, and only a left child may be
// intermediate. Tables are [start][end] for left children and [end][start] for right ones, so splits are contiguous.
class CoarseChart {
 public:
  CoarseChart(const SpanScores& scores, i64 sentence, float* spanShifts, float* wordShifts)
      : scores(scores), sentence(sentence), n(scores.batch.lengths[sentence]), side(n + 1), spanShifts(spanShifts),
        wordShifts(wordShifts + scores.batch.offsets[sentence]), left(side * side), right(side * side),
        leftMarginal(side * side), rightMarginal(side * side), terms(side) {}

  // Leaves each cell's two label totals in its shifts. Words add a constant, so they stay out of the tables.
  double inside() {
    double wordTotal = 0;
    for (i64 start = n - 1; start >= 0; start--) {
      wordTotal += wordShifts[start] = logSumExp(wordRow(start), scores.wordChains);
      left[start * side + start + 1] = right[(start + 1) * side + start] = 0;
      for (i64 end = start + 2; end <= n; end++) {
        const float* row = spanRow(start, end);
        float* totals = shifts(start, end);
        i64 first = firstChain(start, end), boundary = scores.firstIntermediate;
        totals[0] = logSumExp(row + first, boundary - first);
        totals[1] = end == n ? -INFINITE : logSumExp(row + boundary, scores.spanChains - boundary);
        float below = logSumExp(splitTerms(start, end), end - start - 1);
        right[end * side + start] = below + totals[0];
        left[start * side + end] = below + logSumExp(totals, 2);
      }
    }
    return wordTotal + right[n * side];
  }

  // Turns the shifts into what a score needs added to become its log marginal.
  void outside() {
    clear<float>(leftMarginal, side * side), clear<float>(rightMarginal, side * side);
    rightMarginal[n * side] = right[n * side] > -INFINITE;
    for (i64 start = 0; start < n; start++) {
      wordShifts[start] = wordShifts[start] > -INFINITE ? -wordShifts[start] : -INFINITE;
      for (i64 end = n; end >= start + 2; end--) {
        float asLeft = leftMarginal[start * side + end], asRight = rightMarginal[end * side + start];
        float *shift = shifts(start, end), marginal = asLeft + asRight;
        if (!(marginal > NEGLIGIBLE)) {
          shift[0] = shift[1] = -INFINITE;
          continue;
        }
        float both = logSumExp(shift, 2), complete = asRight + asLeft * exp(shift[0] - both);
        shift[0] = complete > 0 ? float(log(complete)) - shift[0] : -INFINITE;
        shift[1] = float(log(asLeft)) - both;
        softmax(splitTerms(start, end), end - start - 1);
        addScaled(leftMarginal + start * side + start + 1, terms, marginal, end - start - 1);
        addScaled(rightMarginal + end * side + start + 1, terms, marginal, end - start - 1);
      }
    }
  }

  // Lists in order the items whose log marginal reaches `floor`, and those of one whole tree, so that a parse survives.
  // Raises the floor until they fit.
  i64 prune(float floor, const int* intermediates, int* items, i64 capacity) {
    Buffer<int> kept(side * side);
    for (i64 cell = 0; cell < side * side; cell++) kept[cell] = -1;
    keepTree(kept, intermediates, 0, n, -1);
    for (int attempt = 0;; attempt++, floor = attempt < 64 ? floor + 1 : __builtin_nanf("")) {
      i64 count = 0;
      for (i64 start = 0; start < n; start++)
        for (i64 end = start + 1; end <= n; end++) {
          int sure = kept[start * side + end];
          auto scan = [&](const float* row, i64 from, i64 to, float shift) {
            if (!(sure >= from && sure < to) && !(shift > -INFINITE && largest(row + from, to - from) + shift >= floor)) return;
            for (i64 chain = from; chain < to; chain++)
              if ((row[chain] + shift >= floor || chain == sure) && count++ < capacity) items[count - 1] = itemOf(start, end, chain);
          };
          if (end == start + 1) scan(wordRow(start), 0, scores.wordChains, wordShifts[start]);
          else if (sure >= 0 || float(log(marginalOf(start, end))) >= floor) {
            scan(spanRow(start, end), firstChain(start, end), scores.firstIntermediate, shifts(start, end)[0]);
            scan(spanRow(start, end), scores.firstIntermediate, scores.spanChains, shifts(start, end)[1]);
          }
        }
      if (count <= capacity) return count;
    }
  }

 private:
  static constexpr float NEGLIGIBLE = 1e-12f;

  const float* wordRow(i64 word) const { return scores.words + (scores.batch.offsets[sentence] + word) * scores.wordChains; }
  const float* spanRow(i64 start, i64 end) const { return scores.spans + scores.spanIndex(sentence, start, end) * scores.spanChains; }
  float* shifts(i64 start, i64 end) const { return spanShifts + 2 * scores.spanIndex(sentence, start, end); }
  float marginalOf(i64 start, i64 end) const { return leftMarginal[start * side + end] + rightMarginal[end * side + start]; }
  i64 firstChain(i64 start, i64 end) const { return end - start == n ? 0 : 1; }

  float* splitTerms(i64 start, i64 end) {
    const float *a = left + start * side + start + 1, *b = right + end * side + start + 1;
    across(end - start - 1, [&](auto lanes) { lanes.set(terms, lanes(a) + lanes(b)); });
    return terms;
  }

  static i64 best(const float* row, i64 from, i64 to) {
    float top = largest(row + from, to - from);
    while (from < to - 1 && row[from] != top) from++;
    return from;
  }

  // Chooses greedily from the top. `extension` is the intermediate chain that the parent allows here, or −1.
  void keepTree(int* kept, const int* intermediates, i64 start, i64 end, int extension) {
    int& chain = kept[start * side + end];
    if (end == start + 1) return void(chain = int(best(wordRow(start), 0, scores.wordChains)));
    const float* row = spanRow(start, end);
    chain = int(best(row, firstChain(start, end), scores.firstIntermediate));
    if (extension >= 0 && row[extension] > row[chain]) chain = extension;
    i64 split = start + 1 + best(splitTerms(start, end), 0, end - start - 1);
    keepTree(kept, intermediates, start, split, intermediates[chain]);
    keepTree(kept, intermediates, split, end, -1);
  }

  const SpanScores& scores;
  i64 sentence, n, side;
  float *spanShifts, *wordShifts;
  Buffer<float> left, right, leftMarginal, rightMarginal, terms;
};

// Sentence s writes its survivors from items[perWord × its first word], and their number to counts[s].
double coarse(Arguments& args) {
  SpanScores scores(args);
  const int* intermediates = args.indices(scores.spanChains, scores.firstIntermediate, scores.spanChains);
  float floor = float(args.number());
  i64 perWord = args.size(1 << 20);
  float* logPartitions = args.output(scores.batch.count);
  float *spanShifts = args.output(2 * scores.count), *wordShifts = args.output(scores.batch.rows);
  int *items = args.output<int>(perWord * scores.batch.rows), *counts = args.output<int>(scores.batch.count);
  args.require(perWord >= 2);
  if (!args.valid()) return host::BAD_ARGUMENTS;
  parallel(scores.batch.count, [&](i64 sentence) {
    CoarseChart chart(scores, sentence, spanShifts, wordShifts);
    logPartitions[sentence] = float(chart.inside());
    chart.outside();
    int* survivors = items + perWord * scores.batch.offsets[sentence];
    counts[sentence] = int(chart.prune(floor, intermediates, survivors, perWord * scores.batch.lengths[sentence]));
  });
  return 0;
}

// The marginals, each sentence's times its weight.
double coarseGradient(Arguments& args) {
  SpanScores scores(args);
  const float *spanShifts = args.input(2 * scores.count), *wordShifts = args.input(scores.batch.rows);
  const float* weights = args.input(scores.batch.count);
  float *dSpans = args.output(scores.count * scores.spanChains), *dWords = args.output(scores.batch.rows * scores.wordChains);
  if (!args.valid()) return host::BAD_ARGUMENTS;
  parallel(scores.batch.count, [&](i64 sentence) {
    auto write = [weight = weights[sentence]](float* to, const float* from, i64 count, float shift) {
      if (shift == -INFINITE) return clear(to, count);
      across(count, [&](auto lanes) { lanes.set(to, exp(smaller(lanes(from) + shift, Floats{})) * weight); });
    };
    i64 n = scores.batch.lengths[sentence], boundary = scores.firstIntermediate;
    for (i64 start = 0; start < n; start++) {
      i64 word = scores.batch.offsets[sentence] + start;
      write(dWords + word * scores.wordChains, scores.words + word * scores.wordChains, scores.wordChains, wordShifts[word]);
      for (i64 end = start + 2; end <= n; end++) {
        i64 span = scores.spanIndex(sentence, start, end), at = span * scores.spanChains;
        write(dSpans + at, scores.spans + at, boundary, spanShifts[2 * span]);
        write(dSpans + at + boundary, scores.spans + at + boundary, scores.spanChains - boundary, spanShifts[2 * span + 1]);
        if (end - start < n) dSpans[at] = 0;
      }
    }
  });
  return 0;
}
