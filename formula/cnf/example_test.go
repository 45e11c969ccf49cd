package cnf_test

import (
	"context"
	"fmt"
	"strings"

	"github.com/racesat/racesat/formula/cnf"
)

func ExampleRead() {
	text := strings.NewReader("p cnf 2 2\n1 2 0\n-1 0\n")
	formula, err := cnf.Read(context.Background(), text, cnf.ReadOptions{Name: "small.cnf"})
	if err != nil {
		fmt.Println(err)
		return
	}
	model := cnf.NewModel(formula.Variables())
	fmt.Println(formula.Check(model))
	model.Set(2)
	fmt.Println(formula.Check(model))
	// Output:
	// clause 1 is false: 1 2 0
	// <nil>
}
