package report

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/racesat/racesat/internal/report/sheet"
	"github.com/racesat/racesat/portfolio/bench/internal/study"
)

// breakdown has the results by answer and by family, where the files differ in those.
func (p *page) breakdown(part study.Part) {
	if groups := part.Groups(part.Status()); len(groups) > 1 {
		p.table("answers", groupsTable(part, "answer", groups), "Runs solved and PAR-2 in seconds, by the answer.")
	}
	if groups := part.Groups(part.Family()); len(groups) > 1 && len(groups) < len(part.Hardest) {
		p.table("families", groupsTable(part, "family", groups), "Runs solved and PAR-2 in seconds, by family: the folder if there are several, or else the start of the name.")
	}
}

func groupsTable(part study.Part, title string, groups []study.Group) *sheet.Table {
	head := []string{title, "files"}
	for _, standing := range part.Standings {
		head = append(head, standing.Name+": solved", standing.Name+": PAR-2")
	}
	t := sheet.NewTable(1, head...)
	for _, group := range groups {
		row := []string{group.Name, strconv.Itoa(group.Files)}
		for _, result := range group.Results {
			row = append(row, strconv.Itoa(result.Solved), sheet.Number(result.PAR2))
		}
		t.Add(row...)
	}
	return t
}

func (p *page) teams(part study.Part) {
	if len(part.Standings) < 2 {
		return
	}
	t, greedy := sheet.NewTable(1, "contenders", "k", "solved", "PAR-2 (s)"), ""
	for _, team := range part.Teams() {
		t.Add(strings.Join(team.Names, "; "), strconv.Itoa(len(team.Names)), strconv.Itoa(team.Solved), sheet.Number(team.PAR2))
		if team.Greedy && greedy == "" {
			greedy = fmt.Sprintf(" From k = %d there are too many to try, and each row adds the best contender to the one above.", len(team.Names))
		}
	}
	p.table("portfolios", t, "The best portfolio of k contenders, by its virtual best on these files, for as long as one more gains."+greedy)
}

func (p *page) files(part study.Part) {
	head := []string{"file", "answer"}
	for _, standing := range part.Standings {
		head = append(head, standing.Name)
	}
	rows, status := map[string][]string{}, part.Status()
	for _, group := range part.Groups(func(file string) string { return file }) {
		row := []string{group.Name, status(group.Name)}
		for _, result := range group.Results {
			row = append(row, sheet.Number(result.PAR2))
		}
		rows[group.Name] = row
	}
	t := sheet.NewTable(2, head...)
	for _, file := range part.Hardest {
		t.Add(rows[file]...)
	}
	p.Sortable(p.fit("files", t, fmt.Sprintf("PAR-2 in seconds on each file, as the mean over the seeds, where a miss is %g. The hardest come first; a column's button sorts by it.", 2*part.Timeout.Seconds())))
}
