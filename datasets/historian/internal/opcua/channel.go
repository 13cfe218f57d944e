package opcua

import (
	"context"
	"net"
	"time"

	"github.com/gopcua/opcua/ua"
	"github.com/gopcua/opcua/uacp"
	"github.com/gopcua/opcua/uasc"
)

const (
	connectTimeout = 30 * time.Second
	requestTimeout = 90 * time.Second
	// partingTimeout bounds the requests that only tidy up.
	partingTimeout  = 2 * time.Second
	channelLifetime = time.Hour
	largestAnswer   = 16 << 20
)

// A channel is a secure channel, with a session once it has logged in.
//
// It stands in for the library's own Client, which encrypts the password for whichever certificate the server
// sends last, and does not show which one that was.
type channel struct {
	conn    *uacp.Conn
	secure  *uasc.SecureChannel
	session *ua.NodeID
}

func openChannel(ctx context.Context, address string, config *uasc.Config) (*channel, error) {
	limits := *uacp.DefaultClientACK
	limits.MaxMessageSize = largestAnswer
	conn, err := (&uacp.Dialer{Dialer: &net.Dialer{}, ClientACK: &limits}).Dial(ctx, address)
	if err != nil {
		return nil, err
	}
	config.Lifetime = uint32(channelLifetime.Milliseconds())
	config.RequestTimeout = requestTimeout
	// Nothing reads the errors here, since each also fails a request.
	secure, err := uasc.NewSecureChannel(address, conn, config, make(chan error, 1))
	if err == nil {
		err = secure.Open(ctx)
	}
	if err != nil {
		_ = conn.Close()
		return nil, err
	}
	return &channel{conn: conn, secure: secure}, nil
}

func (c *channel) call(ctx context.Context, request ua.Request) (ua.Response, error) {
	var response ua.Response
	err := c.secure.SendRequest(ctx, request, c.session, func(r ua.Response) error {
		response = r
		return nil
	})
	return response, err
}

// close ignores errors: the server ends by itself what it is not told to end.
func (c *channel) close() {
	ctx, cancel := context.WithTimeout(context.Background(), partingTimeout)
	defer cancel()
	_ = c.conn.SetWriteDeadline(time.Now().Add(partingTimeout))
	if c.session != nil {
		_, _ = c.call(ctx, &ua.CloseSessionRequest{DeleteSubscriptions: true})
	}
	_ = c.secure.Close()
	_ = c.conn.Close()
}
