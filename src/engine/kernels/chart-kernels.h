// The kernels over the rule chart, a sentence to a task.

// Each sentence's log partition or, given `trees`, its best score and best tree. Optionally each item's inside score.
double inside(Arguments& args) {
  ChartInput in(args);
  double *totals = args.output<double>(in.batch.count), *insides = args.optionalOutput<double>(in.lists.rows);
  int* trees = args.optionalOutput<int>(2 * in.batch.rows - in.batch.count);
  if (!args.valid()) return host::BAD_ARGUMENTS;
  parallel(in.batch.count, [&](i64 sentence) {
    Chart chart(in, sentence);
    auto ignore = [](int, int, const Chart::Production&) {};
    totals[sentence] = trees ? chart.inside<true>(ignore) : chart.inside<false>(ignore);
    if (trees) chart.backtrace(trees + 2 * in.batch.offsets[sentence] - sentence);
    for (i64 at = 0; insides && at < chart.count; at++) insides[chart.firstItem + at] = chart.itemInside(at);
  });
  return 0;
}

// The log partitions, and the gradient of their weighted sum for the scaled scores: the items' marginals and,
// optionally, the gradient for all that scores a production.
double outside(Arguments& args) {
  ChartInput in(args);
  const float* weights = args.input(in.batch.count);
  double* totals = args.output<double>(in.batch.count);
  i64 anchorSize = (in.batch.rows + in.batch.count) * in.width, vectorSize = in.rules * in.width, part = in.width / 3;
  float* dItems = args.output(in.lists.rows);
  bool learning = args.flag();
  float *dAnchors = args.output(learning * anchorSize), *dVectors = args.output(learning * vectorSize);
  float *dBiases = args.output(learning * in.rules), *dExtras = args.output(learning * in.extraTotal);
  if (!args.valid()) return host::BAD_ARGUMENTS;
  clear(dItems, in.lists.rows), clear(dAnchors, learning * anchorSize), clear(dExtras, learning * in.extraTotal);
  // Sentences share the rules, so each of a fixed number of shares sums its own, clearing a rule when it first meets it.
  i64 shares = learning ? min<i64>(8, in.batch.count) : in.batch.count, stride = learning * (in.width + 1);
  Buffer<float> sums(shares * in.rules * stride);
  Buffer<bool> met(learning * shares * in.rules);
  clear<bool>(met, learning * shares * in.rules);
  parallel(shares, [&](i64 share) {
    for (i64 sentence = share; sentence < in.batch.count; sentence += shares) {
      Chart chart(in, sentence);
      float weight = weights[sentence];
      totals[sentence] = chart.inside<false>([](int, int, const Chart::Production&) {});
      auto onItem = [&](i64 item, float marginal) { dItems[item] = marginal * weight; };
      chart.outside(onItem, [&](int start, int end, const Chart::Production& production, float marginal) {
        if (!learning) return;
        i64 slot = share * in.rules + production.rule;
        float* sum = sums + slot * stride;
        if (!met[slot]) met[slot] = true, clear(sum, stride);
        sum[in.width] += marginal *= weight;
        if (production.extra >= 0 && production.extra < chart.extraCount) dExtras[chart.firstExtra + production.extra] = marginal;
        int fenceposts[] = {start, production.split, end};
        for (int which = 0; which < 3; which++) {
          i64 anchor = (chart.firstFencepost + fenceposts[which]) * in.width + which * part;
          addScaled(sum + which * part, in.anchors + anchor, marginal, part);
          addScaled(dAnchors + anchor, in.ruleVectors + production.rule * in.width + which * part, marginal, part);
        }
      });
    }
  });
  if (learning) parallelRows(in.rules, in.width, [&](i64 rule) {
    clear(dVectors + rule * in.width, in.width), dBiases[rule] = 0;
    for (i64 slot = rule; slot < shares * in.rules; slot += in.rules)
      if (met[slot]) addScaled(dVectors + rule * in.width, sums + slot * stride, 1, in.width), dBiases[rule] += sums[slot * stride + in.width];
  });
  return 0;
}

// Counts each sentence's productions of listed rules and, once the input carries those counts, writes them as
// (rule, start, split, end) in the order that their extra scores take.
double productions(Arguments& args) {
  ChartInput in(args);
  int *counts = args.output<int>(in.batch.count), *out = args.output<int>(4 * in.extraTotal);
  if (!args.valid()) return host::BAD_ARGUMENTS;
  parallel(in.batch.count, [&](i64 sentence) {
    Chart chart(in, sentence);
    i64 count = 0;
    chart.inside<true>([&](int start, int end, const Chart::Production& production) {
      if (production.extra < 0) return;
      int row[] = {production.rule, start, production.split, end};
      if (count++ < chart.extraCount) copy(out + 4 * (chart.firstExtra + count - 1), row, 4);
    });
    counts[sentence] = int(min<i64>(count, 1 << 30));
  });
  return 0;
}
