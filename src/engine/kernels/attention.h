// Multi-head self-attention within each sequence. A row of the input is [query, key, value][head][depth].

struct Attention {
  explicit Attention(Arguments& args)
      : batch(args, 0, 1 << 13), heads(args.size(1 << 10)), depth(args.size(1 << 12)), width(heads * depth),
        input(args.input(batch.rows * 3 * width)) {
    args.require(batch.count * heads < 1 << 30);
  }

  // Calls body(length, first row, first column, weights) for each head of each sequence; weights are [query][key].
  template <class Body> void forEachHead(Body body) const {
    parallel(batch.count * heads, [&](i64 task) {
      i64 n = batch.lengths[task / heads], row = batch.offsets[task / heads], column = task % heads * depth;
      Buffer<float> weights(n * n);
      multiply(part(0, row, column), part(1, row, column, true), n, depth, n, weights, n);
      across(n * n, [&](auto lanes) { lanes.set(weights, lanes(weights) * scale()); });
      for (i64 query = 0; query < n; query++) softmax(weights + query * n, n);
      body(n, row, column, weights.data);
    });
  }

  i64 offset(int which, i64 row, i64 column) const { return (row * 3 + which) * width + column; }
  Matrix part(int which, i64 row, i64 column, bool transposed = false) const {
    return {input + offset(which, row, column), 3 * width, transposed};
  }
  float scale() const { return 1 / __builtin_sqrtf(float(depth)); }

  Sequences batch;
  i64 heads, depth, width;
  const float* input;
};

double attention(Arguments& args) {
  Attention a(args);
  float* out = args.output(a.batch.rows * a.width);
  if (!args.valid()) return host::BAD_ARGUMENTS;
  a.forEachHead([&](i64 n, i64 row, i64 column, const float* weights) {
    multiply({weights, n}, a.part(2, row, column), n, n, a.depth, out + row * a.width + column, a.width);
  });
  return 0;
}

double attentionGradient(Arguments& args) {
  Attention a(args);
  const float* dOut = args.input(a.batch.rows * a.width);
  float* dInput = args.output(a.batch.rows * 3 * a.width);
  if (!args.valid()) return host::BAD_ARGUMENTS;
  a.forEachHead([&](i64 n, i64 row, i64 column, const float* weights) {
    Matrix d = {dOut + row * a.width + column, a.width};
    Buffer<float> dScores(n * n);
    multiply(d, a.part(2, row, column, true), n, a.depth, n, dScores, n);
    for (i64 query = 0; query < n; query++) {
      const float* w = weights + query * n;
      float* s = dScores + query * n;
      Floats expected = {};
      across(n, [&](auto lanes) { expected += lanes(w) * lanes(s); });
      float mean = sumOf(expected);
      across(n, [&](auto lanes) { lanes.set(s, lanes(w) * (lanes(s) - mean) * a.scale()); });
    }
    multiply({dScores, n}, a.part(1, row, column), n, n, a.depth, dInput + a.offset(0, row, column), 3 * a.width);
    multiply({dScores, n, true}, a.part(0, row, column), n, n, a.depth, dInput + a.offset(1, row, column), 3 * a.width);
    multiply({weights, n, true}, d, n, n, a.depth, dInput + a.offset(2, row, column), 3 * a.width);
  });
  return 0;
}
