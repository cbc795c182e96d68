// A solver as one might write it for a contest, with logic bugs that are switched on by name.
//
//     contest [BUG] [--cost | --decide K | --costs] [--no-split] < graph.gr
//     contest --list
//
// It merges twins into weighted vertices, applies reductions, and branches on an edge: merge its ends, or delete it.
// Three lower bounds and a memo prune the search. Triangle-free graphs go to a matching, and cographs to a greedy rule.
// --costs reads one graph after another and prints the cost of each. --no-split is right but never splits components.
// It needs GCC's standard library, for walking a bitset.

#include <algorithm>
#include <bitset>
#include <cstdio>
#include <cstdlib>
#include <map>
#include <numeric>
#include <string>
#include <vector>

using std::vector;

#define BUGS(X)                                                                                                    \
    X(twins_by_sum) X(twin_weight_plus_one) X(near_twins) X(pendant_ignores_weight) X(pendant_in_one_triangle)     \
    X(spare_pendant_ignores_weight) X(loose_clique_not_maximal) X(loose_clique_off_by_two)                         \
    X(loose_clique_heaviest_vertex) X(domination_greedy_clique) X(domination_all_but_one) X(majority_clique)       \
    X(universal_takes_largest) X(cograph_greedy_clique) X(cograph_test_one_way) X(clique_bound_greedy)             \
    X(clique_search_counts_vertices) X(clique_bound_rounds_each) X(packing_reuses_an_edge)                         \
    X(colouring_forgets_weight) X(matching_without_blossoms) X(matching_short_paths) X(matching_ignores_weight)    \
    X(whole_input_bipartite_matching) X(memo_without_weights) X(memo_by_degrees) X(memo_by_edge_count)             \
    X(memo_without_budget) X(memo_bound_too_high) X(budget_reserves_greedy) X(budget_counts_bound_twice)           \
    X(budget_shared_evenly) X(second_branch_two_better) X(cheap_merge_is_forced) X(dear_merge_is_skipped)          \
    X(symmetry_ignores_weight) X(symmetry_by_containment) X(components_cached_by_size) X(stale_best_gap)           \
    X(trusts_greedy_near_bound)

#define AS_VALUE(name) name,
#define AS_TEXT(name) #name,
enum Bug { BUGS(AS_VALUE) no_bug };
const vector<std::string> bug_names = {BUGS(AS_TEXT)};

Bug bug = no_bug;
bool splits_components = true;

using Pairs = vector<std::pair<int, int>>;

// The pairs of vertices to merge, and the weight of the edges that this deletes.
struct Solution {
    long cost = 0;
    Pairs merges;

    void add(const Solution& other) {
        cost += other.cost;
        merges.insert(merges.end(), other.merges.begin(), other.merges.end());
    }
};
const Solution too_dear = {1L << 40, {}};

#define EACH(v, set) for (int v = (set)._Find_first(); v < N; v = (set)._Find_next(v))

template <int N>
struct Graph {
    using Set = std::bitset<N>;
    Set alive;
    vector<Set> near;
    vector<long> weight;

    Set closed(int v) const { return Set(near[v]).set(v); }
    int degree(int v) const { return near[v].count(); }

    long total(const Set& set) const {
        long sum = 0;
        EACH(v, set) sum += weight[v];
        return sum;
    }

    long edge_weight() const {
        long twice = 0;
        EACH(v, alive) twice += weight[v] * total(near[v]);
        return twice / 2;
    }

    Set conflicts(int u, int v) const { return closed(u) ^ closed(v); }

    long merge_cost(int u, int v) const {
        return weight[u] * total(conflicts(u, v) & near[u]) + weight[v] * total(conflicts(u, v) & near[v]);
    }

    void cut(int u, int v, Solution& solution) {
        solution.cost += weight[u] * weight[v];
        near[u][v] = near[v][u] = false;
    }

    void merge(int u, int v, Solution& solution) {
        Set apart = conflicts(u, v);
        EACH(x, apart) cut(near[u][x] ? u : v, x, solution);
        EACH(x, near[v]) near[x][v] = false;
        near[v].reset();
        alive[v] = false;
        weight[u] += weight[v];
        solution.merges.push_back({u, v});
    }

