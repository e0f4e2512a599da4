// Kernels that select, join and pool the rows of matrices.

// Index −1 gives a row of zeros.
double gather(Arguments& args) {
  i64 rows = args.size(), width = args.size(), count = args.nextLength();
  const int* indices = args.indices(count, -1, rows);
  const float* table = args.input(rows * width);
  float* out = args.output(count * width);
  if (!args.valid()) return host::BAD_ARGUMENTS;
  parallelRows(count, width, [&](i64 row) {
    i64 index = indices[row];
    across(width, [&](auto lanes) { lanes.set(out + row * width, index < 0 ? Floats{} : lanes(table + index * width)); });
  });
  return 0;
}

// The table has a scale for each row.
double gatherInt8(Arguments& args) {
  i64 rows = args.size(), width = args.size(), count = args.nextLength();
  const int* indices = args.indices(count, -1, rows);
  const int8_t* table = args.input<int8_t>(rows * width);
  const float* scales = args.input(rows);
  float* out = args.output(count * width);
  if (!args.valid()) return host::BAD_ARGUMENTS;
  parallelRows(count, width, [&](i64 row) {
    i64 index = indices[row];
    if (index < 0) return clear(out + row * width, width);
    for (i64 column = 0; column < width; column++) out[row * width + column] = table[index * width + column] * scales[index];
  });
  return 0;
}

double gatherGradient(Arguments& args) {
  i64 rows = args.size(), width = args.size(), count = args.nextLength();
  const int* indices = args.indices(count, -1, rows);
  const float* dOut = args.input(count * width);
  float* dTable = args.output(rows * width);
  if (!args.valid()) return host::BAD_ARGUMENTS;
  parallelRanges(rows * width, 1, [&](i64 begin, i64 end) { clear(dTable + begin, end - begin); });
  parallelStrips(width, [&](i64 first, i64 columns) {
    for (i64 row = 0; row < count; row++)
      if (indices[row] >= 0) addScaled(dTable + indices[row] * width + first, dOut + row * width + first, 1, columns);
  });
  return 0;
}

double copyColumns(Arguments& args) {
  i64 rows = args.size(), count = args.size(), fromWidth = args.size(), fromColumn = args.size();
  i64 toWidth = args.size(), toColumn = args.size();
  const float* from = args.input(rows * fromWidth);
  float* to = args.output(rows * toWidth);
  args.require(fromColumn + count <= fromWidth && toColumn + count <= toWidth);
  if (!args.valid()) return host::BAD_ARGUMENTS;
  parallelRows(rows, count, [&](i64 row) { copy(to + row * toWidth + toColumn, from + row * fromWidth + fromColumn, count); });
  return 0;
}

double sumColumns(Arguments& args) {
  i64 rows = args.size(), width = args.size();
  const float* x = args.input(rows * width);
  float* out = args.output(width);
  if (!args.valid()) return host::BAD_ARGUMENTS;
  parallelStrips(width, [&](i64 first, i64 columns) {
    Buffer<float> sums(columns);
    clear<float>(sums, columns);
    for (i64 row = 0; row < rows; row++) addScaled(sums, x + row * width + first, 1, columns);
    copy<float>(out + first, sums, columns);
  });
  return 0;
}

// The largest value in each column of each sequence.
double maxPool(Arguments& args) {
  Sequences batch(args, 1, 1 << 20);
  i64 width = args.size();
  const float* x = args.input(batch.rows * width);
  float* out = args.output(batch.count * width);
  if (!args.valid()) return host::BAD_ARGUMENTS;
  parallelRows(batch.count, 4 * width, [&](i64 sequence) {
    across(width, [&](auto lanes) {
      Floats best = splat(-INFINITE);
      for (i64 row = batch.offsets[sequence]; row < batch.offsets[sequence + 1]; row++) best = larger(best, lanes(x + row * width));
      lanes.set(out + sequence * width, best);
    });
  });
  return 0;
}

// The first row that holds the maximum takes the gradient.
double maxPoolGradient(Arguments& args) {
  Sequences batch(args, 1, 1 << 20);
  i64 width = args.size();
  const float *x = args.input(batch.rows * width), *out = args.input(batch.count * width), *dOut = args.input(batch.count * width);
  float* dX = args.output(batch.rows * width);
  if (!args.valid()) return host::BAD_ARGUMENTS;
  parallelRows(batch.count, 4 * width, [&](i64 sequence) {
    across(width, [&](auto lanes) {
      Floats best = lanes(out + sequence * width), unspent = lanes(dOut + sequence * width);
      for (i64 row = batch.offsets[sequence]; row < batch.offsets[sequence + 1]; row++) {
        Floats share = lanes(x + row * width) == best ? unspent : Floats{};
        lanes.set(dX + row * width, share);
        unspent -= share;
      }
    });
  });
  return 0;
}

// A row of `ends` is a fencepost's vector as a span's start, then as its end. A span's features are ReLU(start + end) in
// the first `summed` columns, and start × end in the rest.
struct SpanFeatures {
  explicit SpanFeatures(Arguments& args)
      : fenceposts(args.size()), width(args.size(1 << 20)), summed(args.size(width)), count(args.nextLength() / 2),
        spans(args.indices(2 * count, 0, fenceposts)), ends(args.input(fenceposts * 2 * width)) {}
  i64 start(i64 span) const { return spans[2 * span] * 2 * width; }
  i64 end(i64 span) const { return spans[2 * span + 1] * 2 * width + width; }

  i64 fenceposts, width, summed, count;
  const int* spans;
  const float* ends;
};

double spanFeatures(Arguments& args) {
  SpanFeatures f(args);
  float* out = args.output(f.count * f.width);
  if (!args.valid()) return host::BAD_ARGUMENTS;
  parallelRows(f.count, f.width, [&](i64 span) {
    const float *start = f.ends + f.start(span), *end = f.ends + f.end(span);
    float* row = out + span * f.width;
    i64 summed = f.summed;
    across(summed, [&](auto lanes) { lanes.set(row, larger(lanes(start) + lanes(end), Floats{})); });
    across(f.width - summed, [&](auto lanes) { lanes.set(row + summed, lanes(start + summed) * lanes(end + summed)); });
  });
  return 0;
}

double spanFeaturesGradient(Arguments& args) {
  SpanFeatures f(args);
  const float* dOut = args.input(f.count * f.width);
  float* dEnds = args.output(f.fenceposts * 2 * f.width);
  if (!args.valid()) return host::BAD_ARGUMENTS;
  // Each task owns a range of fenceposts, and adds only to those.
  i64 tasks = host::threads();
  parallel(tasks, [&](i64 task) {
    i64 low = f.fenceposts * task / tasks * 2 * f.width, high = f.fenceposts * (task + 1) / tasks * 2 * f.width;
    clear(dEnds + low, high - low);
    for (i64 span = 0; span < f.count; span++)
      for (int side = 0; side < 2; side++) {
        i64 here = side ? f.end(span) : f.start(span), summed = f.summed;
        if (here < low || here >= high) continue;
        const float *own = f.ends + here, *other = f.ends + (side ? f.start(span) : f.end(span)), *d = dOut + span * f.width;
        float* to = dEnds + here;
        across(summed, [&](auto lanes) { lanes.set(to, lanes(to) + (lanes(own) + lanes(other) > 0.f ? lanes(d) : Floats{})); });
        across(f.width - summed, [&](auto lanes) { lanes.set(to + summed, lanes(to + summed) + lanes(d + summed) * lanes(other + summed)); });
      }
  });
  return 0;
}
