// The number formats of a matrix product. Each packs DEPTH consecutive values along the summed dimension into one
// 32-bit unit, and has one step that adds a unit-by-unit dot product to a sum. So one microkernel serves them all.

struct Float32 {
  static constexpr int DEPTH = 1;
  using Sum = Floats;

  static INLINE Sum step(Sum sum, Units a, Units b) {
#if defined(__AVX512F__)
    return _mm512_fmadd_ps(Floats(a), Floats(b), sum);
#elif defined(__AVX2__)
    return _mm256_fmadd_ps(Floats(a), Floats(b), sum);
#elif defined(__aarch64__)
    return vfmaq_f32(sum, Floats(a), Floats(b));
#else
    return sum + Floats(a) * Floats(b);
#endif
  }
  static INLINE Units interleave(Floats first, Floats) { return Units(first); }
  static void packRow(u32* to, const float* row, i64 inner) { copy(reinterpret_cast<float*>(to), row, inner); }
};

#if defined(__AVX512F__)
struct Bfloat16 {
  static constexpr int DEPTH = 2;
  using Sum = Floats;
  typedef uint16_t Halves __attribute__((vector_size(2 * LANES)));

  // Written as assembly so that the rest of this build runs on processors without the instruction.
  static INLINE Sum step(Sum sum, Units a, Units b) {
    asm("vdpbf16ps %2, %1, %0" : "+v"(sum) : "v"(a), "v"(b));
    return sum;
  }
  static INLINE Units round(Floats x) { return Units(x) + 0x8000u; }
  static INLINE Units interleave(Floats first, Floats second) { return round(first) >> 16 | (round(second) & 0xffff0000u); }
  static void packRow(u32* to, const float* row, i64 inner) {
    across(inner, [&](auto lanes) { store(to + lanes.at / 2, __builtin_convertvector(round(lanes(row)) >> 16, Halves)); });
  }
};
#else
using Bfloat16 = Float32;
#endif

// Values are in [−127, 127]. The sums are exact, so every processor gets the same result.
struct Int8 {
#if defined(__AVX512F__) || defined(__ARM_FEATURE_DOTPROD)
  using Value = int8_t;
#else
  using Value = int16_t;
#endif
#if defined(__AVX512F__)
  static constexpr u32 ZERO = 128;  // VNNI takes its left operand unsigned
#else
  static constexpr u32 ZERO = 0;
#endif
  static constexpr int DEPTH = 4 / sizeof(Value);
  using Sum = Units;
  typedef Value Values __attribute__((vector_size(sizeof(Value) * LANES)));

  static INLINE Sum step(Sum sum, Units a, Units b) {
#if defined(__AVX512F__)
    asm("vpdpbusd %2, %1, %0" : "+v"(sum) : "v"(a), "v"(b));
    return sum;
#elif defined(__AVX2__)
    return sum + Units(_mm256_madd_epi16(__m256i(a), __m256i(b)));
#elif defined(__ARM_FEATURE_DOTPROD)
    return Units(vdotq_s32(int32x4_t(sum), int8x16_t(a), int8x16_t(b)));
#elif defined(__aarch64__)
    int16x8_t x = int16x8_t(a), y = int16x8_t(b);
    return sum + Units(vpaddq_s32(vmull_s16(vget_low_s16(x), vget_low_s16(y)), vmull_high_s16(x, y)));
#else
    return sum + Units(wasm_i32x4_dot_i16x8(v128_t(a), v128_t(b)));
#endif
  }

  // Quantises the row by its own largest value, and returns what one step is worth.
  static float packRow(u32* to, const float* row, i64 inner) {
    Floats peaks = splat(1e-20f);
    across(inner, [&](auto lanes) { peaks = larger(peaks, absolute(lanes(row))); });
    float peak = maxOf(peaks), scale = 127 / peak;
    across(inner, [&](auto lanes) {
      store(to + lanes.at / DEPTH, __builtin_convertvector(Units(lanes(row) * scale + ROUNDER) + ZERO, Values));
    });
    return peak / 127;
  }
};
