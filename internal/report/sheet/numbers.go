package sheet

import (
	"math"
	"strconv"
)

// Absent stands where a table has no number.
const Absent = "-"

// Number gives three significant digits, but none below a millionth.
func Number(value float64) string {
	const leastDigit = 6
	switch {
	case math.IsNaN(value):
		return Absent
	case value < math.Pow10(-leastDigit)/2:
		return "0"
	}
	return strconv.FormatFloat(value, 'f', min(max(0, 2-int(math.Floor(math.Log10(value)))), leastDigit), 64)
}

// Grouped is a whole number with commas.
func Grouped(value float64) string {
	digits := strconv.FormatFloat(value, 'f', 0, 64)
	for place := len(digits) - 3; place > 0; place -= 3 {
		digits = digits[:place] + "," + digits[place:]
	}
	return digits
}

// Counted is a number with its noun.
func Counted(count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return strconv.Itoa(count) + " " + noun
}
