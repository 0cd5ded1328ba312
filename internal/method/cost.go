package method

import "time"

// A Cost is a forecast for one thread, good to a factor of two or three. It is made from samples, without building.
type Cost struct {
	Build time.Duration
	Scene time.Duration // the part of Build that builds in one scene can share
	Query time.Duration // for one count
	Least int64         // the least memory, in bytes
}
