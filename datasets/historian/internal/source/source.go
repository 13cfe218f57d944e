// Package source holds what the protocols and their front share: a source's settings, and the readings that come
// back. It speaks no protocol.
package source

import (
	"context"
	"errors"
	"time"
)

// Settings say where a historian is, and how to log in to it.
type Settings struct {
	// URL also gives the protocol: opc.tcp://host:4840 for OPC UA, or https://host/piwebapi for the PI Web API.
	URL string
	// Server is the PI Data Archive that holds the tags, unless a tag is a whole path such as \\server\tag.
	Server string
	// Average is the length of the averages to ask for. Zero asks for the values as they were recorded.
	Average time.Duration

	// User logs in with Secret as the password. For the PI Web API, a Secret without a User is a bearer token.
	User   string
	Secret Secret
	// AllowUnencryptedLogin lets a login go to another machine over plain HTTP or unencrypted OPC UA.
	AllowUnencryptedLogin bool

	// Trust is a file that holds the server's certificate, or that of the authority that signed it.
	Trust string
	// Certificate and Key are the files with which this client proves who it is.
	Certificate, Key string
	// Security is the OPC UA message security: "encrypt" (also meant by ""), "sign" or "none".
	Security string
}

// A Secret is a password or a token. It is hidden when printed, logged or encoded; string(s) gives its text.
type Secret string

const hidden = "(secret)"

// String hides the secret.
func (Secret) String() string { return hidden }

// GoString hides the secret.
func (Secret) GoString() string { return hidden }

// MarshalText hides the secret.
func (Secret) MarshalText() ([]byte, error) { return []byte(hidden), nil }

// A Reading is a tag's value at one time. An average bears the time at which its interval starts.
type Reading struct {
	Time time.Time
	// Value is NaN where the historian holds a state, or a value whose quality is not good.
	Value float64
}

// ErrTag is wrapped by an error that concerns one tag alone, such as an unknown name. Other tags can still be read.
var ErrTag = errors.New("the tag cannot be read")

// A Client is an open connection in one protocol. It only ever reads, and serves one call at a time.
type Client interface {
	// Read returns a tag's readings from one time up to but not including another, oldest first, one for each
	// time. It returns all of them or an error. Averages start at from, and the span is a whole number of them.
	Read(ctx context.Context, tag string, from, to time.Time) ([]Reading, error)
	// Unit returns a tag's engineering unit as the historian spells it, or "" if it has none.
	Unit(ctx context.Context, tag string) (string, error)
	Close() error
}
