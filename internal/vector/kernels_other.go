//go:build !amd64

package vector

// Available offers only the portable kernel here, so nothing calls these.
const unavailable = "vector: a kernel for another processor"

func conjoinAVX2(*uint64, *uint64, *uint32, int, int, int)   { panic(unavailable) }
func conjoinAVX512(*uint64, *uint64, *uint32, int, int, int) { panic(unavailable) }
func countAVX2(*uint64, *uint64, *uint32, int, int)          { panic(unavailable) }
func countAVX512(*uint64, *uint64, *uint32, int, int)        { panic(unavailable) }
