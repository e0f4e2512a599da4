// Vectors of the widest size that the target has, and the elementary functions on them.
// The build turns off contraction into fused multiply-adds, so these give the same bits on every processor.

#if defined(__AVX512F__)
constexpr int LANES = 16;
#elif defined(__AVX2__)
constexpr int LANES = 8;
#else
constexpr int LANES = 4;
#endif

typedef float Floats __attribute__((vector_size(4 * LANES)));
typedef int32_t Ints __attribute__((vector_size(4 * LANES)));
typedef uint32_t Units __attribute__((vector_size(4 * LANES)));

#define INLINE inline __attribute__((always_inline))

template <class To, class From> INLINE To bitCast(From from) {
  To to;
  __builtin_memcpy(&to, &from, sizeof to);
  return to;
}
template <class Vector = Floats> INLINE Vector load(const void* from) {
  Vector vector;
  __builtin_memcpy(&vector, from, sizeof vector);
  return vector;
}
template <class Vector> INLINE void store(void* to, Vector vector) { __builtin_memcpy(to, &vector, sizeof vector); }
INLINE Floats splat(float value) { return value - Floats{}; }

// The lanes [at, at + LANES) of a row.
struct Whole {
  i64 at;
  INLINE Floats operator()(const float* row, float = 0) const { return load(row + at); }
  INLINE void set(float* row, Floats value) const { store(row + at, value); }
};

// The last few lanes of a row; reading fills the rest with `fill`.
struct Part {
  i64 at;
  int count;
  INLINE Floats operator()(const float* row, float fill = 0) const {
#if defined(__AVX512F__)
    return _mm512_mask_loadu_ps(splat(fill), (1u << count) - 1, row + at);
#else
    Floats value = splat(fill);
    for (int lane = 0; lane < count; lane++) value[lane] = row[at + lane];
    return value;
#endif
  }
  INLINE void set(float* row, Floats value) const {
#if defined(__AVX512F__)
    _mm512_mask_storeu_ps(row + at, (1u << count) - 1, value);
#else
    for (int lane = 0; lane < count; lane++) row[at + lane] = value[lane];
#endif
  }
};

// Covers [0, width) with vectors: body(lanes) reads with lanes(row) and writes with lanes.set(row, value).
template <class Body> INLINE void across(i64 width, Body body) {
  i64 at = 0;
  for (; at + LANES <= width; at += LANES) body(Whole{at});
  if (at < width) body(Part{at, int(width - at)});
}

INLINE Floats larger(Floats a, Floats b) {
#if defined(__AVX512F__)
  return _mm512_max_ps(b, a);
#else
  return b > a ? b : a;
#endif
}
INLINE Floats smaller(Floats a, Floats b) { return b < a ? b : a; }
INLINE Floats absolute(Floats x) { return Floats(Units(x) & 0x7fffffffu); }

INLINE float sumOf(Floats x) {
#if defined(__AVX512F__)
  return _mm512_reduce_add_ps(x);
#else
  for (int half = LANES / 2; half > 0; half /= 2)
    for (int lane = 0; lane < half; lane++) x[lane] += x[lane + half];
  return x[0];
#endif
}

INLINE float maxOf(Floats x) {
#if defined(__AVX512F__)
  return _mm512_reduce_max_ps(x);
#else
  float best = x[0];
  for (int lane = 1; lane < LANES; lane++) best = max(best, x[lane]);
  return best;
#endif
}

// A bit for each true lane of a comparison.
INLINE u32 laneMask(Ints truths) {
#if defined(__AVX512F__)
  return _mm512_movepi32_mask(__m512i(truths));
#elif defined(__AVX2__)
  return _mm256_movemask_ps(Floats(truths));
#else
  Ints bits = truths & Ints{1, 2, 4, 8};
  return bits[0] | bits[1] | bits[2] | bits[3];
#endif
}

INLINE Floats squareRoot(Floats x) {
#if defined(__AVX512F__)
  return _mm512_sqrt_ps(x);
#else
  for (int lane = 0; lane < LANES; lane++) x[lane] = __builtin_sqrtf(x[lane]);
  return x;
#endif
}

