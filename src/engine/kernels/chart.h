// The rule chart over a sorted list of items: inside, outside and Viterbi, in log space.
// An item joins the node for its chain's bottom symbol, which productions build, to the node for its top symbol, which
// productions use. crf/grammar.ts explains the tables.

struct ChartInput {
  explicit ChartInput(Arguments& args) : batch(args, 1, LONGEST_SENTENCE), lists(args, 0, 1 << 28) {
    args.require(lists.count == batch.count);
    items = args.input<int>(lists.rows);
    symbols = args.size(1 << 14), rules = args.size(), spanChains = args.size(MOST_CHAINS), wordChains = args.size(MOST_CHAINS);
    i64 tableRows = args.size(), parents = args.size(symbols);
    completions = args.indices(symbols, -1, symbols);
    spanTops = args.indices(spanChains, 0, symbols), spanBottoms = args.indices(spanChains, 0, parents);
    wordTops = args.indices(wordChains, 0, symbols);
    // The two large tables are checked entry by entry as they are read.
    pairRows = args.input<int>(parents * symbols), ruleTable = args.input<int>(tableRows * symbols);
    pairCount = tableRows;
    width = 3 * args.size(1 << 12);
    scale = args.number();
    itemScores = args.input(lists.rows);
    anchors = args.input((batch.rows + batch.count) * width), ruleVectors = args.input(rules * width), ruleBiases = args.input(rules);
    extraCounts = args.skipAbsent() ? nullptr : args.indices(batch.count, 0, 1 << 28);
    for (i64 s = 0; args.ok && extraCounts && s < batch.count; s++) extraTotal += extraCounts[s];
    extras = args.optionalInput(extraTotal);
    args.require(rules > 0 && (extras || extraTotal == 0));
    for (i64 s = 0; args.ok && s < batch.count; s++)
      for (i64 at = lists.offsets[s]; at < lists.offsets[s + 1]; at++) {
        int item = items[at], length = endOf(item) - startOf(item);
        args.require(item >= 0 && length > 0 && endOf(item) <= batch.lengths[s] && (at == lists.offsets[s] || items[at - 1] < item));
        args.require(chainOf(item) < (length == 1 ? wordChains : spanChains));
      }
  }

  i64 firstExtra(i64 sentence) const {
    i64 first = 0;
    for (i64 s = 0; extraCounts && s < sentence; s++) first += extraCounts[s];
    return first;
  }

  Sequences batch, lists;
  i64 symbols, rules, spanChains, wordChains, pairCount, width, extraTotal = 0;
  const int *items, *completions, *spanTops, *spanBottoms, *wordTops, *pairRows, *ruleTable, *extraCounts;
  double scale;
  const float *itemScores, *anchors, *ruleVectors, *ruleBiases, *extras;
};

// A running log-sum-exp, or a running maximum. `add` says whether the term is the best so far.
template <bool VITERBI> struct Total {
  INLINE bool add(double term) {
    if (term > best) {
      if (!VITERBI) sum = sum * exp(float(best - term)) + 1;
      return best = term, true;
    }
    if (!VITERBI && term - best > -24) sum += exp(float(term - best));
    return false;
  }
  double value() const { return VITERBI || sum <= 1 ? best : best + log(sum); }
  double best = -INFINITE, sum = 0;
};

class Chart {
 public:
  struct Production {
    double score;  // with both children's inside scores
    int rule, split, left, right;
    i64 extra;  // its place among the sentence's listed productions; −1 for the back-off rule
  };

