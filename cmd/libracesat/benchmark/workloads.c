/* Four incremental workloads, for any IPASIR library. scripts/benchmark-ipasir runs them.
 *
 *   workloads NAME [SEED [FILE]]
 *
 * prints the name, the calls, their total seconds with adding and reading, the median and the mean
 * microseconds of a call, and an answer on which all solvers agree. FILE gets the calls as incremental CNF. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "../ipasir.h"

enum { most = 1 << 20 };

static void *solver;
static FILE *record;
static int variables, calls, assumed;
static double durations[most];
static uint64_t randomness;

static int below(int limit) {
  randomness = randomness * 6364136223846793005u + 1442695040888963407u;
  return (int)((randomness >> 33) % (uint64_t)limit);
}

static int signed_at_random(int variable) { return below(2) ? variable : -variable; }

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static void add(int literal) {
  ipasir_add(solver, literal);
  if (record) fprintf(record, literal ? "%d " : "%d\n", literal);
}

/* A zero is left out. */
static void clause(int first, int second, int third) {
  if (first) add(first);
  if (second) add(second);
  if (third) add(third);
  add(0);
}

static void assume(int literal) {
  ipasir_assume(solver, literal);
  if (record) fprintf(record, assumed ? "%d " : "a %d ", literal);
  assumed++;
}

static int satisfiable(void) {
  if (record) fputs(assumed ? "0\n" : "a 0\n", record);
  assumed = 0;
  double start = now();
  int answer = ipasir_solve(solver);
  durations[calls++] = now() - start;
  if (answer != 10 && answer != 20) exit(1);
  return answer == 10;
}

static int holds(int literal) { return (ipasir_val(solver, abs(literal)) > 0) == (literal > 0); }

/* Can these versions be installed together? Each version needs ranges of a few later packages. */
static long dependencies(void) {
  enum { packages = 60, versions = 6, queries = 50000 };
  for (int package = 0; package < packages; package++) {
    int first = versions * package + 1;
    for (int version = 0; version < versions; version++) {
      for (int other = 0; other < version; other++) clause(-first - version, -first - other, 0);
    }
    for (int needs = package + 1 < packages ? below(4) : 0; needs > 0; needs--) {
      int needed = versions * (package + 1 + below(packages - package - 1)) + 1;
      for (int version = 0; version < versions; version++) {
        int lowest = version - below(3), highest = version + below(2);
        add(-first - version);
        for (int choice = lowest < 0 ? 0 : lowest; choice <= highest && choice < versions; choice++) add(needed + choice);
        add(0);
      }
    }
  }
  long installable = 0;
  for (int query = 0; query < queries; query++) {
    for (int wishes = 1 + below(4); wishes > 0; wishes--) assume(1 + below(packages * versions));
    installable += satisfiable();
  }
  return installable;
}

/* After each choice of a feature, which others are forced? The features form a tree, with rules across it. */
static long configurator(void) {
  enum { features = 3000, choices = 12 };
  static int chosen[choices], candidates[features + 1];
  clause(1, 0, 0);
  for (int next = 2; next + 4 <= features;) {
    int parent = 1 + below(next - 1), size = 1 + below(4), kind = below(4);
    for (int child = next; child < next + size; child++) {
      clause(-child, parent, 0);
      for (int other = next; kind == 0 && other < child; other++) clause(-child, -other, 0);
    }
    if (kind < 2) {
      add(-parent);
      for (int child = next; child < next + size; child++) add(child);
      add(0);
    }
    next += size;
  }
  for (int rule = 0; rule < features / 5; rule++) {
    int feature = features / 4 + below(features / 2), other = signed_at_random(2 + below(features - 5));
    clause(-feature, other, below(2) ? 2 + below(features - 5) : 0);
  }
  long forced = 0;
  for (int made = 0; made < choices;) {
    chosen[made] = 2 + below(features - 5);
    for (int index = 0; index <= made; index++) assume(chosen[index]);
    if (!satisfiable()) continue;
    made++;
    for (int feature = 1; feature <= features - 4; feature++) candidates[feature] = holds(feature) ? feature : -feature;
    for (int feature = 1; feature <= features - 4; feature++) {
      if (!candidates[feature]) continue;
      for (int index = 0; index < made; index++) assume(chosen[index]);
      assume(-candidates[feature]);
      if (!satisfiable()) {
        forced++;
        continue;
      }
      for (int later = feature + 1; later <= features - 4; later++) {
        if (candidates[later] && !holds(candidates[later])) candidates[later] = 0;
      }
    }
  }
  return forced;
}

static int gate_and(int left, int right) {
  int output = ++variables;
  clause(-output, left, 0);
  clause(-output, right, 0);
  clause(output, -left, -right);
  return output;
}

static int gate_if(int condition, int then, int otherwise) {
  int output = ++variables;
  clause(-condition, -then, output);
  clause(-condition, then, -output);
  clause(condition, -otherwise, output);
  clause(condition, otherwise, -output);
  return output;
}

static int gate_xor(int left, int right) { return gate_if(left, -right, right); }

