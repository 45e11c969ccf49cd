package main

import (
	"go/ast"
	"go/parser"
	positions "go/token"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// layers is the table in docs/architecture.md, from the top. A package is in the layer
// that names the longest part of its path; "solvers/" is the packages below that one.
var layers = []string{
	"cmd", "internal/hub", "portfolio/", "portfolio",
	"portfolio/internal/models", "portfolio/internal/session",
	"portfolio/internal/weightedrace", "portfolio/internal/cnfrace", "portfolio/internal/fuzzyrace", "portfolio/internal/race",
	"profiles", "solvers/", "internal/testkit", "internal/files", "internal/contract/adapter", "solvers", "internal/contract",
	"preprocess", "internal/preprocess", "formula/weighted", "internal/weighted", "formula/fuzzy", "internal/fuzzy", "internal/lp",
	"internal/sat", "formula/cnf", "internal/text", "internal/report", "internal/base",
}

func layer(folder string) int {
	found := -1
	for index, name := range layers {
		if strings.HasPrefix(folder, name) && (found < 0 || len(name) > len(layers[found])) {
			found = index
		}
	}
	return found
}

// eachSourceFile leaves out tests and their data.
func eachSourceFile(t *testing.T, visit func(name string, file *ast.File, set *positions.FileSet)) {
	files := 0
	err := fs.WalkDir(os.DirFS(root), ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") || strings.Contains(name, "testdata") {
			return err
		}
		set := positions.NewFileSet()
		file, err := parser.ParseFile(set, filepath.Join(root, name), nil, parser.SkipObjectResolution)
		if err == nil {
			files++
			visit(name, file, set)
		}
		return err
	})
	if err != nil || files == 0 {
		t.Fatalf("%d files were read: %v", files, err)
	}
}

func TestImportsRunOneWay(t *testing.T) {
	subjects := []string{"formula/cnf", "formula/fuzzy", "internal/sat/dense", "internal/fuzzy/dag", "internal/base/rational"}
	eachSourceFile(t, func(name string, file *ast.File, _ *positions.FileSet) {
		own := path.Dir(name)
		if layer(own) < 0 {
			t.Errorf("%s is in no layer", name)
		}
		for _, imported := range file.Imports {
			switch _, folder, ours := strings.Cut(strings.Trim(imported.Path.Value, `"`), "/racesat/"); {
			case ours && layer(folder) < layer(own):
				t.Errorf("%s imports %s, which is above it", name, folder)
			case own == "portfolio/internal/race" && slices.Contains(subjects, folder):
				t.Errorf("%s imports %s, but the core knows no kind of problem", name, folder)
			}
		}
	})
}

func TestTheArchitecturePageNamesEveryPackage(t *testing.T) {
	page, err := os.ReadFile(filepath.Join(root, "docs/architecture.md"))
	if err != nil {
		t.Fatal(err)
	}
	eachSourceFile(t, func(name string, _ *ast.File, _ *positions.FileSet) {
		if base := path.Base(path.Dir(name)); !strings.Contains(string(page), "`"+base+"`") && !strings.Contains(string(page), "/"+base+"`") {
			t.Errorf("the package of %s is not named", name)
		}
	})
}

func TestStateChangesOnItsOwnLine(t *testing.T) {
	eachSourceFile(t, func(_ string, file *ast.File, set *positions.FileSet) {
		for node := range ast.Preorder(file) {
			var initialiser ast.Stmt
			switch statement := node.(type) {
			case *ast.IfStmt:
				initialiser = statement.Init
			case *ast.SwitchStmt:
				initialiser = statement.Init
			}
			if assignment, is := initialiser.(*ast.AssignStmt); initialiser != nil && (!is || assignment.Tok != positions.DEFINE) {
				t.Errorf("%v: an initialiser may only declare", set.Position(node.Pos()))
			}
		}
	})
}