  Chart(const ChartInput& in, i64 sentence)
      : in(in), n(in.batch.lengths[sentence]), count(in.lists.lengths[sentence]), firstItem(in.lists.offsets[sentence]),
        firstFencepost(in.batch.offsets[sentence] + sentence), firstExtra(in.firstExtra(sentence)),
        extraCount(in.extraCounts ? in.extraCounts[sentence] : 0), items(in.items + firstItem),
        cells(min(count, n * n) + 1), cellAt((n + 1) * (n + 1)), links(count),
        nodes(min(2 * count, n * n * in.symbols) + min(count, n * n)) {
    clear<int>(cellAt, (n + 1) * (n + 1));
    Buffer<int> nodeOf(in.symbols);
    for (i64 symbol = 0; symbol < in.symbols; symbol++) nodeOf[symbol] = -1;
    int nodeCount = 0;
    for (int first = 0, last = 0; first < count; first = last) {
      while (last < count && items[last] >> 13 == items[first] >> 13) last++;
      Cell& cell = cells[cellCount++];
      cell.start = startOf(items[first]), cell.end = endOf(items[first]), cell.firstItem = first, cell.lastItem = last;
      cellAt[cell.start * (n + 1) + cell.end] = cellCount;
      bool word = cell.end == cell.start + 1;
      auto nodeFor = [&](int symbol, int since) {
        if (nodeOf[symbol] < since) nodes[nodeOf[symbol] = nodeCount++] = {symbol};
        return nodeOf[symbol];
      };
      cell.bottoms = nodeCount;
      for (int at = first; at < last; at++) links[at].bottom = word ? -1 : nodeFor(in.spanBottoms[chainOf(items[at])], cell.bottoms);
      cell.tops = nodeCount;
      for (int at = first; at < last; at++) links[at].top = nodeFor((word ? in.wordTops : in.spanTops)[chainOf(items[at])], cell.tops);
      nodes[cell.any = nodeCount++] = {-1};
    }
  }

  // Fills the chart from the bottom, showing each production to `visit`, and returns the root's score.
  template <bool VITERBI, class Visit> double inside(Visit visit) {
    i64 extra = 0;
    for (int last = cellCount, first = last; last > 0; last = first) {
      while (first > 0 && cells[first - 1].start == cells[last - 1].start) first--;
      for (int index = first; index < last; index++) {
        Cell& cell = cells[index];
        cell.firstSibling = first;
        for (int bottom = cell.bottoms; bottom < cell.tops; bottom++) {
          Node& node = nodes[bottom];
          Total<VITERBI> total;
          node.firstExtra = int(min(extra, extraCount));  // an unpruned chart can have more productions than an int holds
          extra = forEachProduction(cell, node, [&](const Production& production) {
            visit(cell.start, cell.end, production);
            if (total.add(production.score)) node.left = production.left, node.right = production.right;
          });
          node.inside = total.value();
        }
        Total<VITERBI> any;
        for (int top = cell.tops; top < cell.any; top++) {
          Total<VITERBI> total;
          for (int at = cell.firstItem; at < cell.lastItem; at++)
            if (links[at].top == top && total.add(itemInside(at))) nodes[top].item = at;
          nodes[top].inside = total.value();
          if (isComplete(nodes[top]) && any.add(nodes[top].inside)) nodes[cell.any].item = nodes[top].item;
        }
        nodes[cell.any].inside = any.value();
      }
    }
    return root() ? root()->inside : -INFINITE;
  }

  // After the summing inside pass: passes marginals down, calling onItem(index, marginal) and
  // onProduction(start, end, production, marginal) for all that are not negligible.
  template <class OnItem, class OnProduction> void outside(OnItem onItem, OnProduction onProduction) {
    if (!root() || !(root()->inside > -INFINITE)) return;
    root()->marginal = 1;
    auto share = [](const Node& node, double term) { return node.marginal > NEGLIGIBLE ? node.marginal * exp(float(term - node.inside)) : 0.f; };
    for (int first = 0, last = 0; first < cellCount; first = last) {
      while (last < cellCount && cells[last].start == cells[first].start) last++;
      for (int index = last - 1; index >= first; index--) {
        const Cell& cell = cells[index];
        for (int top = cell.tops; top < cell.any; top++)
          if (isComplete(nodes[top])) nodes[top].marginal += share(nodes[cell.any], nodes[top].inside);
        for (int at = cell.firstItem; at < cell.lastItem; at++) {
          float marginal = share(nodes[links[at].top], itemInside(at));
          onItem(firstItem + at, marginal);
          if (links[at].bottom >= 0) nodes[links[at].bottom].marginal += marginal;
        }
        for (int bottom = cell.bottoms; bottom < cell.tops; bottom++)
          if (nodes[bottom].marginal > NEGLIGIBLE) forEachProduction(cell, nodes[bottom], [&](const Production& production) {
            if (production.score - nodes[bottom].inside < -24) return;
            float marginal = share(nodes[bottom], production.score);
            nodes[production.left].marginal += marginal, nodes[production.right].marginal += marginal;
            if (marginal > NEGLIGIBLE) onProduction(cell.start, cell.end, production, marginal);
          });
      }
    }
  }

