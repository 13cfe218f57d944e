package main

import (
	"github.com/spf13/cobra"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/cache"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
)

// refitFlag is for a command that loads a plant's folders.
func (a *app) refitFlag(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&a.refit, "refit", false,
		"fit the models afresh, whatever is kept in the cache ("+cache.Variable+" names its folder, or is off)")
}

// cached lets a job keep its work in the user's cache.
func (a *app) cached(job plant.Job) plant.Job {
	return a.cachedWarning(job, func(err error) { a.warn([]string{err.Error()}) })
}

// cachedWarning is cached for a command that has its own way to warn of a cache that cannot be written.
func (a *app) cachedWarning(job plant.Job, warn func(error)) plant.Job {
	job.Cache = cache.Users(warn)
	if a.refit {
		job.Refit = plant.RefitAlways
	}
	return job
}
