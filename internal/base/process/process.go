// Package process runs outside programs, and measures them and this one.
//
// A program gets a process group of its own, so that nothing it starts outlives it. Its output goes
// to files, not pipes: nothing has to drain them, and no grandchild can hold them open against us.
package process

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"time"
)

// PollInterval is the time between two calls of a Watch's Poll.
const PollInterval = 5 * time.Millisecond

// LastModelWait is how long an optimiser that is told to stop gets to print its best model.
const LastModelWait = time.Second

// Process is one run of a program.
type Process struct {
	// Folder is temporary, for the program's input.
	Folder string
	// Output and Messages are apart, since a warning may land in the middle of a v line, or look like one.
	Output, Messages *os.File

	command *exec.Cmd
	peak    int64
}

// Watch is how a caller follows a Process.
type Watch struct {
	// Poll, if not nil, returns false to end it.
	Poll func() bool
	// Notice is how long it gets between a request to stop and its kill.
	Notice func() time.Duration
}

// New makes the files of a Process.
func New() (p *Process, err error) {
	p = &Process{}
	p.Folder, err = os.MkdirTemp("", "racesat-")
	if err != nil {
		return nil, err
	}
	var second error
	p.Output, err = os.Create(filepath.Join(p.Folder, "output"))
	p.Messages, second = os.Create(filepath.Join(p.Folder, "messages"))
	if err := errors.Join(err, second); err != nil {
		p.Close()
		return nil, err
	}
	return p, nil
}

// Close removes the files. A leftover must not cost the answer, so it cannot fail.
func (p *Process) Close() { _, _, _ = p.Output.Close(), p.Messages.Close(), os.RemoveAll(p.Folder) }

// Run lasts until the program or the context ends. No shell reads the words.
func (p *Process) Run(ctx context.Context, words []string, watch Watch) (finished bool, err error) {
	p.command = exec.Command(words[0], words[1:]...)
	p.command.Stdout, p.command.Stderr = p.Output, p.Messages
	isolate(p.command)
	if err := p.command.Start(); err != nil {
		return false, err
	}
	ended := make(chan struct{})
	go func() {
		_ = p.command.Wait() // solvers exit with 10 or 20; ProcessState tells
		close(ended)
	}()
	end := sync.OnceFunc(func() { p.end(ended, watch.Notice()) })
	// A paused solver cannot poll, so the context kills by itself.
	defer context.AfterFunc(ctx, end)()
	defer func() {
		end()
		<-ended
	}()
	ticker := time.NewTicker(PollInterval)
	defer ticker.Stop()
	for {
		select {
		case <-ended:
			return ctx.Err() == nil, nil
		case <-ticker.C:
			p.peak = max(p.peak, peakOf(fmt.Sprint(p.command.Process.Pid)))
			if watch.Poll != nil && !watch.Poll() {
				return false, nil
			}
		}
	}
}

func (p *Process) end(ended <-chan struct{}, notice time.Duration) {
	defer killGroup(p.command.Process)
	select {
	case <-ended:
	default:
		deadline := time.Now().Add(notice)
		for asked := notice > 0 && askToStop(p.command.Process); asked && isGroupLeft(p.command.Process) && time.Now().Before(deadline); {
			time.Sleep(PollInterval)
		}
	}
}

// Status is the exit status.
func (p *Process) Status() int { return p.command.ProcessState.ExitCode() }

// Failure says how the program ended, followed by a remark and its last words.
func (p *Process) Failure(remark string) error {
	words := lastWords(p.Messages)
	if words == "" && remark == "" {
		words = lastWords(p.Output)
	}
	return fmt.Errorf("%s ended with %v%s%s", p.command.Args[0], p.command.ProcessState, remark, words)
}

func lastWords(output *os.File) string {
	info, err := output.Stat()
	if err != nil {
		return ""
	}
	tail := make([]byte, min(info.Size(), 200))
	_, _ = output.ReadAt(tail, info.Size()-int64(len(tail))) // it is only a hint
	text := strings.TrimSpace(string(tail))
	if text == "" {
		return ""
	}
	return fmt.Sprintf(": %q", text[strings.LastIndexByte(text, '\n')+1:])
}
