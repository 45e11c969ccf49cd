package trial

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/base/machine"
	"github.com/racesat/racesat/internal/files/problem"
	"github.com/racesat/racesat/internal/text/input"
)

// File is a problem file.
type File struct {
	Path string `json:"path"`
	// Hash is of the file's bytes, so that a resumed experiment notices a change.
	Hash string `json:"hash"`
	// Answer is the known one, as in an Outcome, if there is one.
	Answer string `json:"answer,omitempty"`
}

// Find lists the files at and below the paths, in order and each once. In folders it
// passes over hidden files, tables and documents, and the folders to skip. It warns
// of a file that cannot be opened.
func Find(paths, skip []string, warn func(message string)) ([]File, error) {
	var files []File
	seen := map[string]bool{}
	for _, root := range paths {
		if info, err := os.Stat(root); err != nil {
			return nil, err
		} else if info.IsDir() {
			root += string(filepath.Separator) // so that a link to a folder is followed
		}
		_ = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
			passed := err == nil && path != root && (isAside(entry.Name()) || slices.ContainsFunc(skip, sameFileAs(path)))
			switch {
			case passed && entry.IsDir():
				return fs.SkipDir
			case err == nil && (passed || entry.IsDir() || seen[filepath.Clean(path)]):
				return nil
			}
			file := File{Path: filepath.Clean(path)}
			seen[file.Path] = true
			if err == nil {
				file.Hash, err = Hash(path)
			}
			if err != nil {
				warn(fmt.Sprintf("skipping: %v", err))
			} else {
				files = append(files, file)
			}
			return nil
		})
	}
	if len(files) == 0 {
		return nil, errors.New("there are no problem files")
	}
	return files, nil
}

func isAside(name string) bool {
	return strings.HasPrefix(name, ".") ||
		slices.Contains([]string{".tsv", ".csv", ".md", ".toml", ".json", ".jsonl", ".html", ".drat", ".lrat"}, strings.ToLower(filepath.Ext(name)))
}

func sameFileAs(path string) func(other string) bool {
	return func(other string) bool {
		first, err := os.Stat(path)
		second, otherErr := os.Stat(other)
		return err == nil && otherErr == nil && os.SameFile(first, second)
	}
}

func openRegular(path string) (*os.File, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is not a regular file", path)
	}
	return os.Open(path)
}

// Hash is that of a File.
func Hash(path string) (string, error) {
	file, err := openRegular(path)
	if err != nil {
		return "", err
	}
	hash, err := hashOf(file)
	return hash, errors.Join(err, file.Close())
}

func hashOf(content io.Reader) (string, error) {
	const keptBytes = 16
	hash := sha256.New()
	_, err := io.Copy(hash, content)
	return hex.EncodeToString(hash.Sum(nil)[:keptBytes]), err
}

// Load reads the file's problem, which any number of Runs may share. It refuses a file
// that no longer has its Hash, whose runs would pass for those of the old content.
func (f File) Load(ctx context.Context, warn func(message string)) (_ problem.Problem, err error) {
	file, err := openRegular(f.Path)
	if err != nil {
		return problem.Problem{}, err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	opened, err := file.Stat()
	if err != nil {
		return problem.Problem{}, err
	}
	read, err := problem.Read(ctx, file, "", cnf.ReadOptions{Name: f.Path, Warn: warn, Memory: machine.Memory() / 2})
	if err := f.checkUnchanged(ctx, file, opened); err != nil {
		return problem.Problem{}, err
	}
	return read, err
}

// checkUnchanged also looks at the time, which shows an edit that was undone during the reading.
func (f File) checkUnchanged(ctx context.Context, file *os.File, opened fs.FileInfo) error {
	hash, err := hashOf(input.Until(ctx, io.NewSectionReader(file, 0, math.MaxInt64)))
	if err != nil {
		return err
	}
	now, err := file.Stat()
	if err == nil && (hash != f.Hash || !now.ModTime().Equal(opened.ModTime())) {
		return fmt.Errorf("%s has changed since the experiment began", f.Path)
	}
	return err
}

// ReadText is a table that a user wrote, in any encoding and with any line ends.
func ReadText(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }() // it is only read
	decoded, err := input.Text(file)
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	text, err := io.ReadAll(decoded)
	if err := errors.Join(err, decoded.Close()); err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	return input.UnifyLines(string(text)), nil
}
