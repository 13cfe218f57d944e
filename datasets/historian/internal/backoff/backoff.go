// Package backoff tries a request to a historian again, after longer and longer waits. It speaks no protocol.
package backoff

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"time"
)

const (
	tries     = 8
	firstWait = 50 * time.Millisecond
	// patience is the longest time spent on one request, so that a source that hangs is soon reported as down.
	patience = 3 * time.Minute
)

type passing struct {
	error
	wait time.Duration
}

func (p passing) Unwrap() error { return p.error }

// Passing marks a failure that may pass. The next try waits at least as long as given.
func Passing(err error, wait time.Duration) error { return passing{err, wait} }

// Do calls try until it succeeds, fails with an error that is not marked as passing, or has failed too often.
func Do(ctx context.Context, try func() error) error {
	start := time.Now()
	for n := 1; ; n++ {
		err := try()
		if err != nil && ctx.Err() != nil {
			return ctx.Err()
		}
		var failure passing
		if !errors.As(err, &failure) {
			return err
		}
		// The jitter keeps several clients from coming back together.
		wait := max(failure.wait, firstWait<<(n-1)+rand.N(firstWait))
		if n == tries || wait > patience-time.Since(start) {
			return fmt.Errorf("%w. Gave up after try %d: check the server and the network, and try later",
				failure.error, n)
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(wait):
		}
	}
}
