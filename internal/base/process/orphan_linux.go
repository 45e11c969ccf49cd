package process

import "syscall"

// dieWithParent covers the one end that racesat cannot clean up after: its own kill.
func dieWithParent(attributes *syscall.SysProcAttr) { attributes.Pdeathsig = syscall.SIGKILL }