  // After the Viterbi pass: writes the best tree's 2n − 1 items in pre-order, if there is a tree.
  void backtrace(int* out) const {
    if (root() && root()->item >= 0) backtrace(root()->item, out);
  }

  double itemInside(i64 at) const {
    return double(in.itemScores[firstItem + at]) * in.scale + (links[at].bottom < 0 ? 0 : nodes[links[at].bottom].inside);
  }

  const ChartInput& in;
  const i64 n, count, firstItem, firstFencepost, firstExtra, extraCount;

 private:
  static constexpr float NEGLIGIBLE = 1e-9f;

  // A cell's nodes are its bottoms, its tops, and `any`: the total over the tops that are not intermediates.
  struct Cell {
    int start, end, firstItem, lastItem, bottoms, tops, any, firstSibling;
  };
  struct Node {
    int symbol, item = -1, left = -1, right = -1, firstExtra = 0;
    float marginal = 0;
    double inside = -INFINITE;
  };
  struct Link {
    int top, bottom;
  };

  Node* root() const { return cellAt[n] ? &nodes[cells[cellAt[n] - 1].any] : nullptr; }
  bool isComplete(const Node& node) const { return in.completions[node.symbol] < 0; }

  INLINE float ruleScore(int rule, i64 start, i64 split, i64 end) const {
    i64 part = in.width / 3;
    const float *vector = in.ruleVectors + rule * in.width, *anchors = in.anchors + firstFencepost * in.width;
    const float *a = anchors + start * in.width, *b = anchors + split * in.width + part, *c = anchors + end * in.width + 2 * part;
    Floats sum = {};
    across(part, [&](auto lanes) { sum += lanes(vector) * lanes(a) + lanes(vector + part) * lanes(b) + lanes(vector + 2 * part) * lanes(c); });
    return sumOf(sum) + in.ruleBiases[rule];
  }

  // Where the grammar lists no rule for a parent and a left child, one back-off production stands for every right child.
  template <class Visit> INLINE i64 forEachProduction(const Cell& cell, const Node& parent, Visit visit) const {
    int phrase = isComplete(parent) ? parent.symbol : in.completions[parent.symbol];
    i64 extra = parent.firstExtra;
    for (const Cell* first = cells + cell.firstSibling; first < &cell; first++) {
      int split = first->end, found = cellAt[split * (n + 1) + cell.end];
      if (!found) continue;
      const Cell& second = cells[found - 1];
      double backoff = double(ruleScore(0, cell.start, split, cell.end)) * in.scale;
      for (int left = first->tops; left < first->any; left++) {
        int symbol = nodes[left].symbol;
        if (!isComplete(nodes[left]) && in.completions[symbol] != phrase) continue;
        int row = in.pairRows[parent.symbol * in.symbols + symbol];
        if (row < 0 || row >= in.pairCount) {
          visit({backoff + nodes[left].inside + nodes[second.any].inside, 0, split, left, second.any, -1});
          continue;
        }
        const int* rules = in.ruleTable + row * in.symbols;
        for (int right = second.tops; right < second.any; right++) {
          if (!isComplete(nodes[right])) continue;
          int rule = rules[nodes[right].symbol];
          double children = nodes[left].inside + nodes[right].inside;
          if (rule <= 0 || rule >= in.rules) {
            visit({backoff + children, 0, split, left, right, -1});
            continue;
          }
          double score = double(ruleScore(rule, cell.start, split, cell.end)) + (extra < extraCount ? in.extras[firstExtra + extra] : 0);
          visit({score * in.scale + children, rule, split, left, right, extra++});
        }
      }
    }
    return extra;
  }

  // A node has a best item only if its score is above −∞, and then so have its children.
  int* backtrace(int at, int* out) const {
    *out++ = items[at];
    if (links[at].bottom < 0) return out;
    const Node& node = nodes[links[at].bottom];
    return backtrace(nodes[node.right].item, backtrace(nodes[node.left].item, out));
  }

  const int* items;
  int cellCount = 0;
  Buffer<Cell> cells;
  Buffer<int> cellAt;  // [start][end]: one more than the cell's index, or 0
  Buffer<Link> links;
  Buffer<Node> nodes;
};
