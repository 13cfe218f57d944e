package formula

import (
	"fmt"
	"math"

	"github.com/expr-lang/expr/ast"
)

// A term gives a part of a formula at a row. Terms stand in for the parser's own machine,
// which boxes every number and has no "unknown" between true and false.
type term func(columns [][]float64, row int) float64

// An operation takes operands of one kind and gives a result of another. It has one operand or two.
type operation struct {
	takes, gives Kind
	one          func(a float64) float64
	two          func(a, b float64) float64
}

func arithmetic(f func(a, b float64) float64) operation { return operation{two: f} }

func comparison(holds func(a, b float64) bool) operation {
	return operation{gives: Condition, two: func(a, b float64) float64 {
		switch {
		case math.IsNaN(a) || math.IsNaN(b):
			return math.NaN()
		case holds(a, b):
			return 1
		}
		return 0
	}}
}

// junction is "and" or "or". One operand with the decisive value settles it, though the other be unknown.
func junction(decisive float64) operation {
	return operation{takes: Condition, gives: Condition, two: func(a, b float64) float64 {
		if a == decisive || b == decisive {
			return decisive
		}
		return max(a, b)
	}}
}

// power keeps a gap a gap, which math.Pow does not for a base of 1 or an exponent of 0.
func power(a, b float64) float64 {
	if math.IsNaN(a) || math.IsNaN(b) {
		return math.NaN()
	}
	return finite(math.Pow(a, b))
}

var negation = operation{takes: Condition, gives: Condition, one: func(a float64) float64 { return 1 - a }}

var prefixes = map[string]operation{
	"+":   {one: func(a float64) float64 { return a }},
	"-":   {one: func(a float64) float64 { return -a }},
	"not": negation,
	"!":   negation,
}

var infixes = map[string]operation{
	"+":   arithmetic(func(a, b float64) float64 { return a + b }),
	"-":   arithmetic(func(a, b float64) float64 { return a - b }),
	"*":   arithmetic(func(a, b float64) float64 { return a * b }),
	"/":   arithmetic(func(a, b float64) float64 { return finite(a / b) }),
	"^":   arithmetic(power),
	"**":  arithmetic(power),
	"<":   comparison(func(a, b float64) bool { return a < b }),
	"<=":  comparison(func(a, b float64) bool { return a <= b }),
	">":   comparison(func(a, b float64) bool { return a > b }),
	">=":  comparison(func(a, b float64) bool { return a >= b }),
	"==":  comparison(func(a, b float64) bool { return a == b }),
	"!=":  comparison(func(a, b float64) bool { return a != b }),
	"and": junction(0),
	"&&":  junction(0),
	"or":  junction(1),
	"||":  junction(1),
}

var functions = map[string]operation{
	"abs":  {one: math.Abs},
	"sqrt": {one: math.Sqrt},
	"min":  arithmetic(func(a, b float64) float64 { return min(a, b) }),
	"max":  arithmetic(func(a, b float64) float64 { return max(a, b) }),
}

var misplaced = [...]string{
	Number:    "a comparison stands where a number is needed",
	Condition: "a number stands where a comparison is needed",
}

// A compiler turns a syntax tree into terms, and refuses all but the operations above.
type compiler struct{ tagAt map[int]int }

func (c compiler) compile(node ast.Node, want Kind) (term, error) {
	at := node.Location().From
	switch n := node.(type) {
	case *ast.UnaryNode:
		return c.apply(prefixes, n.Operator, at, want, n.Node)
	case *ast.BinaryNode:
		return c.apply(infixes, n.Operator, at, want, n.Left, n.Right)
	case *ast.BuiltinNode:
		return c.apply(functions, n.Name, at, want, n.Arguments...)
	case *ast.CallNode:
		if _, isTag := c.tagAt[n.Callee.Location().From]; isTag {
			return nil, &mistake{at, "an operator is missing after the tag"}
		}
		return c.apply(functions, n.Callee.String(), at, want, n.Arguments...)
	}
	value, err := c.value(node)
	if err == nil && want != Number {
		return nil, &mistake{at, misplaced[want]}
	}
	return value, err
}

func (c compiler) value(node ast.Node) (term, error) {
	constant := func(v float64) term { return func([][]float64, int) float64 { return v } }
	at := node.Location().From
	switch n := node.(type) {
	case *ast.IntegerNode:
		return constant(float64(n.Value)), nil
	case *ast.FloatNode:
		return constant(n.Value), nil
	case *ast.IdentifierNode:
		tag, ok := c.tagAt[at]
		if !ok {
			return nil, &mistake{at, fmt.Sprintf("%q is not in square brackets", n.Value)}
		}
		return func(columns [][]float64, row int) float64 { return columns[tag][row] }, nil
	}
	return nil, &mistake{at, "this is not arithmetic"}
}

func (c compiler) apply(known map[string]operation, name string, at int, want Kind, nodes ...ast.Node) (term, error) {
	op, ok := known[name]
	switch {
	case !ok:
		return nil, &mistake{at, fmt.Sprintf("%q is not known", name)}
	case op.gives != want:
		return nil, &mistake{at, misplaced[want]}
	case op.one != nil && len(nodes) != 1:
		return nil, &mistake{at, name + " takes one value"}
	case op.two != nil && len(nodes) < 2:
		return nil, &mistake{at, name + " takes two values or more"}
	}
	var result term
	for _, node := range nodes {
		next, err := c.compile(node, op.takes)
		if err != nil {
			return nil, err
		}
		switch before := result; {
		case op.one != nil:
			result = func(columns [][]float64, row int) float64 { return op.one(next(columns, row)) }
		case before == nil:
			result = next
		default:
			result = func(columns [][]float64, row int) float64 {
				return op.two(before(columns, row), next(columns, row))
			}
		}
	}
	return result, nil
}
