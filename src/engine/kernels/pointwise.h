// Kernels that work value by value or row by row: sums, activations, dropout, normalisation, and the optimiser.

template <class Body> void parallelValues(i64 count, Body body) {
  parallelRanges(count, 1, [&](i64 begin, i64 end) { across(end - begin, [&](auto lanes) { lanes.at += begin, body(lanes); }); });
}

// out = weight × b + a, where `a` is optional.
double addWeighted(Arguments& args) {
  float weight = float(args.number());
  i64 count = args.nextLength();
  const float *b = args.input(count), *a = args.optionalInput(count);
  float* out = args.output(count);
  if (!args.valid()) return host::BAD_ARGUMENTS;
  parallelValues(count, [=](auto lanes) { lanes.set(out, a ? lanes(a) + lanes(b) * weight : lanes(b) * weight); });
  return 0;
}

// ReLU or the exact GELU; or, given the output's gradient, the input's.
double activate(Arguments& args) {
  bool gelu = args.flag();
  i64 count = args.nextLength();
  const float *x = args.input(count), *dOut = args.optionalInput(count);
  float* out = args.output(count);
  if (!args.valid()) return host::BAD_ARGUMENTS;
  parallelValues(count, [=](auto lanes) {
    Floats value = lanes(x);
    if (!gelu) return lanes.set(out, value > 0.f ? (dOut ? lanes(dOut) : value) : Floats{});
    // The normal distribution's tail, by Abramowitz and Stegun's formula 7.1.26.
    Floats t = 1.f / (1.f + 0.23164189f * absolute(value)), bell = exp(-0.5f * value * value);
    Floats tail = bell * t * (0.127414796f + t * (-0.142248368f + t * (0.7107068705f + t * (-0.7265760135f + t * 0.5307027145f))));
    Floats below = value > 0.f ? 1.f - tail : tail;
    lanes.set(out, dOut ? lanes(dOut) * (below + value * bell * 0.39894228f) : value * below);
  });
  return 0;
}

// Rows of one group share a mask; with no groups each row has its own. The mask is a hash of the seed and the place,
// so the gradient is the same kernel again.
double dropout(Arguments& args) {
  i64 rows = args.size(), width = args.size();
  u32 seed = u32(args.size(0xffffffff));
  double rate = args.number();
  const int* groups = args.optionalInput<int>(rows);
  const float* x = args.input(rows * width);
  float* out = args.output(rows * width);
  args.require(rate >= 0 && rate < 1);
  if (!args.valid()) return host::BAD_ARGUMENTS;
  u32 cut = u32(rate * 4294967296.);
  float scale = float(1 / (1 - rate));
  Units columns;
  for (int lane = 0; lane < LANES; lane++) columns[lane] = lane;
  parallelRows(rows, width, [&](i64 row) {
    u32 first = u32((groups ? groups[row] : row) * width);
    across(width, [&](auto lanes) {
      Units hash = (columns + (first + u32(lanes.at))) * 0x9e3779b1u + seed;
      hash = (hash ^ hash >> 16) * 0x85ebca6bu;
      hash = (hash ^ hash >> 13) * 0xc2b2ae35u;
      lanes.set(out + row * width, hash >= cut ? lanes(x + row * width) * scale : Floats{});
    });
  });
  return 0;
}

struct Moments {
  float mean, inverseDeviation;
};

inline Moments momentsOf(const float* row, i64 width, float epsilon) {
  Floats sum = {}, squares = {};
  across(width, [&](auto lanes) { sum += lanes(row); });
  float mean = sumOf(sum) / width;
  across(width, [&](auto lanes) {
    Floats centred = lanes(row, mean) - mean;
    squares += centred * centred;
  });
  return {mean, 1 / __builtin_sqrtf(sumOf(squares) / width + epsilon)};
}

double layerNorm(Arguments& args) {
  i64 rows = args.size(), width = args.size();
  float epsilon = float(args.number());
  const float *x = args.input(rows * width), *gain = args.input(width), *bias = args.input(width);
  float* out = args.output(rows * width);
  if (!args.valid()) return host::BAD_ARGUMENTS;
  parallelRows(rows, width, [&](i64 row) {
    Moments m = momentsOf(x + row * width, width, epsilon);
    across(width, [&](auto lanes) {
      lanes.set(out + row * width, (lanes(x + row * width) - m.mean) * m.inverseDeviation * lanes(gain) + lanes(bias));
    });
  });
  return 0;
}

