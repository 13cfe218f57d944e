package nn

import (
	"fmt"
	"slices"
)

// Trainer names a training algorithm.
type Trainer string

// The trainers. Bayes and LM take one step an epoch and default to 1000 epochs.
// Adam and Backprop split more than 256 rows into mini-batches, and default to
// 2000 epochs, or fewer where that would pass 40,000 steps.
const (
	Bayes    Trainer = "bayes"    // Levenberg-Marquardt with Bayesian regularisation
	LM       Trainer = "lm"       // Levenberg-Marquardt on the squared error alone
	Adam     Trainer = "adam"     // Kingma and Ba's method; default rate 0.01
	Backprop Trainer = "backprop" // gradient descent with momentum 0.9; default rate 0.05
)

// Config says how to train. The zero value trains ten hidden units by Bayes.
type Config struct {
	Hidden  []int   // units in each hidden layer; empty means one layer of 10
	Trainer Trainer // empty means Bayes
	Epochs  int     // the most epochs to run; 0 means the trainer's default
	Goal    float64 // stop once the training MSE is no more than this
	Rate    float64 // learning rate of Adam and Backprop; 0 means the default
	Seed    uint64  // decides the first weights and the order of mini-batches

	// Validation, if given, stops training after six epochs in a row that fail
	// to lower its error. However training ends, the weights that did best on it
	// are returned.
	Validation Data

	// Progress, if given, is called after each epoch with its number and the limit.
	Progress func(epoch, epochs int)
}

// sizes returns the layer sizes of the network to train on so many inputs.
func (c Config) sizes(inputs int) []int {
	if len(c.Hidden) == 0 {
		return []int{inputs, 10, 1}
	}
	return slices.Concat([]int{inputs}, c.Hidden, []int{1})
}

func (c Config) check(inputs int) error {
	switch {
	case c.Epochs < 0:
		return fmt.Errorf("epochs is %d: give a positive number, or 0 for the default", c.Epochs)
	case c.Goal < 0 || notFinite(c.Goal):
		return fmt.Errorf("the goal is %v: give a finite mean squared error, 0 or more", c.Goal)
	case c.Rate < 0 || notFinite(c.Rate):
		return fmt.Errorf("the learning rate is %v: give a finite positive number, or 0 for the default", c.Rate)
	}
	if v := c.Validation; len(v.X)+len(v.Y) > 0 {
		if err := v.check(); err != nil {
			return fmt.Errorf("validation data: %w", err)
		}
		if v.inputs() != inputs {
			return fmt.Errorf("validation data has %d inputs and training data %d: give both the same",
				v.inputs(), inputs)
		}
	}
	return checkSizes(c.sizes(inputs))
}
