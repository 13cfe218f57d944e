package piweb

import (
	"cmp"
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/foulcast/foulcast/datasets/historian/internal/backoff"
	"github.com/foulcast/foulcast/datasets/historian/internal/source"
	"github.com/foulcast/foulcast/datasets/historian/internal/trust"
)

const (
	requestTimeout = 90 * time.Second
	connectTimeout = 15 * time.Second
	mostRedirects  = 5
	// largestAnswer holds largestPage values, after any decompression.
	largestAnswer = 64 << 20
)

var errRedirect = errors.New("the redirect was not followed")

func newHTTPClient(s source.Settings, base *url.URL) (*http.Client, error) {
	config := &tls.Config{MinVersion: tls.VersionTLS12}
	if s.Trust != "" {
		trusted, err := trust.Load(s.Trust)
		if err != nil {
			return nil, err
		}
		config.RootCAs = trust.Pool(trusted)
	}
	if s.Certificate != "" || s.Key != "" {
		pair, err := tls.LoadX509KeyPair(s.Certificate, s.Key)
		if err != nil {
			return nil, fmt.Errorf("certificate and key must be a pair of PEM files: %w", err)
		}
		config.Certificates = []tls.Certificate{pair}
	}
	return &http.Client{
		Timeout: requestTimeout,
		Transport: &http.Transport{
			Proxy:               http.ProxyFromEnvironment,
			DialContext:         (&net.Dialer{Timeout: connectTimeout}).DialContext,
			TLSClientConfig:     config,
			TLSHandshakeTimeout: connectTimeout,
			IdleConnTimeout:     requestTimeout,
		},
		// The standard client would send the login on to another port, or to a subdomain.
		CheckRedirect: func(next *http.Request, earlier []*http.Request) error {
			if origin(next.URL) != origin(base) {
				return fmt.Errorf("%w: it leads to %s. If that is the historian, put it in url",
					errRedirect, origin(next.URL))
			}
			if len(earlier) > mostRedirects {
				return fmt.Errorf("%w: it leads in a circle. Check the url", errRedirect)
			}
			return nil
		},
	}, nil
}

func origin(u *url.URL) string {
	port := cmp.Or(u.Port(), map[string]string{"http": "80", "https": "443"}[u.Scheme])
	return u.Scheme + "://" + net.JoinHostPort(strings.ToLower(u.Hostname()), port)
}

// get asks for a resource until it has a whole answer, which check, if given, also accepts.
func get[T any](ctx context.Context, c *client, path string, query url.Values, check func(T) error) (T, error) {
	address := c.base.JoinPath(path)
	address.RawQuery = query.Encode()
	var answer T
	err := backoff.Do(ctx, func() error {
		body, err := c.fetch(ctx, address)
		if err != nil {
			return err
		}
		answer = *new(T)
		if err := json.Unmarshal(body, &answer); err != nil {
			return fmt.Errorf("the answer is not that of a PI Web API (%w). Check the url", err)
		}
		if check != nil {
			return check(answer)
		}
		return nil
	})
	return answer, err
}

// fetch makes one request, and returns a body of JSON that reports no failure.
func (c *client) fetch(ctx context.Context, address *url.URL) ([]byte, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address.String(), nil)
	if err != nil {
		return nil, err
	}
	request.Header.Set("Accept", "application/json")
	request.Header.Set("User-Agent", "foulcast")
	if s := c.settings; s.User != "" {
		request.SetBasicAuth(s.User, string(s.Secret))
	} else if s.Secret != "" {
		request.Header.Set("Authorization", "Bearer "+string(s.Secret))
	}
	response, err := c.http.Do(request)
	if err != nil {
		return nil, c.unanswered(err)
	}
	defer func() { _ = response.Body.Close() }()
	c.reached = true
	body, err := io.ReadAll(io.LimitReader(response.Body, largestAnswer+1))
	if err != nil {
		return nil, backoff.Passing(fmt.Errorf("the answer was cut off: %w", err), 0)
	}
	if len(body) > largestAnswer {
		return nil, fmt.Errorf("the answer is over %d MiB. Check the url", largestAnswer>>20)
	}
	return body, c.failure(response, body)
}

// unanswered explains a request that got no answer.
func (c *client) unanswered(err error) error {
	if wrapped, ok := errors.AsType[*url.Error](err); ok {
		err = wrapped.Err // A redirect's address may hold a token.
	}
	if bad, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return fmt.Errorf("the server's certificate (%s) is not trusted: %w. Use the host name that it bears, and "+
			"set trust to a file with the certificate of its authority",
			trust.Describe(bad.UnverifiedCertificates[0]), bad.Err)
	}
	if errors.Is(err, errRedirect) {
		return err
	}
	network, ok := errors.AsType[*net.OpError](err)
	wrongAddress := ok && network.Op == "dial" && !c.reached
	if wrongAddress || errors.Is(err, http.ErrSchemeMismatch) {
		return fmt.Errorf("cannot connect: %w. Check the url, and that the server is running", err)
	}
	return backoff.Passing(fmt.Errorf("no answer: %w", err), 0)
}