// Adding this leaves the nearest integer in a float's low bits.
constexpr float ROUNDER = 12582912.f;

// e^x for a float or a vector, to 2e-7; zero below e^-87.
template <class Real, class Bits> INLINE Real exponential(Real x) {
  Real bounded = x > 88.f ? Real{} + 88.f : x;
  Real shifted = bounded * 1.44269504f + ROUNDER, power = shifted - ROUNDER;
  Real r = bounded - power * 0.693359375f + power * 2.12194440e-4f, square = r * r;
  Real series = (1.f + r) + square * ((0.49999231f + r * 0.16667114f) + square * (0.04189012f + r * 0.00831253f));
  Real scale = bitCast<Real>(Bits((bitCast<Bits>(shifted) + 127u) << 23));
  return x < -87.f ? Real{} : series * scale;
}
INLINE Floats exp(Floats x) { return exponential<Floats, Units>(x); }
INLINE float exp(float x) { return exponential<float, u32>(x); }
INLINE Floats sigmoid(Floats x) { return 1.f / (1.f + exp(-x)); }
INLINE Floats tanh(Floats x) { return 2.f / (1.f + exp(-2.f * x)) - 1.f; }

inline double log(double x) {
  if (!(x > 0)) return x == 0 ? -INFINITE : __builtin_nan("");
  // x = mantissa × 2^power, with the mantissa in [√½, √2); then the series of 2 artanh.
  i64 bits = bitCast<i64>(x), power = (bits - 0x3fe6a09e667f3bcd) >> 52;
  double mantissa = bitCast<double>(bits - power * (i64(1) << 52)), z = (mantissa - 1) / (mantissa + 1), s = z * z;
  return double(power) * 0.6931471805599453 + z * (2 + s * (2. / 3 + s * (2. / 5 + s * (2. / 7 + s * (2. / 9)))));
}

INLINE void addScaled(float* to, const float* from, float scale, i64 width) {
  across(width, [&](auto lanes) { lanes.set(to, lanes(to) + lanes(from) * scale); });
}

INLINE float largest(const float* row, i64 width) {
  Floats best = splat(-INFINITE);
  across(width, [&](auto lanes) { best = larger(best, lanes(row, -INFINITE)); });
  return maxOf(best);
}

// The row's log-sum-exp is top + log(sum), and sum is at least 1.
INLINE void sumExp(const float* row, i64 width, float& top, float& sum) {
  float peak = top = largest(row, width);
  Floats sums = {};
  across(width, [&](auto lanes) { sums += exp(lanes(row, -INFINITE) - peak); });
  sum = peak == -INFINITE ? 1 : sumOf(sums);
}

// totals += log(sums), for positive sums.
inline void addLogs(float* totals, const float* sums, i64 count) {
  across(count, [&](auto lanes) {
    Floats x = lanes(sums, 1);
    Ints power = Ints(Units(x) - 0x3f3504f3u) >> 23;
    Floats mantissa = Floats(Units(x) - (Units(power) << 23)), z = (mantissa - 1.f) / (mantissa + 1.f), s = z * z;
    Floats logs = __builtin_convertvector(power, Floats) * 0.69314718f + z * (2.f + s * (2.f / 3 + s * (2.f / 5 + s * (2.f / 7))));
    lanes.set(totals, lanes(totals) + (x == x ? logs : x));
  });
}

inline float logSumExp(const float* row, i64 width) {
  float top, sum;
  sumExp(row, width, top, sum);
  return top + float(log(sum));
}

// In place.
inline void softmax(float* row, i64 width) {
  float top = largest(row, width);
  Floats sum = {};
  across(width, [&](auto lanes) {
    Floats weight = exp(lanes(row, -INFINITE) - top);
    lanes.set(row, weight);
    sum += weight;
  });
  float scale = 1 / sumOf(sum);
  across(width, [&](auto lanes) { lanes.set(row, lanes(row) * scale); });
}
