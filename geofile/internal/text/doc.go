// Package text turns the bytes of a text file into UTF-8 with plain newlines, and gives parsers a window on it.
//
// It is the one place that knows about byte-order marks, UTF-16, code pages and line ends.
package text
