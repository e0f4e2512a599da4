// Kernels that select, join and sum the rows of matrices.

// Index −1 gives a row of zeros.
double gather(Arguments& args) {
  i64 rows = args.size();
  i64 width = args.size();
  i64 count = args.nextLength();
  const int* indices = args.indices(count, -1, rows);  // [count]
  const float* table = args.input(rows * width);       // [rows][width]
  float* out = args.output(count * width);             // [count][width]
  if (!args.valid()) return host::BAD_ARGUMENTS;
  parallelRows(count, width, [=](i64 row) {
    i64 index = indices[row];
    if (width == 1) {
      out[row] = index < 0 ? 0 : table[index];
    } else if (index < 0) {
      clear(out + row * width, width);
    } else {
      copy(out + row * width, table + index * width, width);
    }
  });
  return 0;
}

// The table has a scale for each row.
double gatherInt8(Arguments& args) {
  i64 rows = args.size();
  i64 width = args.size();
  i64 count = args.nextLength();
  const int* indices = args.indices(count, -1, rows);      // [count]
  const int8_t* table = args.input<int8_t>(rows * width);  // [rows][width]
  const float* scales = args.input(rows);                  // [rows]
  float* out = args.output(count * width);                 // [count][width]
  if (!args.valid()) return host::BAD_ARGUMENTS;
  parallelRows(count, width, [&](i64 row) {
    i64 index = indices[row];
    if (index < 0) return clear(out + row * width, width);
    float* __restrict to = out + row * width;
    const int8_t* __restrict from = table + index * width;
    float scale = scales[index];
    for (i64 column = 0, end = width; column < end; column++) {
      to[column] = from[column] * scale;
    }
  });
  return 0;
}

double gatherGradient(Arguments& args) {
  i64 rows = args.size();
  i64 width = args.size();
  i64 count = args.nextLength();
  const int* indices = args.indices(count, -1, rows);  // [count]
  const float* dOut = args.input(count * width);       // [count][width]
  float* dTable = args.output(rows * width);           // [rows][width]
  if (!args.valid()) return host::BAD_ARGUMENTS;
  parallelRanges(rows * width, 1, [&](i64 begin, i64 end) { clear(dTable + begin, end - begin); });
  parallelStrips(width, [&](i64 first, i64 columns) {
    for (i64 row = 0; row < count; row++) {
      if (indices[row] >= 0) {
        addScaled(dTable + indices[row] * width + first, dOut + row * width + first, 1, columns);
      }
    }
  });
  return 0;
}

double copyColumns(Arguments& args) {
  i64 rows = args.size();
  i64 count = args.size();
  i64 fromWidth = args.size();
  i64 fromColumn = args.size();
  i64 toWidth = args.size();
  i64 toColumn = args.size();
  const float* from = args.input(rows * fromWidth);  // [rows][fromWidth]
  float* to = args.output(rows * toWidth);           // [rows][toWidth]
  args.require(fromColumn + count <= fromWidth && toColumn + count <= toWidth);
  if (!args.valid()) return host::BAD_ARGUMENTS;
  parallelRows(rows, count,
               [&](i64 row) { copy(to + row * toWidth + toColumn, from + row * fromWidth + fromColumn, count); });
  return 0;
}

double sumColumns(Arguments& args) {
  i64 rows = args.size();
  i64 width = args.size();
  const float* x = args.input(rows * width);  // [rows][width]
  float* out = args.output(width);            // [width]
  if (!args.valid()) return host::BAD_ARGUMENTS;
  parallelStrips(width, [&](i64 first, i64 columns) {
    Buffer<float> sums(columns);
    clear<float>(sums, columns);
    for (i64 row = 0; row < rows; row++) {
      addScaled(sums, x + row * width + first, 1, columns);
    }
    copy<float>(out + first, sums, columns);
  });
  return 0;
}
