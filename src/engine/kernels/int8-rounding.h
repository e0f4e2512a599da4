// Int8 products of two float operands, for training. The right one is rounded anew for each product, with a scale for
// each column.

// to[column][row] = from[row][column]; the rows of `to` lie end to end.
inline void transpose(float* to, const float* from, i64 stride, i64 rows, i64 columns) {
  constexpr i64 STRIP = 16;  // a cache line
  parallelRows(divideUp(columns, STRIP), STRIP * rows, [=](i64 strip) {
    i64 first = strip * STRIP;
    i64 end = min(columns, first + STRIP);
    i64 row = 0;
    for (; end == first + STRIP && row + 4 <= rows; row += 4) {
      for (i64 column = first; column < end; column += 4) {
        transposeQuads(reinterpret_cast<u32*>(to + column * rows + row), rows,
                       reinterpret_cast<const u32*>(from + row * stride + column), stride);
      }
    }
    for (; row < rows; row++) {
      for (i64 column = first; column < end; column++) {
        to[column * rows + row] = from[row * stride + column];
      }
    }
  });
}

// Calls body(matrix) with the matrix stored by rows.
template <class Body>
void byRows(Matrix matrix, i64 rows, i64 columns, Body body) {
  if (!matrix.transposed) return body(matrix);
  Buffer<float> turned(rows * columns);
  transpose(turned, matrix.data, matrix.stride, columns, rows);
  body(Matrix{turned, columns});
}

// A base class, so that the memory is there before Int8Panels points to it.
struct PanelMemory {
  Buffer<int> memory;
};

template <>
struct Panels<Int8> : PanelMemory, Int8Panels {
  static constexpr i64 STRIP = 256;  // the columns of one task, which reads them twice

  Panels(Matrix b, i64 inner, i64 columns)
      : PanelMemory{Buffer<int>(size(inner, columns))}, Int8Panels(memory, inner, columns) {
    i64 padded = roundUp(columns, PANEL);
    byRows(b, inner, columns, [&](Matrix source) {
      parallel(divideUp(padded, STRIP), [&](i64 strip) { packStrip(source, strip * STRIP, padded); });
    });
  }

 private:
  void packStrip(Matrix b, i64 first, i64 padded) {
    u32* panels = reinterpret_cast<u32*>(static_cast<int*>(memory));
    u32* offsets = panels + padded * units + first;
    float* scales = reinterpret_cast<float*>(offsets + padded);
    i64 width = min(STRIP, columns - first);
    i64 paddedWidth = roundUp(width, PANEL);

    float factors[STRIP] = {};
    for (i64 row = 0; row < inner; row++) {
      const float* values = b.from(row, first).data;
      across(width, [&](auto lanes) { lanes.set(factors, larger(lanes(factors), absolute(lanes(values)))); });
    }
    for (i64 column = 0; column < paddedWidth; column++) {
      scales[column] = max(factors[column], 1e-20f) / 127;
      factors[column] = 1 / scales[column];
    }

    clear(offsets, paddedWidth);
    for (i64 unit = 0; unit < units; unit++) {
      for (i64 column = 0; column < paddedWidth; column += LANES) {
        i64 count = max<i64>(0, min<i64>(LANES, width - column));
        Units packed = count == LANES ? roundUnit(b.from(0, first), unit, factors, offsets, Whole{column})
                                      : roundUnit(b.from(0, first), unit, factors, offsets, Part{column, int(count)});
        u32* panel = panels + (first + column - column % PANEL) * units;
        u32* to = panel + (unit - unit % Int8::GROUP) * PANEL + column % PANEL * Int8::GROUP + unit % Int8::GROUP;
        for (int lane = 0; lane < LANES; lane++) {
          to[lane * Int8::GROUP] = packed[lane];
        }
      }
    }
  }

  // One unit of a vector of columns. It also adds to their offsets.
  template <class Lanes>
  INLINE Units roundUnit(Matrix b, i64 unit, const float* factors, u32* offsets, Lanes lanes) const {
    constexpr int BITS = 32 / Int8::DEPTH;
    Units packed = {};
    for (int depth = 0; depth < Int8::DEPTH; depth++) {
      i64 row = unit * Int8::DEPTH + depth;
      if (row >= inner) break;
      Units value = Units(lanes(b.from(row).data) * load(factors + lanes.at) + ROUNDER) - bitCast<u32>(ROUNDER);
      packed |= ((value + zero) & ((1u << BITS) - 1)) << depth * BITS;
      if (Int8::ROW_ZERO) store(offsets + lanes.at, load<Units>(offsets + lanes.at) + value * Int8::ROW_ZERO);
    }
    return packed;
  }

  u32 zero = Int8::weightZero();
};

template <>
void multiply<Int8>(Matrix a, Matrix b, i64 rows, i64 inner, const Output& out) {
  constexpr i64 LONGEST_SUM = 1 << 16;  // of products of bytes, in 32 bits
  if (inner > LONGEST_SUM) return multiply<Float32>(a, b, rows, inner, out);
  Panels<Int8> panels(b, inner, out.columns);
  byRows(a, rows, inner, [&](Matrix left) { multiplyRows(left, rows, panels, out); });
}
