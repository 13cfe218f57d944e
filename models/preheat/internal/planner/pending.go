package planner

import (
	"context"
	"errors"
)

// Cost runs a schedule through time. Its cleanings may start at any time before the horizon.
func (p *Problem) Cost(cleanings []Cleaning) (*Outcome, error) { return nil, errors.ErrUnsupported }

// Optimise searches for the cheapest schedule. Its error is a *Conflict where the constraints cannot all hold.
func (p *Problem) Optimise(ctx context.Context, options Options) (*Plan, error) {
	return nil, errors.ErrUnsupported
}
