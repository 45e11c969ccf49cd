//go:build cgo

/* A handler that the host installs without SA_ONSTACK would overrun a goroutine's small stack. So Go
 * code runs only with the host's signals blocked: on Go's own threads always, and on the caller's
 * for a millisecond at a time. */
#include "solver.h"

#ifdef _WIN32

void hold_signals(mask *host) { (void)host; }
void restore_signals(const mask *host) { (void)host; }
void move_handlers(void) {}

#else

#include <pthread.h>

void hold_signals(mask *host) {
  /* Faults cannot wait, and Go preempts with SIGURG. */
  static const int runtime_signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT, SIGSYS, SIGURG};
  sigset_t held;
  sigfillset(&held);
  for (size_t index = 0; index < sizeof runtime_signals / sizeof *runtime_signals; index++) {
    sigdelset(&held, runtime_signals[index]);
  }
  pthread_sigmask(SIG_BLOCK, &held, host);
}

void restore_signals(const mask *host) { pthread_sigmask(SIG_SETMASK, host, NULL); }

/* Go unblocks these two on its threads, whatever they inherit. So their handlers must run on a signal
 * stack, as Go arranges only for those that it finds when it starts. */
void move_handlers(void) {
  static const int unblocked[] = {SIGCHLD, SIGPROF};
  for (size_t index = 0; index < sizeof unblocked / sizeof *unblocked; index++) {
    struct sigaction action;
    if (sigaction(unblocked[index], NULL, &action) != 0 || action.sa_flags & SA_ONSTACK) continue;
    if (action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN) continue;
    action.sa_flags |= SA_ONSTACK;
    sigaction(unblocked[index], &action, NULL);
  }
}

/* Go's threads inherit the mask under which its runtime starts, which is between these two. */
static mask loader_mask;
__attribute__((constructor(101))) static void before_runtime(void) { hold_signals(&loader_mask); }
__attribute__((constructor)) static void after_runtime(void) { restore_signals(&loader_mask); }

#endif
