package models

import (
	"errors"
	"fmt"

	"github.com/foulcast/foulcast/nn"
)

// Options say how to train. Start from [DefaultOptions].
type Options struct {
	// Hidden lists the sizes of the hidden layers. Nil means one of 10, which
	// validation may widen to 25 for a plain table of 4000 rows or more.
	Hidden []int
	// AutoHidden searches for the size of a single hidden layer, in place of Hidden.
	AutoHidden bool
	Trainer    nn.Trainer
	// Epochs is the most to run; 0 leaves it to the trainer.
	Epochs int
	// Members is the number of networks whose mean is the prediction.
	Members int
	// Validation is the share of rows held out for scores and intervals. With
	// 0 there is one fit on all rows, and neither.
	Validation float64
	Seed       uint64
	// Study trains the study's networks as it configures them, in place of
	// Hidden, Trainer, Epochs and Members.
	Study bool
	// Progress, if set, is told how much of the work is done. Calls do not overlap.
	Progress func(done, total int)
}

// DefaultOptions returns the settings of the command line.
func DefaultOptions() Options {
	return Options{Trainer: nn.Bayes, Members: 5, Validation: 0.2, Seed: 1}
}

const mostMembers = 100

// Check reports the first setting that is out of range.
func (o Options) Check() error {
	switch {
	case o.Members < 1 || o.Members > mostMembers:
		return fmt.Errorf("members is %d: give 1 to %d", o.Members, mostMembers)
	case !(o.Validation >= 0 && o.Validation <= 0.9):
		return fmt.Errorf("validation is %g: give the share held out, from 0 to 0.9", o.Validation)
	case o.Epochs < 0:
		return errors.New("epochs is negative: give a positive number, or 0 for the trainer's default")
	}
	return nil
}
