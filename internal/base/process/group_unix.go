//go:build unix

package process

import (
	"os"
	"os/exec"
	"syscall"
)

// isolate gives the process a group of its own, so that its children can be ended with it.
func isolate(process *exec.Cmd) {
	process.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	dieWithParent(process.SysProcAttr)
}

func killGroup(leader *os.Process) {
	_ = syscall.Kill(-leader.Pid, syscall.SIGKILL) // it fails only if the group is gone
}

// askToStop reports whether the process could be asked.
func askToStop(process *os.Process) bool { return process.Signal(syscall.SIGTERM) == nil }
