/* What the C and the Go halves of the library share. */
#include <stddef.h>
#include <stdint.h>

#ifdef _WIN32
typedef int mask;
#else
#include <signal.h>
typedef sigset_t mask;
#endif

/* A model comes from Go in blocks of so many variables, as they are asked for. */
enum { block_variables = 1024 };

typedef struct {
  int32_t *items;
  size_t length, capacity;
} literals;

typedef struct {
  uint64_t call; /* the one whose model it holds */
  uint8_t values[block_variables];
} block;

enum state { state_input = 0, state_satisfied = 10, state_refuted = 20, state_solving, state_released };

typedef struct solver {
  enum state state;
  uintptr_t handle;
  literals clauses, assumptions, preferences, failed;
  size_t ended; /* the length of the whole clauses */
  uint64_t calls;
  int32_t variables; /* of the model */
  block **blocks;
  size_t block_count;

  int (*terminate)(void *);
  void (*learn)(void *, int32_t *);
  void *terminate_data, *learn_data;
  int longest_learned;

  mask host_mask;
  char error[256];
  struct solver *next_released;
} solver;

void hold_signals(mask *host);
void restore_signals(const mask *host);
void move_handlers(void);

void complain(solver *s, const char *function, const char *cause);
void keep_failed(solver *s, const int32_t *sorted, size_t count);
int may_go_on(solver *s);
void tell_learned(solver *s, int32_t *clause);
