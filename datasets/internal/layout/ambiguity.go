package layout

// An Ambiguity is what a file cannot settle, and one option can.
type Ambiguity struct {
	// Option is named as the command's flag is, such as "date-order".
	Option string
	// Choices are the values that would settle it. For a zone or quality codes they are only the likely ones.
	Choices []string

	message string
}

func (a *Ambiguity) Error() string { return a.message }

// ask is [reader.doubt] for what an option would settle.
func (r *reader) ask(option string, choices []string, cause, assumed string) error {
	if err := r.doubt(cause, assumed); err != nil {
		return &Ambiguity{Option: option, Choices: choices, message: err.Error()}
	}
	return nil
}
