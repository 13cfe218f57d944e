package main

import (
	"bufio"
	"context"
	"fmt"
	"io"
)

// runDoubleClicked opens the plant in the user's documents, wherever the program itself lies.
// Windows closes the console as the program ends, so after an error it waits to be read.
func runDoubleClicked(ctx context.Context, stdin io.Reader, stdout, stderr io.Writer) int {
	status := exitFailure
	if dir, err := documentsPlant(); err != nil {
		fmt.Fprintln(stderr, "foulcast:", err)
	} else {
		status = run(ctx, []string{"open", dir}, stdin, stdout, stderr)
	}
	if status != 0 && ctx.Err() == nil {
		waitForEnter(stdin, stderr)
	}
	return status
}

func waitForEnter(stdin io.Reader, stderr io.Writer) {
	fmt.Fprintln(stderr, "Press Enter to close this window.")
	_, _ = bufio.NewReader(stdin).ReadString('\n') // Without a keyboard there is nobody to wait for.
}
