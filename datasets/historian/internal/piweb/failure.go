package piweb

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/foulcast/foulcast/datasets/historian/internal/backoff"
)

var (
	// tooLarge matches the archive's limits on events and on time, and the server's limit on intervals.
	tooLarge = regexp.MustCompile(`\[-11091\]|\[-11140\]|intervals' is greater than the maximum`)
	// noGoodData matches the ways of saying that an interval has nothing to average.
	noGoodData = regexp.MustCompile(`(?i)\[-11059\]|no good data|insufficient good data|calc failed`)
)

const longestMessage = 300

var errSpanTooLong = errors.New("the archive finds the request too large")

// A refusal is an error status, whether in the header or in a WebException.
type refusal struct {
	status  int
	message string
}

func (r refusal) Error() string {
	text := fmt.Sprintf("the server answered %d %s", r.status, http.StatusText(r.status))
	if r.message != "" {
		text += fmt.Sprintf(" (%q)", r.message)
	}
	return text
}

func hasStatus(err error, statuses ...int) bool {
	r, ok := errors.AsType[refusal](err)
	return ok && slices.Contains(statuses, r.status)
}

// failure returns the error that an answer reports, if any. A status of 200 does not rule one out.
func (c *client) failure(response *http.Response, body []byte) error {
	var report struct {
		Errors       []string
		Message      string
		WebException *struct {
			StatusCode int
			Errors     []string
		}
	}
	unreadable := json.Unmarshal(body, &report)
	status, messages := response.StatusCode, report.Errors
	switch {
	case report.WebException != nil:
		status = cmp.Or(report.WebException.StatusCode, http.StatusInternalServerError)
		messages = report.WebException.Errors
	case status != http.StatusOK:
	case len(messages) > 0:
		status = http.StatusInternalServerError
	case bytes.HasPrefix(bytes.TrimSpace(body), []byte("<")):
		return errors.New("the answer is a web page. The url should end like /piwebapi")
	case unreadable != nil:
		return backoff.Passing(errors.New("the answer was cut off, or is not JSON"), 0)
	default:
		return nil
	}

	message := cmp.Or(strings.Join(messages, " "), report.Message)
	err := refusal{status, c.quotable(message)}
	switch {
	case tooLarge.MatchString(message):
		return fmt.Errorf("%w: %w", errSpanTooLong, err)
	case status == http.StatusUnauthorized:
		// Never tried again, which could lock the account.
		return fmt.Errorf("%w. Check the user and password, or the token. The server must allow Basic or Bearer "+
			"logins: Kerberos is not supported", err)
	case status == http.StatusForbidden:
		return fmt.Errorf("%w. Ask for read access for this user", err)
	case status == http.StatusTooManyRequests, status == http.StatusRequestTimeout,
		status >= http.StatusInternalServerError:
		return backoff.Passing(err, retryAfter(response.Header))
	}
	return err
}

// quotable shortens a server's message, after taking out the login in each form that it was sent.
func (c *client) quotable(message string) string {
	if secret := c.settings.Secret; secret != "" {
		basic := base64.StdEncoding.EncodeToString([]byte(c.settings.User + ":" + string(secret)))
		message = strings.NewReplacer(basic, secret.String(), string(secret), secret.String()).Replace(message)
	}
	return fmt.Sprintf("%.*s", longestMessage, message)
}

// retryAfter reads a number of seconds, or a date by the server's clock.
func retryAfter(header http.Header) time.Duration {
	text := header.Get("Retry-After")
	if seconds, err := strconv.ParseUint(text, 10, 32); err == nil {
		return time.Duration(seconds) * time.Second
	}
	then, err := http.ParseTime(text)
	if err != nil {
		return 0
	}
	if now, err := http.ParseTime(header.Get("Date")); err == nil {
		return then.Sub(now)
	}
	return time.Until(then)
}
