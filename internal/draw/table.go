package draw

// table sets a header, rows and a total, and returns the y below. A long table runs on in a second block, if one fits.
func (p *Picture) table(rows [][]string, y float64) float64 {
	if len(rows) == 0 {
		return y
	}
	const gap = 24
	ends, width := make([]float64, len(rows[0])), 0.0
	for k := range ends {
		widest := 0.0
		for _, row := range rows {
			widest = max(widest, text{content: row[k], size: textSize, bold: true}.width())
		}
		width += widest + gap*float64(min(k, 1))
		ends[k] = width
	}
	header, body := rows[0], rows[1:]
	half := float64(contentWidth-margin) / 2
	if len(body) < 6 || width > half {
		return p.block(header, body, true, ends, margin, y)
	}
	for k := range ends {
		ends[k] += half - width
	}
	n := (len(body) + 1) / 2
	p.block(header, body[n:], true, ends, 2*margin+half, y)
	return p.block(header, body[:n], false, ends, margin, y)
}

// block sets rows under a header, with each column but the first ending at its distance from x.
func (p *Picture) block(header []string, rows [][]string, hasTotal bool, ends []float64, x, y float64) float64 {
	rule := func() { p.line(0.7, ink, point{x, y}, point{x + ends[len(ends)-1], y}) }
	for i, row := range append([][]string{header}, rows...) {
		bold := i == 0 || hasTotal && i == len(rows)
		if bold || i == 1 {
			rule()
		}
		for k, cell := range row {
			t := text{at: point{x + ends[k], y + 14.5}, content: cell, size: textSize, align: right, bold: bold, colour: ink}
			if k == 0 {
				t.at.x, t.align = x, left
			}
			p.add(t)
		}
		y += lineHeight
	}
	rule()
	return y + 10
}
