package trial

import (
	"fmt"
	"os"
	"path/filepath"
)

const (
	shardName  = "shard-%d-of-%d"
	mostShards = 100_000
)

// Shard is part Number, from 1, of Count parts of the work. The zero Shard is all of it.
//
// Each keeps a folder of its own inside the common one, as a batch system's machines can seldom
// append to one file safely.
type Shard struct{ Number, Count int }

// Check fails if there is no such part.
func (s Shard) Check() error {
	if s != (Shard{}) && (s.Number < 1 || s.Number > s.Count || s.Count > mostShards) {
		return fmt.Errorf("there is no shard %d of %d; they count from 1, up to %d", s.Number, s.Count, mostShards)
	}
	return nil
}

// Has reports whether a piece of the work, counted from 0, is the Shard's.
func (s Shard) Has(piece int) bool { return s.Count == 0 || piece%s.Count == s.Number-1 }

// In is the Shard's folder.
func (s Shard) In(folder string) string {
	if s.Count == 0 {
		return folder
	}
	return filepath.Join(folder, fmt.Sprintf(shardName, s.Number, s.Count))
}

// ShardsIn lists the shards' folders in a folder.
func ShardsIn(folder string) (folders []string) {
	entries, _ := os.ReadDir(folder) // whoever opens the folder reports why it cannot
	for _, entry := range entries {
		var s Shard
		if _, err := fmt.Sscanf(entry.Name(), shardName, &s.Number, &s.Count); err == nil && s.In("") == entry.Name() {
			folders = append(folders, s.In(folder))
		}
	}
	return folders
}