    void make_cluster(const Set& clique, Solution& solution) {
        int u = clique._Find_first();
        EACH(v, clique) if (v != u) merge(u, v, solution);
        EACH(x, near[u]) cut(u, x, solution);
        alive[u] = false;
    }

    Set greedy_clique(Set candidates) const {
        Set clique;
        while (candidates.any()) {
            int best = -1;
            long most = -1;
            EACH(v, candidates) {
                long reach = total(closed(v) & candidates);
                if (reach > most) most = reach, best = v;
            }
            clique[best] = true;
            candidates &= near[best];
        }
        return clique;
    }

    void extend(Set chosen, long size, Set candidates, Set& best, long& most) const {
        if (size > most) most = size, best = chosen;
        EACH(v, candidates) {
            long hope = bug == clique_search_counts_vertices ? candidates.count() : total(candidates);
            if (size + hope <= most) return;
            candidates[v] = false;
            extend(Set(chosen).set(v), size + weight[v], candidates & near[v], best, most);
        }
    }

    Set heaviest_clique(const Set& candidates, Bug greedy_under = no_bug) const {
        Set best = greedy_clique(candidates);
        long most = total(best);
        if (bug == no_bug || bug != greedy_under) extend(Set(), 0, candidates, best, most);
        return best;
    }

    int triangles_at(int u) const {
        int twice = 0;
        EACH(v, near[u]) twice += (near[u] & near[v]).count();
        return twice / 2;
    }

    bool is_triangle_free() const {
        EACH(v, alive) if (triangles_at(v)) return false;
        return true;
    }

    bool is_cograph() const {
        EACH(u, alive) EACH(v, near[u]) {
            Set left = near[u] & ~closed(v), right = near[v] & ~closed(u);
            EACH(a, left) {
                if (bug == cograph_test_one_way && a > u) continue;
                if ((right & ~near[a]).any()) return false;
            }
        }
        return true;
    }

    vector<Graph> components() const {
        if (!splits_components) return alive.any() ? vector<Graph>{*this} : vector<Graph>{};
        vector<Graph> parts;
        for (Set left = alive; left.any();) {
            Set part, frontier = Set().set(left._Find_first());
            while (frontier.any()) {
                part |= frontier;
                Set next;
                EACH(v, frontier) next |= near[v];
                frontier = next & ~part;
            }
            left &= ~part;
            parts.push_back({part, near, weight});
        }
        return parts;
    }
};

template <int N>
struct Solver {
    using G = Graph<N>;
    using Set = std::bitset<N>;

    // Reductions. Each is tried at one vertex, and says whether it changed the graph.

    static bool merge_twins(G& g, int u, Solution& solution) {
        auto checksum = [&](int v) {
            long sum = 0;
            Set around = g.closed(v);
            EACH(x, around) sum += x * x;
            return sum;
        };
        EACH(v, g.near[u]) {
            int differences = g.conflicts(u, v).count();
            bool twins = differences == 0;
            if (bug == twins_by_sum) twins = g.degree(u) == g.degree(v) && checksum(u) == checksum(v);
            if (bug == near_twins) twins |= differences == 1 && g.degree(u) >= 8;
            if (!twins) continue;
            long before = g.weight[u];
            g.merge(u, v, solution);
            if (bug == twin_weight_plus_one && g.weight[u] - before > 2) g.weight[u] = before + 1;
            return true;
        }
        return false;
    }

    // A pendant vertex takes its neighbour if that is in no triangle and has no heavier neighbour.
    // Of two pendant vertices at one neighbour, the lighter is not needed.
    static bool settle_pendant(G& g, int v, Solution& solution) {
        if (g.degree(v) != 1) return false;
        int u = g.near[v]._Find_first();
        bool is_heaviest = true;
        EACH(x, g.near[u]) {
            bool is_no_lighter = g.weight[x] >= g.weight[v] || bug == spare_pendant_ignores_weight;
            if (x != v && g.degree(x) == 1 && is_no_lighter) {
                g.cut(u, v, solution);
                return true;
            }
            if (g.weight[x] > g.weight[v] && bug != pendant_ignores_weight) is_heaviest = false;
        }
        int allowed = bug == pendant_in_one_triangle && g.degree(u) >= 5 ? 1 : 0;
        if (!is_heaviest || g.triangles_at(u) > allowed) return false;
        g.merge(u, v, solution);
        return true;
    }

