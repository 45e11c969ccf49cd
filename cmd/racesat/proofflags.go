package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/racesat/racesat/internal/text/spelling"
	"github.com/racesat/racesat/portfolio"
)

func proofFlags() []cli.Flag {
	return []cli.Flag{
		textFlag("proof", "write a proof to `FILE`"),
		&cli.StringFlag{Name: "proof-format", Usage: "the proof's `FORMAT`: drat or lrat, binary or text, or both as in lrat,binary", DefaultText: "binary drat; lrat is text"},
		switchFlag("lrat", "the same as --proof-format lrat"),
		switchFlag("verify", "check a proof before saying UNSATISFIABLE"),
	}
}

func proofFormats() []string { return []string{"binary", "drat", "lrat", "text"} }

// takeProofOperand reads FILE PROOF as FILE --proof PROOF.
func takeProofOperand(flags *cli.Context) error {
	switch second := flags.Args().Get(1); {
	case flags.NArg() < 2:
		return nil
	case flags.NArg() > 2 || given(flags, "proof") || hasFormulaName(second):
		return fmt.Errorf("one file at a time, and at most one proof, not %s", strings.Join(flags.Args().Slice(), " and "))
	default:
		return flags.Set("proof", second)
	}
}

// chooseProof sets the options for the proof's format. LRAT is text unless asked for, since not
// every checker reads its binary form.
func chooseProof(flags *cli.Context, options *portfolio.Options) error {
	var words []string
	if given(flags, "proof-format") {
		words = strings.Split(flags.String("proof-format"), ",")
	}
	for _, word := range words {
		if !slices.Contains(proofFormats(), word) {
			return fmt.Errorf("--proof-format: %w", spelling.Unknown("format", word, proofFormats()))
		}
	}
	has := func(word string) bool { return slices.Contains(words, word) }
	options.Verify, options.LRAT = flags.Bool("verify"), flags.Bool("lrat") || has("lrat")
	options.TextProof = has("text") || options.LRAT && !has("binary")
	switch {
	case len(words) > 0 && !given(flags, "proof"):
		return errors.New("--proof-format needs --proof")
	case options.LRAT && !given(flags, "proof"):
		return errors.New("--lrat needs --proof")
	case has("drat") && flags.Bool("lrat"):
		return errors.New("--lrat cannot be used with --proof-format drat")
	case has("drat") && has("lrat") || has("binary") && has("text"):
		return fmt.Errorf("--proof-format: a proof cannot be all of %s", flags.String("proof-format"))
	}
	switch path := flags.String("proof"); {
	case strings.EqualFold(filepath.Ext(path), ".lrat") && !options.LRAT:
		warn(fmt.Sprintf("--proof: %s gets DRAT, whatever its name; add --lrat for LRAT", path))
	case strings.EqualFold(filepath.Ext(path), ".drat") && options.LRAT:
		warn(fmt.Sprintf("--proof: %s gets LRAT, whatever its name", path))
	}
	return nil
}
