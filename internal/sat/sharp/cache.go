package sharp

import (
	"hash/maphash"
	"math/big"
	"sync"
)

const (
	shards = 64
	// entryBytes is what a count takes beside its key and its digits, with room for the map to grow.
	entryBytes = 128
)

// A cache has two generations. When the young one has half the memory, the old one goes, but for
// the counts that were used meanwhile.
type cache struct {
	seed   maphash.Seed
	room   int64 // for a generation of a shard
	shards [shards]shard
}

type shard struct {
	sync.Mutex
	young, old map[string]*big.Int
	bytes      int64
}

func newCache(memory int64) *cache {
	return &cache{seed: maphash.MakeSeed(), room: memory / shards / 2}
}

func (c *cache) lock(key string) *shard {
	s := &c.shards[maphash.String(c.seed, key)%shards]
	s.Lock()
	return s
}

// find gives a count that must not be changed, or nil.
func (c *cache) find(key string) *big.Int {
	s := c.lock(key)
	defer s.Unlock()
	count := s.young[key]
	if count == nil && s.old[key] != nil {
		count = s.old[key]
		s.keep(key, count, c.room)
	}
	return count
}

func (c *cache) keep(key string, count *big.Int) {
	s := c.lock(key)
	defer s.Unlock()
	s.keep(key, count, c.room)
}

func (s *shard) keep(key string, count *big.Int, room int64) {
	if s.young == nil || s.bytes > room {
		s.old, s.young, s.bytes = s.young, map[string]*big.Int{}, 0
	}
	s.young[key] = count
	s.bytes += int64(entryBytes + len(key) + count.BitLen()/8)
}
