package crs

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

const maxDepth = 32

// An element of well-known text is KEYWORD[values and child elements]. Its methods take nil for an absent one.
type element struct {
	keyword  string
	values   []string
	children []*element
}

// readElement reads the bracket that starts text, and returns what follows its end.
func readElement(keyword, text string, depth int) (*element, string, error) {
	if depth > maxDepth {
		return nil, "", fmt.Errorf("its brackets are nested more than %d deep", maxDepth)
	}
	e := &element{keyword: strings.ToUpper(strings.TrimSpace(keyword))}
	for text = text[1:]; ; {
		text = strings.TrimLeft(text, ", \t\r\n")
		end := strings.IndexAny(text, `,[]()"`)
		switch {
		case end < 0:
			return nil, "", errors.New("a bracket is not closed")
		case text[end] == '[' || text[end] == '(':
			child, rest, err := readElement(text[:end], text[end:], depth+1)
			if err != nil {
				return nil, "", err
			}
			e.children, text = append(e.children, child), rest
		case end > 0:
			e.values, text = append(e.values, strings.TrimSpace(text[:end])), text[end:]
		case text[0] == '"':
			var parts []string // between doubled quotation marks
			for closed := true; closed && strings.HasPrefix(text, `"`); {
				var part string
				part, text, closed = strings.Cut(text[1:], `"`)
				parts = append(parts, part)
			}
			e.values = append(e.values, strings.Join(parts, `"`))
		default:
			return e, text[1:], nil
		}
	}
}

// all is the children that have one of the keywords.
func (e *element) all(keywords ...string) (found []*element) {
	if e == nil {
		return nil
	}
	for _, c := range e.children {
		if slices.Contains(keywords, c.keyword) {
			found = append(found, c)
		}
	}
	return found
}

func (e *element) child(keywords ...string) *element {
	if found := e.all(keywords...); found != nil {
		return found[0]
	}
	return nil
}

func (e *element) value(i int) string {
	if e == nil || i >= len(e.values) {
		return ""
	}
	return e.values[i]
}
