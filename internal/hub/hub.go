// Package hub is an embedded NATS server with JetStream, for those who run none.
package hub

import (
	"errors"
	"fmt"
	"net"
	"net/netip"
	"os"
	"strconv"
	"time"

	"github.com/nats-io/nats-server/v2/server"
)

// Options describes a hub.
type Options struct {
	// Listen is HOST:PORT. Port 0 picks a free one.
	Listen string
	// Token, if not empty, is asked of every client.
	Token string
	// Certificate and Key turn TLS on. With a CA, clients need a certificate from it.
	Certificate, Key, CA string
	// Store is the folder for the streams. If empty, a temporary one is removed at Stop.
	Store string
}

// Hub is a running server.
type Hub struct {
	// URL is where clients find it.
	URL       string
	server    *server.Server
	temporary string
}

// check refuses options under which a stranger could hand out jobs, or answer them.
func (o Options) check() (host string, port int, err error) {
	host, digits, err := net.SplitHostPort(o.Listen)
	number, badPort := strconv.ParseUint(digits, 10, 16)
	if host == "localhost" {
		host = "127.0.0.1" // a name might resolve to anything
	}
	address, _ := netip.ParseAddr(host)
	switch {
	case err != nil || badPort != nil:
		return "", 0, fmt.Errorf("%q is not an address such as 127.0.0.1:4222", o.Listen)
	case (o.Certificate == "") != (o.Key == "") || o.CA != "" && o.Key == "":
		return "", 0, errors.New("TLS needs both a certificate and its key")
	case !address.IsLoopback() && o.Token == "" && o.CA == "":
		return "", 0, fmt.Errorf("%s is not a loopback address, so the hub needs credentials: a token, or a CA for clients' certificates", o.Listen)
	}
	return host, int(number), nil
}

// Start returns when the hub takes connections.
func Start(options Options) (_ *Hub, err error) {
	host, port, err := options.check()
	if err != nil {
		return nil, err
	}
	settings := &server.Options{Host: host, Port: port, Authorization: options.Token, JetStream: true, StoreDir: options.Store, NoLog: true, NoSigs: true}
	if port == 0 {
		settings.Port = server.RANDOM_PORT
	}
	scheme := "nats://"
	if options.Key != "" {
		scheme, settings.TLSVerify, settings.TLSTimeout = "tls://", options.CA != "", 5
		settings.TLSConfig, err = server.GenTLSConfig(&server.TLSConfigOpts{
			CertFile: options.Certificate, KeyFile: options.Key, CaFile: options.CA, Verify: settings.TLSVerify,
		})
		if err != nil {
			return nil, err
		}
	}
	// The server would only log why it cannot listen.
	probe, err := net.Listen("tcp", net.JoinHostPort(host, strconv.Itoa(port)))
	if err != nil {
		return nil, err
	}
	h := &Hub{}
	if err = probe.Close(); err == nil && options.Store != "" {
		err = os.MkdirAll(options.Store, 0o700)
	} else if err == nil {
		h.temporary, err = os.MkdirTemp("", "racesat-hub-")
		settings.StoreDir = h.temporary
	}
	if err == nil {
		h.server, err = server.NewServer(settings)
	}
	if err != nil {
		return nil, errors.Join(err, h.Stop())
	}
	if h.server.Start(); !h.server.ReadyForConnections(10 * time.Second) {
		return nil, errors.Join(fmt.Errorf("the server did not start on %s with its store in %s", options.Listen, settings.StoreDir), h.Stop())
	}
	h.URL = scheme + h.server.Addr().String()
	return h, nil
}

// Stop ends the server, and removes a temporary store.
func (h *Hub) Stop() error {
	if h.server != nil {
		h.server.Shutdown()
		h.server.WaitForShutdown()
	}
	return os.RemoveAll(h.temporary)
}
