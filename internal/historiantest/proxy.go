package historiantest

import (
	"io"
	"math"
	"math/rand/v2"
	"net"
	"net/url"
	"sync"
	"sync/atomic"
	"testing"
)

// A Proxy passes connections on to one of the servers here, and drops them at random points.
type Proxy struct {
	// URL is the server's, with the proxy's port.
	URL   string
	drops atomic.Int64
}

// Drops counts the connections dropped so far.
func (p *Proxy) Drops() int { return int(p.drops.Load()) }

// StartProxy drops each connection once the server has sent between half of meanBytes and one and a half times that.
// With zero it drops none.
func StartProxy(t testing.TB, serverURL string, meanBytes int64, seed uint64) *Proxy {
	t.Helper()
	address, err := url.Parse(serverURL)
	must(t, err)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	server := address.Host
	address.Host = listener.Addr().String()
	p := &Proxy{URL: address.String()}

	var running sync.WaitGroup
	t.Cleanup(func() {
		_ = listener.Close()
		running.Wait()
	})
	random := rand.New(rand.NewPCG(seed, 0))
	running.Go(func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			allowed := int64(math.MaxInt64)
			if meanBytes > 0 {
				allowed = meanBytes/2 + random.Int64N(meanBytes)
			}
			go p.relay(client, server, allowed)
		}
	})
	return p
}

func (p *Proxy) relay(client net.Conn, address string, allowed int64) {
	defer func() { _ = client.Close() }()
	server, err := net.Dial("tcp", address)
	if err != nil {
		return
	}
	go func() {
		_, _ = io.Copy(server, client)
		_ = server.Close()
	}()
	if _, err := io.CopyN(client, server, allowed); err == nil {
		p.drops.Add(1)
	}
}
