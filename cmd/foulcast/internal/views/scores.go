package views

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/output"
	"github.com/foulcast/foulcast/models"
)

// Scores ranks the estimators, whose errors are of the given quantity.
func Scores(r *models.Ranking, q output.Quantity) output.Table {
	columns := []output.Column{{Name: "model"}, {Name: "rmse", Quantity: q}, {Name: "mae", Quantity: q}, {Name: "bias", Quantity: q}, {Name: "r2"}, {Name: "rows"}, {Name: "fit_s"}}
	return output.Table{Columns: columns, Rows: len(r.Scores), Row: func(i int, cells []output.Cell) []output.Cell {
		s := r.Scores[i]
		return append(cells, output.Str(s.Model), output.Num(s.RMSE), output.Num(s.MAE), output.Num(s.Bias), output.Num(s.R2), output.Int(s.Rows), output.Num(s.FitTime.Seconds()))
	}}
}

// Training says in a sentence how a network was trained.
func Training(t models.Training) string {
	sizes := make([]string, len(t.Sizes))
	for i, n := range t.Sizes {
		sizes[i] = strconv.Itoa(n)
	}
	return fmt.Sprintf("%s: %s of %s; %s, training MSE %.3g (stop: %s)",
		t.Target, Count(t.Members, "network"), strings.Join(sizes, "-"), Count(t.Epochs, "epoch"), t.MSE, t.Stop)
}
