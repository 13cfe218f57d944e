package plant

import (
	"fmt"
	"slices"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
)

// Readings returns the description and the readings of the plant's folder of that name, as they are now.
func Readings(dir, name string, options datasets.Options) features.Member {
	folders, err := Scan(dir)
	if err != nil {
		return features.Member{Err: err}
	}
	i := slices.IndexFunc(folders, func(f Folder) bool { return f.Name == name })
	if i < 0 {
		return features.Member{Err: fmt.Errorf("%s no longer has a folder %q", dir, name)}
	}
	return folders[i].top.member(folders[i], options)
}