    // A maximal clique is a cluster if cutting it loose costs no more than any way of splitting it.
    static bool cut_clique_loose(G& g, int v, Solution& solution) {
        Set clique = g.greedy_clique(g.near[v]).set(v);
        if (bug == loose_clique_not_maximal && clique.count() > 3) {
            int busiest = v;
            EACH(x, clique) if (g.degree(x) > g.degree(busiest)) busiest = x;
            clique[busiest] = false;
        }
        long outside = 0, size = g.total(clique), lightest = size, heaviest = 0;
        EACH(x, clique) {
            outside += g.weight[x] * g.total(g.near[x] & ~clique);
            lightest = std::min(lightest, g.weight[x]);
            heaviest = std::max(heaviest, g.weight[x]);
        }
        long side = bug == loose_clique_heaviest_vertex ? heaviest : lightest;
        if (outside > side * (size - side) + (bug == loose_clique_off_by_two ? 2 : 0)) return false;
        g.make_cluster(clique, solution);
        return true;
    }

    // If u sees all that s sees, u can always join s. So u needs no edge whose cliques are no heavier than s.
    static bool drop_dominated_edge(G& g, int u, Solution& solution) {
        EACH(s, g.near[u]) {
            size_t allowed = bug == domination_all_but_one && g.degree(s) >= 4 ? 1 : 0;
            if ((g.near[s] & ~g.closed(u)).count() > allowed) continue;
            Set others = g.near[u] & ~g.closed(s);
            EACH(v, others) {
                if (g.weight[v] > g.weight[s]) continue;
                Set rest = g.heaviest_clique(g.near[u] & g.near[v], domination_greedy_clique);
                if (g.weight[v] + g.total(rest) > g.weight[s]) continue;
                g.cut(u, v, solution);
                return true;
            }
        }
        return false;
    }

    static void reduce(G& g, Solution& solution) {
        for (bool changed = true; changed;) {
            changed = false;
            EACH(v, g.alive) while (merge_twins(g, v, solution)) changed = true;
            EACH(v, g.alive) {
                if (g.near[v].none()) g.alive[v] = false;
                else if (settle_pendant(g, v, solution) || drop_dominated_edge(g, v, solution)) changed = true;
                else if (cut_clique_loose(g, v, solution)) changed = true;
            }
        }
    }

    // Lower bounds.

    static long packing_bound(const G& g) {
        std::map<std::pair<int, int>, long> used;
        long bound = 0;
        EACH(v, g.alive) EACH(a, g.near[v]) {
            Set far = g.near[v] & ~g.closed(a);
            EACH(b, far) {
                long &first = used[std::minmax(v, a)], &second = used[std::minmax(v, b)];
                long amount = std::min(g.weight[v] * g.weight[a] - first, g.weight[v] * g.weight[b] - second);
                bound += amount;
                first += amount;
                if (bug != packing_reuses_an_edge || amount < 3) second += amount;
            }
        }
        return bound;
    }

    // No vertex keeps more than its heaviest clique offers.
    static long clique_bound(const G& g) {
        long twice_kept = 0;
        EACH(v, g.alive) {
            long kept = g.weight[v] * g.total(g.heaviest_clique(g.near[v], clique_bound_greedy));
            twice_kept += bug == clique_bound_rounds_each && g.weight[v] > 1 ? kept / 2 * 2 : kept;
        }
        return g.edge_weight() - twice_kept / 2;
    }

