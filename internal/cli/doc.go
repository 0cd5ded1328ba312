// Package cli is the viscount command. Each subcommand has a file of its own, and is built from these parts:
//
//   - A [job] is one run: the checked flags, the [console] for messages and progress, and the figures for --stats.
//     [console.command] makes a subcommand from the groups of flags that it takes.
//   - A [world] is the scene with the other input files open, all brought into one [frame] of coordinates.
//   - A [source] reads one such file into a [layer] of shapes and ids, whole or a batch at a time, and applies --outside.
//     A shape that is skipped becomes nil, so that positions in the layer stay positions in the file.
//   - [world.stream] reads, answers and prints the queries, and [job.table] is where the rows go.
//
// The objects are held whole; of the queries and the results, only a few batches at a time. Batches are printed in
// order, so output does not depend on the number of threads.
//
// A command returns an error and prints none. [Main] turns it into a message and an exit status.
package cli
