// Package piweb reads the history of PI points through the PI Web API. It sends only GET requests, to addresses
// that it builds from the user's URL: the Links in an answer are never followed.
package piweb

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"

	"github.com/foulcast/foulcast/datasets/historian/internal/source"
)

type client struct {
	settings source.Settings
	base     *url.URL
	http     *http.Client
	// reached is set once the server has answered. Until then, failing to connect is taken for a wrong address.
	reached  bool
	pageSize int
	points   map[string]point
}

type point struct {
	WebID            string `json:"WebId"`
	EngineeringUnits string
}

// Open checks the address, the certificate and the login with one request.
func Open(ctx context.Context, s source.Settings) (source.Client, error) {
	base, err := url.Parse(s.URL)
	if err != nil {
		return nil, errors.New("the url must be like https://host/piwebapi")
	}
	c := &client{settings: s, base: base, pageSize: pageSize, points: map[string]point{}}
	if c.http, err = newHTTPClient(s, base); err != nil {
		return nil, err
	}
	if err := c.findArchive(ctx); err != nil {
		c.http.CloseIdleConnections()
		return nil, fmt.Errorf("%s: %w", base.Host, err)
	}
	return c, nil
}

// findArchive takes the only Data Archive that there is, if the settings name none.
func (c *client) findArchive(ctx context.Context) error {
	type archive struct{ Name string }
	list, err := get[struct{ Items []archive }](ctx, c, "dataservers", nil, nil)
	if hasStatus(err, http.StatusNotFound) {
		return fmt.Errorf("%w. The url should end like /piwebapi", err)
	}
	if err == nil && c.settings.Server == "" && len(list.Items) == 1 {
		c.settings.Server = list.Items[0].Name
	}
	return err
}

func (c *client) point(ctx context.Context, tag string) (point, error) {
	if p, ok := c.points[tag]; ok {
		return p, nil
	}
	path := tag
	if !strings.HasPrefix(tag, `\\`) {
		if c.settings.Server == "" {
			return point{}, errors.New("the PI Data Archive that holds it is not known. Set server to its name")
		}
		path = `\\` + strings.TrimPrefix(c.settings.Server, `\\`) + `\` + tag
	}
	p, err := get[point](ctx, c, "points", url.Values{"path": {path}}, nil)
	if hasStatus(err, http.StatusNotFound) {
		return point{}, fmt.Errorf("%w: no point %s. Check its name, and that this user may read it",
			source.ErrTag, path)
	}
	if err != nil {
		return point{}, err
	}
	if p.WebID == "" {
		return point{}, errors.New("the answer holds no WebId. Check that the url is that of a PI Web API")
	}
	c.points[tag] = p
	return p, nil
}

// Unit returns the point's engineering units.
func (c *client) Unit(ctx context.Context, tag string) (string, error) {
	p, err := c.point(ctx, tag)
	return p.EngineeringUnits, c.about(tag, err)
}

// about says where an error arose, and marks a refusal of this tag alone.
func (c *client) about(tag string, err error) error {
	if err == nil {
		return nil
	}
	if hasStatus(err, http.StatusBadRequest, http.StatusForbidden, http.StatusNotFound, http.StatusGone) {
		delete(c.points, tag)
		err = fmt.Errorf("%w: %w", source.ErrTag, err)
	}
	return fmt.Errorf("%s, tag %q: %w", c.base.Host, tag, err)
}

// Close drops the connections.
func (c *client) Close() error {
	c.http.CloseIdleConnections()
	return nil
}
