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

// askToStop asks the whole group, as a wrapping script would not pass the request on. It reports whether it could.
func askToStop(leader *os.Process) bool { return syscall.Kill(-leader.Pid, syscall.SIGTERM) == nil }

func isGroupLeft(leader *os.Process) bool { return syscall.Kill(-leader.Pid, 0) == nil }