    // The vertices of a cluster have different colours 0, 1, ..., so it keeps at most the sum of its colours.
    static long colouring_bound(const G& g) {
        vector<Set> classes;
        long kept = 0;
        EACH(v, g.alive) {
            long needed = g.weight[v];
            for (size_t colour = 0; needed > 0; colour++) {
                if (colour == classes.size()) classes.emplace_back();
                if ((classes[colour] & g.near[v]).any()) continue;
                if (bug != colouring_forgets_weight || g.weight[v] - needed < 3) classes[colour][v] = true;
                kept += colour;
                needed--;
            }
            kept -= g.weight[v] * (g.weight[v] - 1) / 2;
        }
        return g.edge_weight() - kept;
    }

    static long lower_bound(const G& g) {
        long bound = std::max(clique_bound(g), colouring_bound(g));
        return g.alive.count() <= 12 ? std::max(bound, packing_bound(g)) : bound;
    }

    // Solutions without search.

    static Solution greedy(G g) {
        Solution solution;
        while (g.alive.any()) g.make_cluster(g.greedy_clique(g.alive), solution);
        return solution;
    }

    static Solution solve_cograph(G g) {
        Solution solution;
        while (g.alive.any()) g.make_cluster(g.heaviest_clique(g.alive, cograph_greedy_clique), solution);
        return solution;
    }

    // Edmonds' search for an augmenting path from the root.
    static void augment(const G& g, int root, vector<int>& mate, bool shrinks_blossoms) {
        int n = mate.size();
        vector<int> parent(n, -1), base(n), depth(n), queue = {root};
        std::iota(base.begin(), base.end(), 0);
        Set outer = Set().set(root);
        auto shrink = [&](int v, int w) {
            Set path, blossom;
            for (int a = base[v]; path.set(a), mate[a] >= 0;) a = base[parent[mate[a]]];
            int top = base[w];
            while (!path[top]) top = base[parent[mate[top]]];
            for (auto [x, child] : {std::pair(v, w), std::pair(w, v)}) {
                for (; base[x] != top; x = parent[mate[x]]) {
                    blossom[base[x]] = blossom[base[mate[x]]] = true;
                    parent[x] = child;
                    child = mate[x];
                }
            }
            EACH(x, g.alive) if (blossom[base[x]]) {
                base[x] = top;
                if (!outer[x]) outer[x] = true, queue.push_back(x);
            }
        };
        for (size_t i = 0; i < queue.size(); i++) {
            int v = queue[i];
            if (bug == matching_short_paths && depth[v] > 2) continue;
            EACH(w, g.near[v]) {
                if (base[v] == base[w] || mate[v] == w) continue;
                if (outer[w]) {
                    if (shrinks_blossoms) shrink(v, w);
                } else if (parent[w] < 0) {
                    parent[w] = v;
                    if (mate[w] < 0) {
                        for (int x = w; x >= 0;) {
                            int next = mate[parent[x]];
                            mate[x] = parent[x], mate[parent[x]] = x;
                            x = next;
                        }
                        return;
                    }
                    outer[mate[w]] = true;
                    depth[mate[w]] = depth[v] + 1;
                    queue.push_back(mate[w]);
                }
            }
        }
    }

    static Solution solve_by_matching(G g, bool shrinks_blossoms) {
        vector<int> mate(g.near.size(), -1);
        EACH(v, g.alive) EACH(w, g.near[v]) if (mate[v] < 0 && mate[w] < 0) mate[v] = w, mate[w] = v;
        EACH(v, g.alive) if (mate[v] < 0) augment(g, v, mate, shrinks_blossoms);
        Solution solution;
        EACH(v, g.alive) g.make_cluster(Set().set(v).set(mate[v] < 0 ? v : mate[v]), solution);
        return solution;
    }

    // The search. Each function gives an optimal solution if there is one within the budget.

    std::map<vector<long>, long> memo;  // lower bounds that failed searches have proved

    static vector<long> memo_key(const G& g) {
        vector<long> key;
        EACH(v, g.alive) {
            key.push_back(-1 - v);
            if (bug != memo_without_weights) key.push_back(g.weight[v]);
            if (bug == memo_by_degrees) key.push_back(g.degree(v));
            else if (bug != memo_by_edge_count) EACH(w, g.near[v]) if (w < v) key.push_back(w);
        }
        if (bug == memo_by_edge_count) key.push_back(g.edge_weight());
        return key;
    }

