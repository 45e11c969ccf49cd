/* A host that misuses the library, has signal handlers of its own, and watches its memory. */
#include <assert.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

#include "ipasir.h"

static volatile sig_atomic_t alarms;
static pthread_t caller;
static int learned;

/* This much stack would wreck a goroutine's. */
static void on_alarm(int number) {
  volatile char room[1 << 16];
  memset((char *)room, number, sizeof room);
  alarms += room[0] == SIGALRM;
}

static int enough(void *solver) {
  assert(pthread_equal(pthread_self(), caller) && solver);
  return alarms >= 50;
}

static void learn(void *solver, int32_t *clause) {
  int length = 0;
  while (clause[length]) length++;
  assert(length <= 12 && solver);
  learned++;
}

static void pigeons(void *solver, int holes, int guard) {
  for (int pigeon = 0; pigeon <= holes; pigeon++) {
    for (int hole = 1; hole <= holes; hole++) ipasir_add(solver, pigeon * holes + hole);
    ipasir_add(solver, -guard), ipasir_add(solver, 0);
    for (int other = 0; other < pigeon; other++) {
      for (int hole = 1; hole <= holes; hole++) {
        ipasir_add(solver, -pigeon * holes - hole), ipasir_add(solver, -other * holes - hole), ipasir_add(solver, 0);
      }
    }
  }
}

static int refused(void *solver, const char *cause) { return strstr(racesat_error(solver), cause) != NULL; }

static void misuse(void) {
  void *solver = ipasir_init();
  assert(!racesat_error(solver) && ipasir_val(solver, 1) == 0 && refused(solver, "there is no model"));
  ipasir_assume(solver, 0);
  assert(refused(solver, "0 is not a literal"));
  ipasir_add(solver, 1);
  assert(ipasir_solve(solver) == 0 && refused(solver, "has not been ended"));
  ipasir_add(solver, INT32_MAX), ipasir_add(solver, 0);
  ipasir_assume(solver, -1), ipasir_assume(solver, 5), ipasir_assume(solver, -INT32_MAX);
  assert(ipasir_solve(solver) == 20 && ipasir_failed(solver, -1) && !ipasir_failed(solver, 5));
  assert(ipasir_val(solver, 1) == 0 && refused(solver, "found no model"));
  racesat_prefer(solver, -1), racesat_prefer(solver, 5);
  assert(ipasir_solve(solver) == 10 && ipasir_val(solver, -1) == -1 && ipasir_val(solver, 1) == -1 && ipasir_val(solver, -5) == 5);
  assert(ipasir_val(solver, INT32_MAX) == INT32_MAX && !ipasir_failed(solver, 1) && refused(solver, "returned 20"));
  ipasir_release(solver);
  assert(ipasir_solve(solver) == 0 && refused(solver, "released") && ipasir_solve(NULL) == 0);
  ipasir_release(solver);
}

static void signals(void) {
  enum { guard = 100000 };
  void *solver = ipasir_init();
  pigeons(solver, 14, guard);
  ipasir_set_terminate(solver, solver, enough);
  sigaction(SIGALRM, &(struct sigaction){.sa_handler = on_alarm}, NULL);
  setitimer(ITIMER_REAL, &(struct itimerval){{0, 500}, {0, 500}}, NULL);
  ipasir_set_learn(solver, solver, 12, learn);
  ipasir_assume(solver, guard);
  while (!learned) alarms = 0, ipasir_assume(solver, guard), assert(ipasir_solve(solver) == 0);
  /* In a race, the specialists may well get there first. */
  ipasir_set_learn(solver, NULL, 0, NULL);
  for (int call = 0; call < 5; call++) alarms = 0, ipasir_assume(solver, guard), assert(ipasir_solve(solver) != 10);
  setitimer(ITIMER_REAL, &(struct itimerval){{0, 0}, {0, 0}}, NULL);
  alarms = 0;
  raise(SIGALRM);
  assert(alarms == 1 && ipasir_solve(solver) == 10);
  ipasir_release(solver);
}

static void on_child(int number) {
  volatile char room[1 << 14];
  memset((char *)room, number, sizeof room);
  alarms += room[0] == number;
}

static int pester(void *number) {
  kill(getpid(), *(int *)number);
  return alarms >= 30;
}

/* Blocked here, the signal can only go to one of Go's threads. */
static void unblockable(int number) {
  enum { guard = 100000 };
  void *solver = ipasir_init();
  pigeons(solver, 14, guard);
  sigset_t only;
  sigemptyset(&only), sigaddset(&only, number), pthread_sigmask(SIG_BLOCK, &only, NULL);
  sigaction(number, &(struct sigaction){.sa_handler = on_child}, NULL);
  ipasir_set_terminate(solver, &number, pester);
  ipasir_set_learn(solver, solver, 12, learn);
  alarms = 0, ipasir_assume(solver, guard), assert(ipasir_solve(solver) == 0);
  struct sigaction action;
  assert(sigaction(number, NULL, &action) == 0 && action.sa_handler == on_child && action.sa_flags & SA_ONSTACK);
  ipasir_release(solver);
}

static long resident_pages(void) {
  long size = 0, resident = 0;
  FILE *file = fopen("/proc/self/statm", "r");
  assert(file && fscanf(file, "%ld %ld", &size, &resident) == 2);
  fclose(file);
  return resident;
}

static void memory(void) {
  long before = resident_pages();
  void *solver = ipasir_init();
  for (int variable = 1; variable < 500000; variable++) ipasir_add(solver, -variable), ipasir_add(solver, variable + 1), ipasir_add(solver, 0);
  assert(ipasir_solve(solver) == 10);
  long held = resident_pages() - before;
  ipasir_release(solver);
  assert(resident_pages() - before < held / 4);
}

int main(void) {
  caller = pthread_self();
  assert(strncmp(ipasir_signature(), "racesat ", 8) == 0);
  misuse();
  signals();
  unblockable(SIGCHLD);
  unblockable(SIGPROF);
  memory();
  return 0;
}
