// Solves a polynomial case with LEMON, as an expert would: `lemon matching|flow|transport FILE`.
// Prints: status, weight, bound, and the seconds spent after reading the file.
// `lemon version` prints that of the library.
#include <lemon/config.h>
#include <lemon/matching.h>
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

#include <chrono>
#include <cstdio>
#include <cstring>
#include <optional>
#include <vector>

using namespace lemon;
using Weight = long long;
struct Edge { int u, v; Weight w; int capacity; };
struct Domain { int lo = 0, hi = 1; bool pair = false; };  // pair: exactly {0, 2}
std::vector<Edge> edges;
std::vector<Domain> domains;
std::chrono::steady_clock::time_point start;

// A vertex becomes one copy for each unit of degree. An edge between two vertices that
// both have several copies is subdivided, so that it is used once at most.
std::optional<Weight> matching() {
  SmartGraph g;
  SmartGraph::NodeMap<bool> required(g);
  SmartGraph::EdgeMap<Weight> weight(g);
  Weight bonus = 1, count = 0;
  auto node = [&](bool must) { auto n = g.addNode(); required[n] = must; count += must; return n; };
  auto join = [&](SmartGraph::Node a, SmartGraph::Node b, Weight w) { weight[g.addEdge(a, b)] = w; };
  std::vector<int> first;
  for (auto d : domains) {
    first.push_back(g.nodeNum());
    for (int i = 0; i < d.hi; i++) node(d.pair || i < d.lo);
    if (d.pair) join(g.nodeFromId(first.back()), g.nodeFromId(first.back() + 1), 0);
  }
  auto copy = [&](int v, int i) { return g.nodeFromId(first[v] + i); };
  for (auto [u, v, w, capacity] : edges) {
    bonus += std::abs(w);
    int nu = domains[u].hi, nv = domains[v].hi;
    if (nu == 1 || nv == 1) {
      for (int i = 0; i < nu; i++) for (int j = 0; j < nv; j++) join(copy(u, i), copy(v, j), 2 * w);
      continue;
    }
    auto a = node(true), b = node(true);
    join(a, b, 0);
    for (int i = 0; i < nu; i++) join(copy(u, i), a, w);
    for (int j = 0; j < nv; j++) join(copy(v, j), b, w);
  }
  if (count == g.nodeNum()) {
    MaxWeightedPerfectMatching<SmartGraph, SmartGraph::EdgeMap<Weight>> m(g, weight);
    if (!m.run()) return std::nullopt;
    return m.matchingWeight() / 2;
  }
  bonus *= 2;
  for (SmartGraph::EdgeIt e(g); e != INVALID; ++e) weight[e] += bonus * (required[g.u(e)] + required[g.v(e)]);
  MaxWeightedMatching<SmartGraph, SmartGraph::EdgeMap<Weight>> m(g, weight);
  m.run();
  Weight twice = 0;
  for (SmartGraph::NodeIt n(g); n != INVALID; ++n)
    if (required[n] && m.mate(n) == INVALID) return std::nullopt;
  for (SmartGraph::EdgeIt e(g); e != INVALID; ++e)
    if (m.matching(e)) twice += weight[e] - bonus * (required[g.u(e)] + required[g.v(e)]);
  return twice / 2;
}

// Each edge is written applicant first, and no vertex has a lower quota.
std::optional<Weight> flow() {
  SmartDigraph g;
  SmartDigraph::ArcMap<int> upper(g);
  SmartDigraph::ArcMap<Weight> cost(g);
  SmartDigraph::NodeMap<int> supply(g);
  for (size_t v = 0; v <= domains.size(); v++) supply[g.addNode()] = 0;
  int sink = domains.size();
  auto arc = [&](int a, int b, int cap, Weight c) { auto x = g.addArc(g.nodeFromId(a), g.nodeFromId(b)); upper[x] = cap; cost[x] = c; };
  std::vector<bool> applicant(sink);
  for (auto [u, v, w, capacity] : edges) { applicant[u] = true; arc(u, v, 1, -w); }
  for (int v = 0; v < sink; v++) {
    arc(v, sink, domains[v].hi, 0);
    if (applicant[v]) { supply[g.nodeFromId(v)] = domains[v].hi; supply[g.nodeFromId(sink)] -= domains[v].hi; }
  }
  NetworkSimplex<SmartDigraph, int, Weight> ns(g);
  if (ns.upperMap(upper).costMap(cost).supplyMap(supply).run() != ns.OPTIMAL) return std::nullopt;
  return -ns.totalCost();
}

// Each edge is written source first, with its capacity after its weight. A range of degrees is
// made up by an arc to or from one more node. The clock starts once the digraph is built.
std::optional<Weight> transport() {
  SmartDigraph g;
  SmartDigraph::ArcMap<Weight> upper(g), cost(g);
  SmartDigraph::NodeMap<Weight> supply(g);
  for (size_t v = 0; v <= domains.size(); v++) supply[g.addNode()] = 0;
  int spare = domains.size();
  auto arc = [&](int a, int b, int cap, Weight c) {
    auto x = g.addArc(g.nodeFromId(a), g.nodeFromId(b));
    upper[x] = cap;
    cost[x] = c;
  };
  std::vector<bool> source(spare);
  for (auto [u, v, w, capacity] : edges) { source[u] = true; arc(u, v, capacity, -w); }
  for (int v = 0; v < spare; v++) {
    auto d = domains[v];
    if (d.lo < d.hi) source[v] ? arc(v, spare, d.hi - d.lo, 0) : arc(spare, v, d.hi - d.lo, 0);
    supply[g.nodeFromId(v)] = source[v] ? d.hi : -d.hi;
    supply[g.nodeFromId(spare)] -= supply[g.nodeFromId(v)];
  }
  start = std::chrono::steady_clock::now();
  NetworkSimplex<SmartDigraph, Weight, Weight> ns(g);
  if (ns.upperMap(upper).costMap(cost).supplyMap(supply).run() != ns.OPTIMAL) return std::nullopt;
  return -ns.totalCost();
}

int main(int argc, char** argv) {
  if (argc == 2 && !strcmp(argv[1], "version")) return puts(LEMON_VERSION), 0;
  FILE* in = argc == 3 ? fopen(argv[2], "r") : nullptr;
  if (!in) return fputs("usage: lemon matching|flow|transport FILE\n", stderr), 2;
  for (char line[256], text[64]; fgets(line, sizeof line, in);) {
    int a, b, capacity = 1; Weight w;
    if (sscanf(line, "e %d %d %lld %d", &a, &b, &w, &capacity) >= 3) edges.push_back({a - 1, b - 1, w, capacity});
    else if (sscanf(line, "p edge %d", &a) == 1) domains.resize(a);
    else if (sscanf(line, "d %d %63s", &a, text) == 2) {
      Domain& d = domains[a - 1];
      if (!strcmp(text, "0,2")) d = {0, 2, true};
      else if (strchr(text, ',')) return fputs("not a case for LEMON\n", stderr), 2;
      else if (sscanf(text, "%d-%d", &d.lo, &d.hi) == 1) d.hi = d.lo;
    }
  }
  start = std::chrono::steady_clock::now();
  auto best = !strcmp(argv[1], "transport") ? transport() : !strcmp(argv[1], "flow") ? flow() : matching();
  double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  if (best) printf("optimal %lld %lld %.4f\n", *best, *best, seconds);
  else printf("infeasible - - %.4f\n", seconds);
}
