package present

import (
	"cmp"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
)

var inputWords = map[string]string{
	"q_w":             "Duty",
	"lmtd_k":          "LMTD",
	"gs_kg_m2s":       "Shell mass velocity",
	"gt_kg_m2s":       "Tube mass velocity",
	"re_shell":        "Shell Reynolds",
	"pr_shell":        "Shell Prandtl",
	"re_tube":         "Tube Reynolds",
	"pr_tube":         "Tube Prandtl",
	"hot_flow_kg_s":   "Hot flow",
	"cold_flow_kg_s":  "Cold flow",
	"hot_in_k":        "Hot inlet",
	"cold_in_k":       "Cold inlet",
	"hot_out_k":       "Hot outlet",
	"cold_out_k":      "Cold outlet",
	"effectiveness":   "Effectiveness",
	"approach_k":      "Approach",
	"steam_flow_kg_s": "Steam flow",
	"steam_in_k":      "Steam inlet",
	"drain_k":         "Drain",
}

// InputName says in words what one of the network's inputs is. A driver keeps its tag.
func InputName(name string) string { return cmp.Or(inputWords[name], name) }

var estimatorWords = map[string]string{
	"ann":        "The network (ann)",
	"kern":       "The physics (kern)",
	"hybrid":     "Both together (hybrid)",
	"regression": "A regression",
	"mean":       "A constant (mean)",
}

// PlainEstimates is the gist of [Rankings.Estimates], in words.
func (r Rankings) PlainEstimates() tabular.Table {
	columns := []tabular.Column{
		{Name: "model"}, {Name: "typical error", Quantity: r.Quantity}, {Name: "mean error", Quantity: r.Quantity},
	}
	var rows [][]tabular.Cell
	for _, s := range r.Estimate.Scores {
		name := tabular.Str(cmp.Or(estimatorWords[s.Model], s.Model))
		rows = append(rows, []tabular.Cell{name, tabular.Num(s.RMSE), tabular.Num(s.Bias)})
	}
	return rowsOf(columns, rows)
}
