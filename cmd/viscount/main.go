// Viscount counts exactly what can be seen from where inside polygons. Run "viscount help" for its commands.
package main

import (
	"os"
	_ "time/tzdata" // for --time-zone where the system has no zone files

	"github.com/viscount-geo/viscount/internal/cli"
)

func main() { os.Exit(cli.Main(os.Args[1:])) }
