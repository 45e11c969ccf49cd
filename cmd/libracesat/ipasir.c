//go:build cgo

#include "ipasir.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "_cgo_export.h"

/* Clauses go to Go before a solve only once they have so many literals. */
enum { most_waiting = 1 << 16 };

/* A released solver's shell stays so that a late call can be refused, until so many more are released. */
enum { kept_shells = 4096 };

static pthread_mutex_t shells_lock = PTHREAD_MUTEX_INITIALIZER;
static solver *oldest_shell, *newest_shell;
static size_t shells;

void complain(solver *s, const char *function, const char *cause) {
  fprintf(stderr, "racesat: %s: %s\n", function, cause);
  if (s) snprintf(s->error, sizeof s->error, "%s: %s", function, cause);
}

static int refuse(solver *s, const char *function, const char *cause) {
  complain(s, function, cause);
  return 0;
}

static int usable(solver *s, const char *function) {
  if (!s) return refuse(s, function, "the solver is null");
  if (s->state == state_released) return refuse(s, function, "the solver has been released");
  if (s->state == state_solving) return refuse(s, function, "the solver is in the middle of a call");
  return 1;
}

static int takes(solver *s, const char *function, int32_t literal) {
  if (!usable(s, function)) return 0;
  if (literal == 0) return refuse(s, function, "0 is not a literal");
  if (literal == INT32_MIN) return refuse(s, function, "-2147483648 is not a literal");
  return 1;
}

/* The interface has no way to report it, and a lost literal would change the formula. */
static void *resize(void *memory, size_t bytes) {
  memory = realloc(memory, bytes);
  if (!memory) {
    fputs("racesat: out of memory\n", stderr);
    abort();
  }
  return memory;
}

static void *zeros(size_t bytes) { return memset(resize(NULL, bytes), 0, bytes); }

static void push(literals *list, int32_t literal) {
  if (list->length == list->capacity) {
    list->capacity = 2 * list->capacity + 64;
    list->items = resize(list->items, list->capacity * sizeof *list->items);
  }
  list->items[list->length++] = literal;
}

static const char *signature;

static void spell_signature(void) {
  mask host;
  hold_signals(&host);
  signature = goSignature();
  restore_signals(&host);
}

const char *ipasir_signature(void) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, spell_signature);
  return signature;
}

void *ipasir_init(void) {
  solver *s = zeros(sizeof *s);
  move_handlers();
  hold_signals(&s->host_mask);
  goInit(s);
  restore_signals(&s->host_mask);
  if (s->handle) return s;
  free(s);
  return NULL;
}

static void keep_shell(solver *s) {
  pthread_mutex_lock(&shells_lock);
  *(newest_shell ? &newest_shell->next_released : &oldest_shell) = s;
  newest_shell = s;
  shells++;
  if (shells > kept_shells) {
    solver *oldest = oldest_shell;
    oldest_shell = oldest->next_released;
    shells--;
    free(oldest);
  }
  pthread_mutex_unlock(&shells_lock);
}

void ipasir_release(void *pointer) {
  solver *s = pointer;
  if (!usable(s, __func__)) return;
  move_handlers();
  hold_signals(&s->host_mask);
  goRelease(s);
  restore_signals(&s->host_mask);
  for (size_t index = 0; index < s->block_count; index++) free(s->blocks[index]);
  free(s->blocks);
  free(s->clauses.items);
  free(s->assumptions.items);
  free(s->preferences.items);
  free(s->failed.items);
  *s = (solver){.state = state_released};
  keep_shell(s);
}

void ipasir_add(void *pointer, int32_t literal) {
  solver *s = pointer;
  if (!(literal ? takes(s, __func__, literal) : usable(s, __func__))) return;
  s->state = state_input;
  push(&s->clauses, literal);
  if (literal) return;
  s->ended = s->clauses.length;
  if (s->ended < most_waiting) return;
  move_handlers();
  hold_signals(&s->host_mask);
  goAdd(s);
  restore_signals(&s->host_mask);
}

void ipasir_assume(void *pointer, int32_t literal) {
  solver *s = pointer;
  if (!takes(s, __func__, literal)) return;
  s->state = state_input;
  push(&s->assumptions, literal);
}

void racesat_prefer(void *pointer, int32_t literal) {
  solver *s = pointer;
  if (takes(s, __func__, literal)) push(&s->preferences, literal);
}

int ipasir_solve(void *pointer) {
  solver *s = pointer;
  if (!usable(s, __func__)) return 0;
  if (s->ended < s->clauses.length) return refuse(s, __func__, "the last clause has not been ended with a 0");
  s->state = state_solving;
  s->calls++;
  move_handlers();
  hold_signals(&s->host_mask);
  enum state answer = goSolve(s);
  restore_signals(&s->host_mask);
  s->state = answer;
  return answer;
}

/* The host's handlers run here, on the thread's own stack. */
int may_go_on(solver *s) {
  restore_signals(&s->host_mask);
  int stop = s->terminate && s->terminate(s->terminate_data);
  hold_signals(&s->host_mask);
  return !stop;
}

void tell_learned(solver *s, int32_t *clause) { s->learn(s->learn_data, clause); }

void keep_failed(solver *s, const int32_t *sorted, size_t count) {
  s->failed.length = 0;
  for (size_t index = 0; index < count; index++) push(&s->failed, sorted[index]);
}

static const block *block_of(solver *s, size_t index) {
  if (index >= s->block_count) {
    size_t count = (size_t)s->variables / block_variables + 1;
    s->blocks = resize(s->blocks, count * sizeof *s->blocks);
    while (s->block_count < count) s->blocks[s->block_count++] = NULL;
  }
  if (!s->blocks[index]) s->blocks[index] = zeros(sizeof(block));
  block *found = s->blocks[index];
  if (found->call != s->calls) {
    found->call = s->calls;
    hold_signals(&s->host_mask);
    goFill(s, found, index * block_variables);
    restore_signals(&s->host_mask);
  }
  return found;
}

int32_t ipasir_val(void *pointer, int32_t literal) {
  solver *s = pointer;
  if (!takes(s, __func__, literal)) return 0;
  if (s->state == state_refuted) return refuse(s, __func__, "the last call found no model");
  if (s->state != state_satisfied) return refuse(s, __func__, "there is no model; call ipasir_solve after the last literal");
  int32_t variable = abs(literal);
  int holds = variable <= s->variables && block_of(s, variable / block_variables)->values[variable % block_variables];
  return holds ? variable : -variable;
}

static int compare(const void *first, const void *second) {
  int32_t a = *(const int32_t *)first, b = *(const int32_t *)second;
  return (a > b) - (a < b);
}

int ipasir_failed(void *pointer, int32_t literal) {
  solver *s = pointer;
  if (!takes(s, __func__, literal)) return 0;
  if (s->state != state_refuted) return refuse(s, __func__, "it must follow an ipasir_solve that returned 20");
  return s->failed.length > 0 && bsearch(&literal, s->failed.items, s->failed.length, sizeof literal, compare);
}

void ipasir_set_terminate(void *pointer, void *data, int (*terminate)(void *data)) {
  solver *s = pointer;
  if (!usable(s, __func__)) return;
  s->terminate = terminate;
  s->terminate_data = data;
}

void ipasir_set_learn(void *pointer, void *data, int max_length, void (*learn)(void *data, int32_t *clause)) {
  solver *s = pointer;
  if (!usable(s, __func__)) return;
  s->learn = learn;
  s->learn_data = data;
  s->longest_learned = max_length;
}

const char *racesat_error(void *pointer) {
  solver *s = pointer;
  return s && s->error[0] ? s->error : NULL;
}
