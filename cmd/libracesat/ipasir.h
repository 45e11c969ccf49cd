/* The IPASIR interface of racesat (Balyo, Biere, Iser and Sinz, "SAT Race 2015"), and two additions.
 *
 * Solvers are independent, and each may be used by one thread at a time. Callbacks run on that thread.
 * A call that breaks the rules below prints a line on standard error, changes nothing, and returns 0. */
#ifndef RACESAT_IPASIR_H
#define RACESAT_IPASIR_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The library's name and version. */
const char *ipasir_signature(void);

/* Makes a solver without clauses. It uses every core on a hard call, or RACESAT_WORKERS of them. */
void *ipasir_init(void);

/* Frees a solver. */
void ipasir_release(void *solver);

/* Adds a literal to the clause being built, or ends the clause at a zero. */
void ipasir_add(void *solver, int32_t literal);

/* Assumes a literal for the next ipasir_solve. */
void ipasir_assume(void *solver, int32_t literal);

/* Returns 10 for a model, 20 for none, and 0 if it was stopped. The last clause must have been ended. */
int ipasir_solve(void *solver);

/* After 10, and until the next literal is added or assumed: the literal if it is true, else its negation. */
int32_t ipasir_val(void *solver, int32_t literal);

/* After 20, likewise: 1 if the refutation needed this assumption, else 0. */
int ipasir_failed(void *solver, int32_t literal);

/* The search calls terminate about every millisecond, and stops if that returns other than 0. It may be null. */
void ipasir_set_terminate(void *solver, void *data, int (*terminate)(void *data));

/* Lends learn each learned clause of at most max_length literals, ended by a zero. Until learn is null
 * again, the solver keeps to one core. */
void ipasir_set_learn(void *solver, void *data, int max_length, void (*learn)(void *data, int32_t *clause));

/* Has the search try this literal before its negation, from now on. */
void racesat_prefer(void *solver, int32_t literal);

/* The solver's latest complaint, or null if it has had none. It lasts until the next. */
const char *racesat_error(void *solver);

#ifdef __cplusplus
}
#endif

#endif
