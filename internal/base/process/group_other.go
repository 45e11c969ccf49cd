//go:build !unix

package process

import (
	"os"
	"os/exec"
)

func isolate(*exec.Cmd) {}

// killGroup ends only the process itself, as there are no process groups here.
func killGroup(leader *os.Process) { _ = leader.Kill() }

func askToStop(*os.Process) bool { return false }

func isGroupLeft(*os.Process) bool { return false }
