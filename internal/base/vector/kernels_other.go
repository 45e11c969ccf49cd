//go:build !amd64

package vector

// Available offers only the portable kernel here, so nothing calls these.
const unavailable = "vector: a kernel for another processor"

func conjoinAVX2(*uint64, *uint64, *uint32, int, int, int)   { panic(unavailable) }
func conjoinAVX512(*uint64, *uint64, *uint32, int, int, int) { panic(unavailable) }
func countAVX2(*uint64, *uint64, *uint32, int, int)          { panic(unavailable) }
func countAVX512(*uint64, *uint64, *uint32, int, int)        { panic(unavailable) }

func combineAVX2([]float64, float64, *float64, int, []float64)   { panic(unavailable) }
func combineAVX512([]float64, float64, *float64, int, []float64) { panic(unavailable) }

func shortfallsAVX2(*[Lanes]float32, *[Lanes]float32, *uint32, int, *uint32, *uint32, int) {
	panic(unavailable)
}

func shortfallsAVX512(*[Lanes]float32, *[Lanes]float32, *uint32, int, *uint32, *uint32, int) {
	panic(unavailable)
}

func selectAVX2(*uint64, *uint32, int)   { panic(unavailable) }
func selectAVX512(*uint64, *uint32, int) { panic(unavailable) }