/* Can a pointer-based queue and a shifting one, fed alike, show different words within so many steps? */
static long unrolling(void) {
  enum { slots = 8, width = 4, steps = 18 };
  int no = ++variables, ring[slots][width], line[slots][width], head[slots], tail[slots], count[slots + 1];
  clause(-no, 0, 0);
  for (int slot = 0; slot < slots; slot++) {
    head[slot] = tail[slot] = count[slot] = slot ? no : -no;
    for (int bit = 0; bit < width; bit++) ring[slot][bit] = ++variables, line[slot][bit] = ++variables;
  }
  count[slots] = no;
  long safe = 0;
  for (int step = 0; step < steps; step++) {
    int wish = ++variables, put = gate_and(wish, -count[slots]), get = gate_and(-wish, -count[0]), word[width];
    for (int bit = 0; bit < width; bit++) word[bit] = ++variables;
    for (int slot = 0; slot < slots; slot++) {
      int into_ring = gate_and(put, tail[slot]), into_line = gate_and(put, count[slot]);
      for (int bit = 0; bit < width; bit++) {
        ring[slot][bit] = gate_if(into_ring, word[bit], ring[slot][bit]);
        line[slot][bit] = gate_if(into_line, word[bit], slot + 1 < slots ? gate_if(get, line[slot + 1][bit], line[slot][bit]) : line[slot][bit]);
      }
    }
    int last_head = head[slots - 1], last_tail = tail[slots - 1], lower = no;
    for (int slot = slots - 1; slot >= 0; slot--) {
      head[slot] = gate_if(get, slot ? head[slot - 1] : last_head, head[slot]);
      tail[slot] = gate_if(put, slot ? tail[slot - 1] : last_tail, tail[slot]);
    }
    for (int size = 0; size <= slots; size++) {
      int was = count[size];
      count[size] = gate_if(put, lower, gate_if(get, size < slots ? count[size + 1] : no, was));
      lower = was;
    }
    int differs = no;
    for (int bit = 0; bit < width; bit++) {
      int shown = no;
      for (int slot = 0; slot < slots; slot++) shown = gate_if(head[slot], ring[slot][bit], shown);
      differs = -gate_and(-differs, -gate_xor(shown, line[0][bit]));
    }
    assume(gate_and(differs, -count[0]));
    safe += !satisfiable();
  }
  return safe;
}

/* Gives the first of so many variables in a row, which count the true inputs in unary. */
static int totalizer(const int *inputs, int size) {
  if (size == 1) return inputs[0];
  int half = size / 2, left = totalizer(inputs, half), right = totalizer(inputs + half, size - half), first = variables + 1;
  variables += size;
  for (int some = 0; some <= half; some++) {
    for (int more = !some; more <= size - half; more++) {
      clause(some ? -(left + some - 1) : 0, more ? -(right + more - 1) : 0, first + some + more - 1);
    }
  }
  return first;
}

/* How few edges of a random graph must join equal colours? Each core is relaxed by a totalizer, as in OLL. */
static long cores(void) {
  enum { vertices = 50, colours = 3, edges = 165 };
  static struct { int cost, last; } wishes[most];
  static int core[most];
  int count = 0;
  variables = vertices * colours;
  for (int vertex = 0; vertex < vertices; vertex++) clause(colours * vertex + 1, colours * vertex + 2, colours * vertex + 3);
  for (; count < edges; count++) {
    int from = below(vertices), to = (from + 1 + below(vertices - 1)) % vertices;
    wishes[count].cost = wishes[count].last = ++variables;
    for (int colour = 1; colour <= colours; colour++) clause(-colours * from - colour, -colours * to - colour, variables);
  }
  for (long cost = 0;; cost++) {
    for (int wish = 0; wish < count; wish++) {
      if (wishes[wish].cost <= wishes[wish].last) assume(-wishes[wish].cost);
    }
    if (satisfiable()) return cost;
    int size = 0;
    for (int wish = 0; wish < count; wish++) {
      if (wishes[wish].cost <= wishes[wish].last && ipasir_failed(solver, -wishes[wish].cost)) core[size++] = wishes[wish].cost++;
    }
    int first = totalizer(core, size);
    wishes[count].cost = first + 1;
    wishes[count++].last = first + size - 1;
  }
}

static int compare(const void *first, const void *second) {
  double a = *(const double *)first, b = *(const double *)second;
  return (a > b) - (a < b);
}

int main(int count, char **arguments) {
  static const struct { const char *name; long (*run)(void); } workloads[] = {
      {"dependencies", dependencies}, {"configurator", configurator}, {"unrolling", unrolling}, {"cores", cores}};
  for (size_t index = 0; count > 1 && index < sizeof workloads / sizeof *workloads; index++) {
    if (strcmp(arguments[1], workloads[index].name) != 0) continue;
    randomness = count > 2 ? strtoull(arguments[2], NULL, 10) : 0;
    record = count > 3 ? fopen(arguments[3], "w") : NULL;
    if (record) fputs("p inccnf\n", record);
    double start = now(), solving = 0;
    solver = ipasir_init();
    long answer = workloads[index].run();
    ipasir_release(solver);
    double total = now() - start;
    qsort(durations, (size_t)calls, sizeof *durations, compare);
    for (int call = 0; call < calls; call++) solving += durations[call];
    printf("%s %d %.3f %.1f %.1f %ld\n", arguments[1], calls, total, 1e6 * durations[calls / 2], 1e6 * solving / calls, answer);
    return 0;
  }
  fputs("usage: workloads dependencies|configurator|unrolling|cores [SEED [FILE]]\n", stderr);
  return 1;
}
