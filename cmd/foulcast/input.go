package main

import (
	"github.com/spf13/cobra"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/views"
	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
)

// A source reads the files of a command.
type source struct {
	*app
	description string
	options     datasets.Options
}

func (a *app) source(*cobra.Command) *source {
	return &source{app: a, options: datasets.Options{Stdin: a.stdin}}
}

// describedSource is a source whose command takes an exchanger's description.
func (a *app) describedSource(cmd *cobra.Command) *source {
	s := a.source(cmd)
	cmd.Flags().StringVarP(&s.description, "exchanger", "e", "", "the exchanger's description, a TOML `file`")
	_ = cmd.MarkFlagFilename("exchanger", "toml")
	return s
}

// table reads files, in the time zone of the exchanger if there is one.
func (s *source) table(files []string, e *features.Exchanger) (*datasets.Table, error) {
	options := s.options
	if e != nil && options.Location == nil {
		options.Location = e.Location
	}
	s.inputs = append(s.inputs, files...)
	t, err := datasets.Read(files, options)
	if err != nil {
		return nil, err
	}
	s.warn(t.Notes)
	return t, nil
}

func (s *source) exchanger() (*features.Exchanger, error) {
	s.inputs = append(s.inputs, s.description)
	return features.Load(s.description)
}

// history reads and derives, and tells the user what was found.
func (s *source) history(files []string) (*features.History, error) {
	e, err := s.exchanger()
	if err != nil {
		return nil, err
	}
	t, err := s.table(files, e)
	if err != nil {
		return nil, err
	}
	h, err := features.Derive(e, t)
	if err != nil {
		return nil, err
	}
	s.say("%s", views.Summary(h))
	s.warn(h.Notes)
	return h, nil
}
