// Checked arguments, scratch buffers and parallel loops. Every kernel reads its arguments through `Arguments` and
// touches no memory until `valid()`, which is what keeps a bad model file from reaching out of bounds.

using i64 = int64_t;
using u32 = uint32_t;
constexpr float INFINITE = __builtin_inff();

template <class T> inline T min(T a, T b) { return b < a ? b : a; }
template <class T> inline T max(T a, T b) { return b > a ? b : a; }
inline i64 divideUp(i64 value, i64 step) { return (value + step - 1) / step; }
inline i64 roundUp(i64 value, i64 step) { return divideUp(value, step) * step; }

template <class T> inline void clear(T* to, i64 count) {
  if (count > 0) __builtin_memset(to, 0, count * sizeof(T));
}
template <class T> inline void copy(T* to, const T* from, i64 count) {
  if (count > 0) __builtin_memcpy(to, from, count * sizeof(T));
}

template <class T> class Buffer {
 public:
  explicit Buffer(i64 count) : data(static_cast<T*>(host::push(uint64_t(count) * sizeof(T)))) {}
  ~Buffer() { host::pop(data); }
  Buffer(const Buffer&) = delete;
  operator T*() const { return data; }
  T* const data;
};

// No result may depend on which thread runs a task, or on how many threads there are.
template <class Task> void parallel(i64 count, Task task) {
  host::parallel(int(count), [](void* context, int index) { (*static_cast<Task*>(context))(index); }, &task);
}

// Calls body(begin, end) over [0, count), in pieces of about 16,000 values when each step handles `cost` of them.
template <class Body> void parallelRanges(i64 count, i64 cost, Body body) {
  i64 step = max<i64>(1, 16384 / max<i64>(1, cost));
  parallel(divideUp(count, step), [&](i64 piece) { body(piece * step, min(count, (piece + 1) * step)); });
}

template <class Body> void parallelRows(i64 rows, i64 width, Body body) {
  parallelRanges(rows, width, [&](i64 begin, i64 end) {
    for (i64 row = begin; row < end; row++) body(row);
  });
}

// Calls body(first column, count) on strips of a matrix, for sums down its columns.
template <class Body> void parallelStrips(i64 width, Body body) {
  i64 step = roundUp(max<i64>(1, divideUp(width, host::threads())), 32);
  parallel(divideUp(width, step), [&](i64 strip) { body(strip * step, min(step, width - strip * step)); });
}

template <class T> constexpr host::Kind KIND = host::BYTES;
template <> constexpr host::Kind KIND<float> = host::FLOATS;
template <> constexpr host::Kind KIND<double> = host::DOUBLES;
template <> constexpr host::Kind KIND<int> = host::INTS;

class Arguments {
 public:
  Arguments(host::Argument* all, int count) : all(all), count(count) {}

  double number() { return take(host::NUMBER).value; }
  bool flag() { return number() != 0; }

  // The limit keeps the product of two sizes and a small constant far inside 64 bits.
  i64 size(i64 limit = i64(1) << 28) {
    double value = number();
    return require(value >= 0 && value <= limit && value == double(i64(value))) ? i64(value) : 0;
  }

  // The length of the array that comes next.
  i64 nextLength() {
    bool isArray = next < count && all[next].kind > host::NUMBER;
    return isArray && require(all[next].value <= 1 << 28) ? i64(all[next].value) : 0;
  }

  template <class T = float> const T* input(i64 length) { return array<T>(length, false); }
  template <class T = float> T* output(i64 length) { return array<T>(length, true); }
  template <class T = float> const T* optionalInput(i64 length) { return skipAbsent() ? nullptr : input<T>(length); }
  template <class T = float> T* optionalOutput(i64 length) { return skipAbsent() ? nullptr : output<T>(length); }

  // Integers, each in [low, high).
  const int* indices(i64 length, i64 low, i64 high) {
    const int* values = input<int>(length);
    for (i64 at = 0; ok && at < length; at++) require(values[at] >= low && values[at] < high);
    return values;
  }

  bool skipAbsent() { return next < count && all[next].kind == host::ABSENT && ++next; }
  bool require(bool condition) { return ok = ok && condition; }

  // An output that overlapped another array could change an index after its check.
  bool valid() {
    for (int a = 0; ok && a < count; a++)
      for (int b = 0; all[a].written && b < count; b++)
        if (a != b && bytes(all[a]) > 0 && bytes(all[b]) > 0) require(end(all[a]) <= begin(all[b]) || end(all[b]) <= begin(all[a]));
    return require(next == count);
  }

  bool ok = true;

 private:
  host::Argument& take(host::Kind kind) { return require(next < count && all[next].kind == kind) ? all[next++] : missing; }

  template <class T> T* array(i64 length, bool written) {
    host::Argument& argument = take(KIND<T>);
    require(argument.value == double(length));
    argument.written = written;
    return static_cast<T*>(argument.data);
  }

  static uint64_t bytes(const host::Argument& argument) {
    if (argument.kind <= host::NUMBER) return 0;
    return uint64_t(argument.value) * (argument.kind == host::BYTES ? 1 : argument.kind == host::DOUBLES ? 8 : 4);
  }
  static uint64_t begin(const host::Argument& argument) { return uintptr_t(argument.data); }
  static uint64_t end(const host::Argument& argument) { return begin(argument) + bytes(argument); }

  host::Argument* all;
  int count, next = 0;
  host::Argument missing = {};
};

// A batch has no padding: its sequences lie end to end, and sequence s holds rows [offsets[s], offsets[s + 1]).
struct Sequences {
  Sequences(Arguments& args, i64 shortest, i64 longest)
      : count(args.nextLength()), lengths(args.indices(count, shortest, longest + 1)), offsets(count + 1) {
    offsets[0] = 0;
    for (i64 s = 0; args.ok && s < count; s++) offsets[s + 1] = rows += lengths[s];
    if (!args.require(rows <= 1 << 28)) rows = 0;
  }
  i64 count, rows = 0;
  const int* lengths;
  Buffer<i64> offsets;
};
