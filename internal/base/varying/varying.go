// Package varying writes numbers in as few bytes as they need.
package varying

// Append is binary.AppendUvarint, whose package is slow to initialise.
func Append(to []byte, number uint64) []byte {
	const bits, more = 7, 0x80
	for ; number >= more; number >>= bits {
		to = append(to, byte(number)|more)
	}
	return append(to, byte(number))
}
