// Package opcua reads the history of variables from an OPC UA server. It calls only services that read, and
// connects only to the address that the user gave, whichever the server advertises.
package opcua

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/url"
	"slices"

	"github.com/gopcua/opcua/id"
	"github.com/gopcua/opcua/ua"

	"github.com/foulcast/foulcast/datasets/historian/internal/backoff"
	"github.com/foulcast/foulcast/datasets/historian/internal/source"
)

// A caller sends a request to a server, and returns its response.
type caller interface {
	call(context.Context, ua.Request) (ua.Response, error)
	close()
}

type client struct {
	settings source.Settings
	host     string
	connect  func(context.Context) (caller, error)
	// session is nil after a failure, until the next request.
	session caller
	// nodes is kept for one session only, since a restarted server may number its namespaces anew.
	nodes     map[string]*ua.NodeID
	pageSize  uint32
	aggregate uint32
}

// Open connects and logs in.
func Open(ctx context.Context, s source.Settings) (source.Client, error) {
	address, err := url.Parse(s.URL)
	if err != nil {
		return nil, errors.New("the url must be like opc.tcp://host:4840")
	}
	d, err := newDialer(s, address.Hostname())
	if err != nil {
		return nil, err
	}
	c := newClient(s, address.Host, d.connect)
	err = backoff.Do(ctx, func() error {
		err := c.reconnect(ctx)
		if network, ok := errors.AsType[*net.OpError](err); ok && network.Op == "dial" {
			return fmt.Errorf("cannot connect: %w. Check the url, and that the server is running", err)
		}
		return c.judge(err)
	})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", c.host, err)
	}
	return c, nil
}

func newClient(s source.Settings, host string, connect func(context.Context) (caller, error)) *client {
	return &client{
		settings: s, host: host, connect: connect,
		pageSize: pageSize, aggregate: id.AggregateFunction_TimeAverage,
	}
}

func (c *client) reconnect(ctx context.Context) error {
	if c.session != nil {
		return nil
	}
	session, err := c.connect(ctx)
	if err != nil {
		return err
	}
	c.session, c.nodes = session, map[string]*ua.NodeID{}
	return nil
}

// withNode does some work on a tag's node, and does it again in a new session after a failure that may pass.
func (c *client) withNode(ctx context.Context, tag string, work func(*ua.NodeID) error) error {
	err := backoff.Do(ctx, func() error {
		if err := c.reconnect(ctx); err != nil {
			return c.judge(err)
		}
		node, err := c.node(ctx, tag)
		if err != nil {
			return c.judge(err)
		}
		return c.judge(work(node))
	})
	if err != nil {
		return fmt.Errorf("%s, tag %q: %w", c.host, tag, err)
	}
	return nil
}

// passingStatuses tell of the connection or of the server's load, not of what was asked.
var passingStatuses = []ua.StatusCode{
	ua.StatusBadTimeout, ua.StatusBadRequestTimeout, ua.StatusBadCommunicationError, ua.StatusBadNoCommunication,
	ua.StatusBadConnectionClosed, ua.StatusBadServerNotConnected, ua.StatusBadServerHalted, ua.StatusBadShutdown,
	ua.StatusBadSecureChannelClosed, ua.StatusBadSecureChannelIDInvalid, ua.StatusBadTCPSecureChannelUnknown,
	ua.StatusBadSessionClosed, ua.StatusBadSessionIDInvalid, ua.StatusBadSessionNotActivated,
	ua.StatusBadTooManySessions, ua.StatusBadTCPServerTooBusy, ua.StatusBadResourceUnavailable,
	ua.StatusBadOutOfMemory, ua.StatusBadContinuationPointInvalid, ua.StatusBadNoContinuationPoints,
	ua.StatusBadDataUnavailable, ua.StatusBadInternalError, ua.StatusBadUnexpectedError,
}

// judge marks a failure that may pass, and ends the session in which it came.
func (c *client) judge(err error) error {
	status, _ := errors.AsType[ua.StatusCode](err)
	if !dropped(err) && !slices.Contains(passingStatuses, status) {
		return err
	}
	_ = c.Close()
	if errors.Is(err, io.EOF) {
		err = fmt.Errorf("the connection was closed: %w", err)
	}
	return backoff.Passing(err, 0)
}

func dropped(err error) bool {
	_, network := errors.AsType[net.Error](err)
	return network || errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)
}

// Close ends the session.
func (c *client) Close() error {
	if c.session != nil {
		c.session.close()
		c.session = nil
	}
	return nil
}

// ask sends a request whose response is of type R.
func ask[R ua.Response](ctx context.Context, server caller, request ua.Request) (R, error) {
	response, err := server.call(ctx, request)
	typed, ok := response.(R)
	if err == nil && !ok {
		err = ua.StatusBadUnknownResponse
	}
	return typed, err
}

// The top two bits of a status are its severity, and the lower sixteen are flags.
func good(status ua.StatusCode) bool          { return status>>30 == 0 }
func bad(status ua.StatusCode) bool           { return status>>31 == 1 }
func code(status ua.StatusCode) ua.StatusCode { return status &^ 0xFFFF }
