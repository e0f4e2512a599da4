// Products of float operands, in the precision that the caller allows.

// In the order of PRECISIONS in calls/product.ts.
enum Precision { FLOAT32, BFLOAT16, INT8 };

inline Precision readPrecision(Arguments& args) {
  return Precision(args.size(INT8));
}

// Calls body(format). A processor with no bfloat16 keeps float32.
template <class Body>
void withPrecision(Precision precision, Body body) {
  if (precision == INT8) return body(Int8{});
  if (precision == BFLOAT16 && host::hasBfloat16()) return body(Bfloat16{});
  body(Float32{});
}

// out = a × b + bias; or out += a × b.
double product(Arguments& args) {
  i64 rows = args.size();
  i64 inner = args.size();
  i64 columns = args.size();
  bool transposeA = args.flag();
  bool transposeB = args.flag();
  Precision precision = readPrecision(args);
  bool accumulate = args.flag();
  Matrix a = {args.input(rows * inner), transposeA ? rows : inner, transposeA};        // [rows][inner]
  Matrix b = {args.input(inner * columns), transposeB ? inner : columns, transposeB};  // [inner][columns]
  const float* bias = args.optionalInput(columns);                                     // [columns]
  Output out = {args.output(rows * columns), columns, columns, bias};                  // [rows][columns]
  if (!args.valid()) return host::BAD_ARGUMENTS;
  if (accumulate) out = out.accumulating();
  withPrecision(precision, [&](auto format) { multiply<decltype(format)>(a, b, rows, inner, out); });
  return 0;
}