double layerNormGradient(Arguments& args) {
  i64 rows = args.size(), width = args.size();
  float epsilon = float(args.number());
  const float *x = args.input(rows * width), *gain = args.input(width), *dOut = args.input(rows * width);
  float *dX = args.output(rows * width), *dGain = args.output(width), *dBias = args.output(width);
  if (!args.valid()) return host::BAD_ARGUMENTS;
  constexpr int SHARES = 8;  // fixed, so that the sums do not depend on the threads
  Buffer<float> shares(SHARES * 2 * width);
  clear<float>(shares, SHARES * 2 * width), clear(dGain, width), clear(dBias, width);
  parallel(SHARES, [&](i64 share) {
    float *gains = shares + share * 2 * width, *biases = gains + width;
    for (i64 row = rows * share / SHARES; row < rows * (share + 1) / SHARES; row++) {
      const float *in = x + row * width, *d = dOut + row * width;
      Moments m = momentsOf(in, width, epsilon);
      Floats sum = {}, along = {};
      across(width, [&](auto lanes) {
        Floats normal = (lanes(in) - m.mean) * m.inverseDeviation, scaled = lanes(d) * lanes(gain);
        sum += scaled, along += scaled * normal;
        lanes.set(gains, lanes(gains) + lanes(d) * normal), lanes.set(biases, lanes(biases) + lanes(d));
      });
      float shift = sumOf(sum) / width, slope = sumOf(along) / width * m.inverseDeviation;
      across(width, [&](auto lanes) {
        lanes.set(dX + row * width, (lanes(d) * lanes(gain) - shift - (lanes(in) - m.mean) * slope) * m.inverseDeviation);
      });
    }
  });
  for (int share = 0; share < SHARES; share++)
    addScaled(dGain, shares + share * 2 * width, 1, width), addScaled(dBias, shares + (share * 2 + 1) * width, 1, width);
  return 0;
}

// Each row's loss against its target, and the loss's gradient.
double crossEntropy(Arguments& args) {
  i64 rows = args.size(), width = args.size();
  const int* targets = args.indices(rows, 0, width);
  const float* scores = args.input(rows * width);
  float *losses = args.output(rows), *dScores = args.output(rows * width);
  if (!args.valid()) return host::BAD_ARGUMENTS;
  parallelRows(rows, width, [&](i64 row) {
    losses[row] = logSumExp(scores + row * width, width) - scores[row * width + targets[row]];
    copy(dScores + row * width, scores + row * width, width);
    softmax(dScores + row * width, width);
    dScores[row * width + targets[row]] -= 1;
  });
  return 0;
}

double sumOfSquares(Arguments& args) {
  i64 count = args.nextLength();
  const float* x = args.input(count);
  double* out = args.output<double>(1);
  if (!args.valid()) return host::BAD_ARGUMENTS;
  constexpr i64 PIECE = 16384;
  Buffer<float> pieces(divideUp(count, PIECE));
  parallel(divideUp(count, PIECE), [&](i64 piece) {
    Floats sum = {};
    const float* part = x + piece * PIECE;
    across(min(PIECE, count - piece * PIECE), [&](auto lanes) { sum += lanes(part) * lanes(part); });
    pieces[piece] = sumOf(sum);
  });
  *out = 0;
  for (i64 piece = 0; piece < divideUp(count, PIECE); piece++) *out += pieces[piece];
  return 0;
}

// One AdamW step in place, then one step of the weights' moving average. `rate` includes the bias correction.
double adamStep(Arguments& args) {
  float scale = float(args.number()), rate = float(args.number()), shrink = float(args.number());
  float beta1 = float(args.number()), beta2 = float(args.number()), epsilon = float(args.number());
  float averageRate = float(args.number());
  i64 count = args.nextLength();
  const float* gradient = args.input(count);
  float *weights = args.output(count), *means = args.output(count), *squares = args.output(count);
  float* average = args.optionalOutput(count);
  if (!args.valid()) return host::BAD_ARGUMENTS;
  parallelValues(count, [=](auto lanes) {
    Floats g = lanes(gradient) * scale;
    Floats mean = lanes(means) * beta1 + g * (1 - beta1), square = lanes(squares) * beta2 + g * g * (1 - beta2);
    Floats weight = lanes(weights) * shrink - mean * rate / (squareRoot(square) + epsilon);
    lanes.set(means, mean), lanes.set(squares, square), lanes.set(weights, weight);
    if (average) lanes.set(average, lanes(average) + (weight - lanes(average)) * averageRate);
  });
  return 0;
}
