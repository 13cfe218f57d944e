package plant

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"hash"
	"maps"
	"math"
	"os"
	"slices"
	"sort"

	"github.com/pelletier/go-toml/v2"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
)

// The keys that no fit depends on. Any other, even one that is added later, counts as a change of the exchanger.
var (
	unfittedKeys      = []string{"name", "limit", "pressure_limit", "costs", "network", "source"}
	unfittedPlantKeys = []string{"name", "source", "furnace", "cleaning", "blocked", "turnaround"}
	unfittedUnitKeys  = []string{"limit", "cost", "downtime", "can_bypass"}
)

// A content is all that an exchanger's models are fitted from.
type content struct {
	// described is a digest of the descriptions, less what only the questions and the network go by.
	described string
	// members begin with the exchanger itself. The other units of its train follow, whose instruments check its own.
	members []features.Member
}

func (t *top) contentOf(name string, m features.Member) content {
	c := content{members: []features.Member{m}}
	h := sha256.New()
	if _, joined := t.members[name]; joined {
		layout, _ := os.ReadFile(t.layout) // It has just been loaded.
		fmt.Fprintln(h, name, essence(datasets.Text(layout), unfittedPlantKeys))
		for _, other := range slices.Sorted(maps.Keys(t.members)) {
			if other != name && t.members[other].Err == nil {
				c.members = append(c.members, t.members[other])
			}
		}
	}
	for _, member := range c.members {
		e := member.Exchanger
		fmt.Fprintln(h, essence(e.Text(), unfittedKeys), e.Location, e.Location == nil)
		for _, column := range e.Columns() {
			fmt.Fprintf(h, "%q %q\n", column, e.Role(column))
		}
	}
	c.described = string(h.Sum(nil))
	return c
}

// essence words a TOML file without its comments, its layout and some of its keys.
func essence(text string, without []string) string {
	var keys map[string]any
	if toml.Unmarshal([]byte(text), &keys) != nil {
		return text
	}
	for _, key := range without {
		delete(keys, key)
	}
	units, _ := keys["unit"].([]any)
	for _, unit := range units {
		own, _ := unit.(map[string]any)
		for _, key := range unfittedUnitKeys {
			delete(own, key)
		}
	}
	return fmt.Sprintf("%#v", keys)
}

func (c content) table() *datasets.Table { return c.members[0].Table }

// upTo returns a digest of the descriptions and of the readings up to a time. Readings without times all count.
func (c content) upTo(time int64) string {
	h := sha256.New()
	h.Write([]byte(c.described))
	for _, m := range c.members {
		rows := m.Table.Len()
		if times := m.Table.Times; times != nil {
			rows = sort.Search(rows, func(row int) bool { return times[row] > time })
		}
		digestRows(h, m.Table, m.Exchanger.Columns(), rows)
	}
	return string(h.Sum(nil))
}

// beginning is a digest that later readings leave as it is.
func (c content) beginning() string {
	const firstRows = 24
	t := c.table()
	if len(t.Times) < firstRows {
		return c.upTo(math.MaxInt64)
	}
	return c.upTo(t.Times[firstRows-1])
}

func digestRows(h hash.Hash, t *datasets.Table, columns []string, rows int) {
	fmt.Fprintln(h, rows, t.Elapsed, t.Clock())
	raw := make([]byte, 0, sha256.BlockSize<<6)
	add := func(bits uint64) {
		if raw = binary.LittleEndian.AppendUint64(raw, bits); len(raw) == cap(raw) {
			h.Write(raw)
			raw = raw[:0]
		}
	}
	for _, time := range t.Times[:min(rows, len(t.Times))] {
		add(uint64(time))
	}
	for _, name := range columns {
		column, err := t.Column(name, "")
		if err != nil {
			continue
		}
		fmt.Fprintf(h, "%q %q %q\n", name, column.Unit, column.Labels[:min(rows, len(column.Labels))])
		for _, v := range column.Values[:min(rows, len(column.Values))] {
			add(math.Float64bits(v))
		}
	}
	h.Write(raw)
}
