package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/racesat/racesat/internal/base/machine"
)

// given is Context.IsSet without its regular expression for every flag, which shows in
// the time of a tiny run.
func given(flags *cli.Context, name string) bool {
	return slices.Contains(flags.LocalFlagNames(), name)
}

// checkCounts refuses a value below 1 for any of the flags.
func checkCounts(flags *cli.Context, names ...string) error {
	for _, name := range names {
		if given(flags, name) && flags.Int64(name) < 1 {
			return fmt.Errorf("--%s must be at least 1", name)
		}
	}
	return nil
}

// allOf lists the values of a repeated flag.
func allOf(flags *cli.Context, name string) []string {
	if values, exists := flags.Generic(name).(*repeated); exists {
		return *values
	}
	return nil
}

func splitList(text string) []string { return strings.Fields(strings.ReplaceAll(text, ",", " ")) }

// shardOf is two zeros without the flag.
func shardOf(flags *cli.Context) (number, count int, err error) {
	if !given(flags, "shard") {
		return 0, 0, nil
	}
	first, second, _ := strings.Cut(flags.String("shard"), "/")
	number, _ = strconv.Atoi(first) // zero is refused below
	count, _ = strconv.Atoi(second)
	if number < 1 || number > count {
		return 0, 0, fmt.Errorf("--shard takes I/N with I from 1 to N, not %q", flags.String("shard"))
	}
	return number, count, nil
}

func solverNames(flags *cli.Context) ([]string, error) {
	names := splitList(flags.String("solver"))
	if given(flags, "solver") && len(names) == 0 {
		return nil, errors.New("--solver names no solver")
	}
	return names, nil
}

// overrides reads --set, by parameter.
func overrides(flags *cli.Context) (map[string]string, error) {
	values := map[string]string{}
	for _, override := range allOf(flags, "set") {
		name, value, paired := strings.Cut(override, "=")
		if !paired {
			return nil, fmt.Errorf("--set takes NAME=VALUE, not %q", override)
		}
		name, value = strings.TrimSpace(name), strings.TrimSpace(value)
		if before, again := values[name]; again && before != value {
			warn(fmt.Sprintf("--set %s is given twice, and the last counts", name))
		}
		values[name] = value
	}
	return values, nil
}

// timeOf reads a duration such as 5m, or a bare number of seconds. It is zero for a
// flag that has no default and is not given.
func timeOf(flags *cli.Context, name string) (time.Duration, error) {
	text := flags.String(name)
	if text == "" && !given(flags, name) {
		return 0, nil
	}
	duration, err := time.ParseDuration(text)
	if seconds, notBare := strconv.ParseFloat(text, 64); notBare == nil && seconds > 0 {
		const century = 100 * 365 * 24 * time.Hour
		duration, err = max(1, time.Duration(min(seconds*float64(time.Second), float64(century)))), nil
	}
	if err != nil || duration <= 0 {
		return 0, fmt.Errorf("--%s: %q is not a time above zero, such as 30s, 5m or a number of seconds", name, text)
	}
	return duration, nil
}

// memoryOf is the budget that --memory gives, or else the machine's.
func memoryOf(flags *cli.Context) (int64, error) {
	if !given(flags, "memory") {
		return machine.Memory(), nil
	}
	bytes, err := parseSize(flags.String("memory"))
	if err != nil {
		return 0, fmt.Errorf("--memory: %w", err)
	}
	return bytes, nil
}

// parseSize reads a number of bytes. KB, MB, GB and TB are powers of 1000; KiB
// and a bare K, and so on, are powers of 1024.
func parseSize(text string) (int64, error) {
	const least = 1 << 20 // less is most likely a forgotten unit
	digits := strings.TrimRight(text, " BIKMGTbikmgt")
	unit := strings.ToLower(strings.TrimSpace(text[len(digits):]))
	factors := map[string]float64{"": 1, "b": 1}
	for index, prefix := range []string{"k", "m", "g", "t"} {
		binary := math.Pow(1024, float64(index+1))
		factors[prefix], factors[prefix+"i"], factors[prefix+"ib"], factors[prefix+"b"] = binary, binary, binary, math.Pow(1000, float64(index+1))
	}
	number, err := strconv.ParseFloat(digits, 64)
	if bytes := number * factors[unit]; err == nil && bytes >= least && bytes < math.MaxInt64 {
		return int64(bytes), nil
	}
	return 0, fmt.Errorf("%q is not a size of at least 1MiB, such as 500MB or 4GiB", text)
}
