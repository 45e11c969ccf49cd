package chart

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

// Axis maps values to one direction of a plot.
type Axis struct {
	Label       string
	low, high   float64
	logarithmic bool
	ticks       []tick
}

// A tick without a label is a minor one.
type tick struct {
	value float64
	label string
}

const (
	usualSteps, mostSteps = 6, 12 // of a linear axis
	slack                 = 1e-9  // keeps rounding from adding a step or a digit
	// A logarithmic axis is widened by a factor, by a share of its length, and to a ratio.
	leastMargin, marginShare, leastRatio = 1.15, 0.03, 3
	// Below so many decades, it labels each digit; 1, 2 and 5; and each power of ten.
	everyDigit, someDigits, everyPower = 0.8, 2, 9
	mostNames, nameCharacters          = 8, 42 // that fit along an axis of categories
)

// Linear covers the values with ticks at round numbers, at least a step apart.
func Linear(label string, low, high, step float64) Axis {
	if high <= low {
		low, high = low-1, high+1
	}
	rough := (high - low) / usualSteps
	unit := math.Pow(10, math.Floor(math.Log10(rough)))
	for _, multiple := range []float64{1, 2, 5, 10} {
		if unit*multiple >= rough {
			step = max(step, unit*multiple)
			break
		}
	}
	first := math.Floor(low/step + slack)
	count := int(min(max(math.Ceil(high/step-slack)-first, 1), mostSteps))
	axis := Axis{Label: label, low: first * step, high: (first + float64(count)) * step}
	for index := range count + 1 {
		value := (first + float64(index)) * step
		axis.ticks = append(axis.ticks, tick{value, strconv.FormatFloat(value, 'f', max(0, int(-math.Floor(math.Log10(step)+slack))), 64)})
	}
	return axis
}

// Logarithmic covers values above zero, with a margin.
func Logarithmic(label string, low, high float64) Axis {
	margin := max(leastMargin, math.Pow(high/low, marginShare), math.Sqrt(leastRatio*low/high))
	axis := Axis{Label: label, low: low / margin, high: high * margin, logarithmic: true}
	decades := math.Log10(axis.high / axis.low)
	for power := int(math.Floor(math.Log10(axis.low))); power <= int(math.Ceil(math.Log10(axis.high))); power++ {
		for digit := 1; digit <= 9; digit++ {
			next := tick{value: float64(digit) * math.Pow10(power)}
			switch {
			case next.value < axis.low || next.value > axis.high:
				continue
			case decades < everyDigit, decades < someDigits && (digit == 1 || digit == 2 || digit == 5):
				next.label = strconv.FormatFloat(next.value, 'f', max(0, -power), 64)
			case digit == 1 && (decades < everyPower || power%2 == 0):
				next.label = powerOfTen(power)
			}
			axis.ticks = append(axis.ticks, next)
		}
	}
	return axis
}

func powerOfTen(power int) string {
	if power == 0 || power == 1 {
		return strconv.Itoa(1 + 9*power)
	}
	return `10<tspan dy="-5" font-size="9">` + strings.Replace(strconv.Itoa(power), "-", "−", 1) + `</tspan>`
}

// Categories puts names at 0, 1 and so on. Of many, only some are written.
func Categories(label string, names []string) Axis {
	axis := Axis{Label: label, low: -0.4, high: float64(len(names)) - 0.6}
	stride := (len(names) + mostNames - 1) / mostNames
	for index, name := range names {
		axis.ticks = append(axis.ticks, tick{value: float64(index)})
		if index%stride == 0 {
			axis.ticks[index].label = Escape(shorten(name, nameCharacters*stride/len(names)))
		}
	}
	return axis
}

// Approximate stays finite, for an axis.
func Approximate(cost *big.Int) float64 {
	const largest = 1e300
	value, _ := cost.Float64()
	return min(max(value, -largest), largest)
}

// share is where a value lies, from 0 to 1. One off the axis lies at its end.
func (a Axis) share(value float64) float64 {
	value = min(max(value, a.low), a.high)
	if a.logarithmic {
		return math.Log(value/a.low) / math.Log(a.high/a.low)
	}
	return (value - a.low) / (a.high - a.low)
}
