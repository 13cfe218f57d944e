package nn_test

import (
	"context"
	"fmt"
	"log"

	"github.com/foulcast/foulcast/nn"
)

func ExampleTrain() {
	var squares nn.Data
	for i := -10; i <= 10; i++ {
		x := float64(i) / 10
		squares.X = append(squares.X, x)
		squares.Y = append(squares.Y, x*x)
	}
	net, _, err := nn.Train(context.Background(), squares, nn.Config{Hidden: []int{4}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f\n", net.Predict([]float64{-0.75, 0.35}))
	// Output: [0.56 0.12]
}