    Solution solve(G g, long budget) {
        Solution solution;
        reduce(g, solution);
        if (solution.cost > budget) return too_dear;
        vector<G> parts = g.components();
        vector<long> reserves;
        for (const G& part : parts) reserves.push_back(lower_bound(part));
        long reserved = std::accumulate(reserves.begin(), reserves.end(), 0L);
        long spare = budget - solution.cost - reserved;
        if (spare < 0) return too_dear;
        for (size_t i = 0; i < parts.size(); i++) {
            reserved -= reserves[i];
            long allowance = budget - solution.cost - reserved;
            if (bug == budget_reserves_greedy && i + 1 < parts.size())
                allowance -= greedy(parts[i + 1]).cost - reserves[i + 1];
            if (bug == budget_counts_bound_twice && i > 0) allowance -= reserves[i - 1];
            if (bug == budget_shared_evenly) allowance = reserves[i] + (spare + parts.size() - 1) / parts.size();
            solution.add(solve_connected(parts[i], allowance));
            if (solution.cost > budget) return too_dear;
        }
        return solution;
    }

    Solution solve_connected(G g, long budget) {
        size_t order = g.alive.count();
        long size = g.total(g.alive);
        bool is_unweighted = size == long(order) || (bug == matching_ignores_weight && size == long(order) + 1);
        if (is_unweighted && g.is_triangle_free()) return solve_by_matching(g, bug != matching_without_blossoms);
        if (g.is_cograph()) return solve_cograph(g);
        if (bug == majority_clique || bug == universal_takes_largest) {
            Set clique = g.heaviest_clique(g.alive);
            bool has_universal = false;
            EACH(v, g.alive) has_universal |= g.closed(v) == g.alive;
            if (bug == majority_clique ? 2 * g.total(clique) > size : has_universal) {
                Solution solution;
                g.make_cluster(clique, solution);
                solution.add(solve(g, budget - solution.cost));
                return solution;
            }
        }
        long& proved = memo[memo_key(g)];
        if (proved > budget) return too_dear;
        Solution best = branch(g, budget);
        if (best.cost > budget) proved = budget + (bug == memo_bound_too_high ? 2 : 1);
        if (best.cost > budget && bug == memo_without_budget) proved = too_dear.cost;
        return best;
    }

    Solution branch(const G& g, long budget) {
        int u = -1, v = -1;
        long dearest = -1;
        EACH(a, g.alive) if (u < 0 || g.degree(a) < g.degree(u)) u = a;
        EACH(b, g.near[u]) if (g.merge_cost(u, b) > dearest) dearest = g.merge_cost(u, b), v = b;
        long common = g.total(g.near[u] & g.near[v]);

        Solution best = too_dear;
        if (bug != dear_merge_is_skipped || dearest <= 8 * (common + 1) * g.weight[u] * g.weight[v]) {
            G merged = g;
            best = {};
            merged.merge(u, v, best);
            best.add(solve(merged, budget - best.cost));
        }
        if (best.cost <= budget) budget = best.cost - (bug == second_branch_two_better && common > 2 ? 2 : 1);
        if (bug == cheap_merge_is_forced && dearest <= common) return best;

        // If u does not go with v, it need not go with a vertex that could swap places with v.
        G apart = g;
        Solution other;
        EACH(x, g.near[u]) {
            bool is_alike = g.near[x] == g.near[v];
            if (bug == symmetry_by_containment) is_alike = (g.near[x] & ~g.near[v]).none() && g.degree(x) > 3;
            if (x == v || (is_alike && (g.weight[x] == g.weight[v] || bug == symmetry_ignores_weight)))
                apart.cut(u, x, other);
        }
        other.add(solve(apart, budget - other.cost));
        return other.cost <= budget ? other : best;
    }

    static Pairs run(int order, const Pairs& edges, bool is_whole_input);
};

// What is carried from one component of the input to the next.
std::map<std::pair<int, long>, bool> greedy_was_optimal;
long last_gap = 0;

