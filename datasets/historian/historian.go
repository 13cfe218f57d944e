// Package historian reads the history of tags from a plant historian, over OPC UA or the PI Web API. It only ever
// reads. What is kept, and where, is the caller's business.
package historian

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/url"
	"strings"
	"time"

	"github.com/foulcast/foulcast/datasets/historian/internal/opcua"
	"github.com/foulcast/foulcast/datasets/historian/internal/piweb"
	"github.com/foulcast/foulcast/datasets/historian/internal/source"
)

type (
	// Settings say where a historian is, and how to log in to it.
	Settings = source.Settings
	// A Secret is a password or a token. It is hidden when printed, logged or encoded.
	Secret = source.Secret
	// A Reading is a tag's value at one time. The value is NaN where its quality is not good.
	Reading = source.Reading
)

// ErrTag is wrapped by an error that concerns one tag alone, such as an unknown name. Other tags can still be read.
var ErrTag = source.ErrTag

// protocols opens a client for each scheme of a URL.
var protocols = map[string]func(context.Context, Settings) (source.Client, error){
	"opc.tcp": opcua.Open,
	"https":   piweb.Open,
	"http":    piweb.Open,
}

// A Connection is an open historian. It serves one call at a time.
type Connection struct {
	client   source.Client
	settings Settings
}

// Open connects to a historian. It refuses to send a login unencrypted to another machine,
// unless the settings allow it.
func Open(ctx context.Context, s Settings) (*Connection, error) {
	// The URL is not quoted until it is known to hold no password.
	address, err := url.Parse(s.URL)
	if err != nil || address.Host == "" || protocols[address.Scheme] == nil {
		return nil, errors.New("the url must be like opc.tcp://host:4840 or https://host/piwebapi")
	}
	if address.User != nil {
		return nil, errors.New("the url must not hold a user or a password")
	}
	if exposesLogin(s, address) && !s.AllowUnencryptedLogin {
		return nil, fmt.Errorf("the login would travel unencrypted to %s. Use an encrypted connection, "+
			"or set allow_unencrypted_login", address.Host)
	}
	client, err := protocols[address.Scheme](ctx, s)
	if err != nil {
		return nil, hide(err, s.Secret)
	}
	return &Connection{client, s}, nil
}

// Read returns a tag's readings from one time up to but not including another, oldest first: all of them, or an
// error. Averages start at from, and an unfinished last one is left out.
func (c *Connection) Read(ctx context.Context, tag string, from, to time.Time) ([]Reading, error) {
	if each := c.settings.Average; each > 0 {
		to = from.Add(to.Sub(from).Truncate(each))
	}
	if !to.After(from) {
		return nil, nil
	}
	readings, err := c.client.Read(ctx, tag, from, to)
	if err != nil {
		return nil, hide(err, c.settings.Secret)
	}
	return readings, nil
}

// Unit returns a tag's engineering unit as the historian spells it, or "" if it has none.
func (c *Connection) Unit(ctx context.Context, tag string) (string, error) {
	unit, err := c.client.Unit(ctx, tag)
	return unit, hide(err, c.settings.Secret)
}

// Close ends the connection.
func (c *Connection) Close() error { return hide(c.client.Close(), c.settings.Secret) }

func exposesLogin(s Settings, address *url.URL) bool {
	plain := address.Scheme == "http" || address.Scheme == "opc.tcp" && (s.Security == "none" || s.Security == "sign")
	host := address.Hostname()
	local := host == "localhost" || net.ParseIP(host).IsLoopback()
	return s.Secret != "" && plain && !local
}

// hide takes the secret out of an error's text, since a server may repeat what it was sent.
func hide(err error, secret Secret) error {
	if err == nil || secret == "" || !strings.Contains(err.Error(), string(secret)) {
		return err
	}
	return hiddenError{strings.ReplaceAll(err.Error(), string(secret), secret.String()), err}
}

type hiddenError struct {
	text  string
	cause error
}

func (e hiddenError) Error() string        { return e.text }
func (e hiddenError) Is(target error) bool { return errors.Is(e.cause, target) }
