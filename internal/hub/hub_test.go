package hub

import (
	"cmp"
	"os"
	"path/filepath"
	"testing"
)

// This asks the check alone, so that nothing listens beyond loopback even if it fails.
func TestOnlyLoopbackGoesWithoutCredentials(t *testing.T) {
	for listen, loopback := range map[string]bool{
		"127.0.0.1:4222": true, "[::1]:0": true, "localhost:1": true,
		":4222": false, "0.0.0.0:4222": false, "[::]:4222": false, "192.0.2.1:4222": false, "localhost.example:4222": false,
	} {
		_, _, bare := Options{Listen: listen}.check()
		_, _, encrypted := Options{Listen: listen, Certificate: "c", Key: "k"}.check()
		_, _, withToken := Options{Listen: listen, Token: "t"}.check()
		if (bare == nil) != loopback || (encrypted == nil) != loopback || withToken != nil {
			t.Errorf("%s: %v, %v, %v", listen, bare, encrypted, withToken)
		}
	}
}

func TestStopRemovesOnlyATemporaryStore(t *testing.T) {
	for _, store := range []string{"", filepath.Join(t.TempDir(), "store")} {
		h, err := Start(Options{Listen: "127.0.0.1:0", Store: store})
		if err != nil {
			t.Fatal(err)
		}
		if err := h.Stop(); err != nil {
			t.Fatal(err)
		}
		if _, err := os.Stat(cmp.Or(store, h.temporary)); (err == nil) != (store != "") {
			t.Errorf("the store %q: %v", store, err)
		}
	}
}