template <int N>
Pairs Solver<N>::run(int order, const Pairs& edges, bool is_whole_input) {
    G g = {Set(), vector<Set>(order), vector<long>(order, 1)};
    for (auto [x, y] : edges) g.near[x][y] = g.near[y][x] = g.alive[x] = g.alive[y] = true;
    if (bug == whole_input_bipartite_matching && is_whole_input && g.is_triangle_free())
        return solve_by_matching(g, false).merges;
    Solution solution;
    reduce(g, solution);
    Solution best = greedy(g);
    std::pair<int, long> shape = {order, g.edge_weight() * 1000 + best.cost};
    bool is_settled = bug == components_cached_by_size && greedy_was_optimal[shape];
    if (bug == trusts_greedy_near_bound) is_settled = 20 * (best.cost - lower_bound(g)) <= best.cost;
    long budget = best.cost - 1 - (bug == stale_best_gap && last_gap >= 3 ? 1 : 0);
    Solution better = is_settled ? too_dear : Solver().solve(g, budget);
    greedy_was_optimal[shape] = better.cost > budget;
    last_gap = better.cost > budget ? 0 : best.cost - better.cost;
    solution.add(better.cost > budget ? best : better);
    return solution.merges;
}

struct Partition {
    vector<int> parent;
    explicit Partition(int order) : parent(order) { std::iota(parent.begin(), parent.end(), 0); }
    int find(int x) { return parent[x] == x ? x : parent[x] = find(parent[x]); }
    void join(int x, int y) { parent[find(x)] = find(y); }
};

// An input that fits in a machine word is searched under one budget, and a larger one component by component.
Pairs deleted_edges(int order, const Pairs& edges) {
    greedy_was_optimal.clear();
    last_gap = 0;
    Partition pieces(order), clusters(order);
    if (order > 64 && splits_components) for (auto [x, y] : edges) pieces.join(x, y);
    else for (int x = 1; x < order; x++) pieces.join(x, 0);
    vector<vector<int>> members(order);
    vector<Pairs> inside(order);
    vector<int> position(order);
    for (int x = 0; x < order; x++) {
        position[x] = members[pieces.find(x)].size();
        members[pieces.find(x)].push_back(x);
    }
    for (auto [x, y] : edges) inside[pieces.find(x)].push_back({position[x], position[y]});
    for (int piece = 0; piece < order; piece++) {
        int size = members[piece].size();
        if (inside[piece].empty()) continue;
        auto run = size <= 64 ? Solver<64>::run : Solver<8192>::run;
        for (auto [x, y] : run(size, inside[piece], size == order)) clusters.join(members[piece][x], members[piece][y]);
    }
    Pairs deleted;
    for (auto [x, y] : edges) if (clusters.find(x) != clusters.find(y)) deleted.push_back({x, y});
    return deleted;
}

int main(int count, char** words) {
    std::string mode;
    size_t k = 0;
    for (int i = 1; i < count; i++) {
        std::string word = words[i];
        auto named = std::find(bug_names.begin(), bug_names.end(), word);
        if (named != bug_names.end()) bug = Bug(named - bug_names.begin());
        else if (word == "--no-split") splits_components = false;
        else if (word == "--decide") mode = word, k = std::atol(words[++i]);
        else if (word == "--cost" || word == "--costs" || word == "--list") mode = word;
        else return std::fprintf(stderr, "unknown argument %s\n", words[i]), 2;
    }
    if (mode == "--list") {
        for (const std::string& name : bug_names) std::puts(name.c_str());
        return 0;
    }
    for (int order, size; std::scanf(" p cep %d %d", &order, &size) == 2;) {
        Pairs edges(size);
        for (auto& [x, y] : edges) {
            if (std::scanf("%d %d", &x, &y) != 2) return 2;
            x--, y--;
        }
        Pairs deleted = deleted_edges(order, edges);
        if (mode == "--decide") std::puts(deleted.size() <= k ? "yes" : "no");
        else if (!mode.empty()) std::printf("%zu\n", deleted.size());
        else for (auto [x, y] : deleted) std::printf("%d %d\n", x + 1, y + 1);
    }
}
