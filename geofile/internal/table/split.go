package table

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/viscount-geo/viscount/geofile/internal/record"
	"github.com/viscount-geo/viscount/geofile/internal/text"
)

// spaces is the delimiter that stands for any run of spaces and tabs.
const spaces = ' '

// A splitter cuts rows into cells, by RFC 4180 with a choice of delimiter. White space round a cell is dropped.
type splitter struct {
	delimiter byte
	wkt       int // the column in which delimiters between parentheses need no quotes, or -1
	cells     [][]byte
	unquoted  []byte // holds the cells that had doubled quotes
	unended   bool   // the last row had no newline
}

var errOpenQuote = errors.New("a quote is never closed: the file is cut off, or a cell starts with a stray quote")

// next consumes a row, which runs over several lines if a quoted cell does.
func (s *splitter) next(in *text.Input) ([][]byte, error) {
	end := in.Until('\n', 0)
	if len(in.Rest) == 0 {
		return nil, in.Err()
	}
	cells, err := s.split(in.Rest[:end])
	lines := 1
	if err == errOpenQuote {
		if end = s.longRow(in); end < 0 {
			if err := in.CutOff(); err != record.ErrCutOff {
				return nil, err
			}
			return nil, errOpenQuote
		}
		lines += bytes.Count(in.Rest[:end], []byte("\n"))
		cells, err = s.split(in.Rest[:end])
	}
	if s.unended = end == len(in.Rest); s.unended {
		if err := in.CutOff(); err != record.ErrCutOff {
			return nil, err
		}
	} else {
		end++
	}
	in.Rest = in.Rest[end:]
	in.Line += lines
	return cells, err
}

// longRow finds the end of a row with newlines between quotes, or returns -1 if a quote stays open.
func (s *splitter) longRow(in *text.Input) int {
	quoted, mayOpen := false, true
	for i := 0; i < len(in.Rest) || in.More(); i++ {
		switch c := in.Rest[i]; {
		case c == '"' && (quoted || mayOpen):
			quoted, mayOpen = !quoted, true // a doubled quote closes and opens again
		case quoted:
		case c == '\n':
			return i
		case c == s.delimiter || c == '\t' && s.delimiter == spaces:
			mayOpen = true
		case c != ' ' && c != '\t':
			mayOpen = false
		}
	}
	if quoted {
		return -1
	}
	return len(in.Rest)
}

// split cuts one row. On an error it returns the cells up to and including the bad one.
func (s *splitter) split(row []byte) (cells [][]byte, err error) {
	s.cells, s.unquoted = s.cells[:0], s.unquoted[:0]
	for more := true; more; {
		row = s.trimLeft(row)
		if len(row) == 0 && s.delimiter == spaces {
			break
		}
		var cell []byte
		if len(row) > 0 && row[0] == '"' {
			cell, row, err = s.quoted(row[1:])
		} else {
			end := s.cellEnd(row)
			cell, row = trim(row[:end]), row[end:]
		}
		if s.cells = append(s.cells, cell); len(s.cells) > record.MaxFields {
			err = record.ErrFields
		}
		if more = len(row) > 0 && err == nil; more {
			row = row[1:]
		}
	}
	return s.cells, err
}

func (s *splitter) trimLeft(b []byte) []byte {
	for len(b) > 0 && (b[0] == ' ' || b[0] == '\t' && s.delimiter != '\t') {
		b = b[1:]
	}
	return b
}

// trim drops white space, no-break spaces included.
func trim(b []byte) []byte {
	if len(b) == 0 || b[0]-'!' < 0x5f && b[len(b)-1]-'!' < 0x5f {
		return b
	}
	return bytes.TrimSpace(b)
}

func (s *splitter) cellEnd(row []byte) int {
	end := s.delimiterIn(row)
	if len(s.cells) != s.wkt {
		return end
	}
	open := bytes.IndexByte(row, '(')
	if open < 0 || open > end && s.delimiter != spaces && !bytes.HasPrefix(row, []byte("SRID=")) {
		return end
	}
	depth := 0
	for i := open; i < len(row); i++ {
		if row[i] == '(' {
			depth++
		} else if row[i] == ')' {
			if depth--; depth == 0 {
				return i + s.delimiterIn(row[i:])
			}
		}
	}
	return len(row)
}

func (s *splitter) delimiterIn(b []byte) int {
	if s.delimiter == spaces {
		for i, c := range b {
			if c == ' ' || c == '\t' {
				return i
			}
		}
	} else if i := bytes.IndexByte(b, s.delimiter); i >= 0 {
		return i
	}
	return len(b)
}

// quoted reads a cell after its opening quote. The rest of the row is empty or starts with a delimiter.
func (s *splitter) quoted(row []byte) (cell, rest []byte, err error) {
	start := len(s.unquoted)
	for {
		i := bytes.IndexByte(row, '"')
		if i < 0 {
			return row, nil, errOpenQuote
		}
		if i+1 == len(row) || row[i+1] != '"' {
			cell, rest = row[:i], row[i+1:]
			break
		}
		s.unquoted, row = append(s.unquoted, row[:i+1]...), row[i+2:]
	}
	if len(s.unquoted) > start {
		s.unquoted = append(s.unquoted, cell...)
		cell = s.unquoted[start:]
	}
	end := s.delimiterIn(rest)
	if stray := trim(rest[:end]); len(stray) > 0 {
		return cell, nil, fmt.Errorf("%.20q follows the closing quote of a cell: write a quote inside a cell twice", stray)
	}
	return trim(cell), rest[end:], nil
}
