package present

import "cmp"

var inputWords = map[string]string{
	"q_w":             "Duty",
	"lmtd_k":          "Log mean temperature difference",
	"gs_kg_m2s":       "Mass velocity in the shell",
	"gt_kg_m2s":       "Mass velocity in the tubes",
	"re_shell":        "Reynolds number in the shell",
	"pr_shell":        "Prandtl number in the shell",
	"re_tube":         "Reynolds number in the tubes",
	"pr_tube":         "Prandtl number in the tubes",
	"hot_flow_kg_s":   "Hot flow",
	"cold_flow_kg_s":  "Cold flow",
	"hot_in_k":        "Hot inlet temperature",
	"cold_in_k":       "Cold inlet temperature",
	"hot_out_k":       "Hot outlet temperature",
	"cold_out_k":      "Cold outlet temperature",
	"effectiveness":   "Effectiveness",
	"approach_k":      "Approach temperature",
	"steam_flow_kg_s": "Steam flow",
	"steam_in_k":      "Steam inlet temperature",
	"drain_k":         "Drain temperature",
}

// InputName says in words what one of the network's inputs is. A driver keeps its tag.
func InputName(name string) string { return cmp.Or(inputWords[name], name) }

var estimatorWords = map[string]string{
	"ann":        "The network (ann)",
	"kern":       "The physics (kern)",
	"hybrid":     "Physics and network (hybrid)",
	"regression": "A regression",
	"mean":       "A constant (mean)",
}

// EstimatorName says in words what a model of Rf now is.
func EstimatorName(name string) string { return cmp.Or(estimatorWords[name], name) }
