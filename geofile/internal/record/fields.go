package record

// Texts stores fields of kind Text for a parser whose own bytes do not last.
type Texts struct {
	buf   []byte
	names []string // of the last record's fields, which the next is likely to share
}

// Reset starts a new record.
func (t *Texts) Reset(rec *Record) { t.buf, rec.Fields = t.buf[:0], rec.Fields[:0] }

// Keep copies b, until the next Reset.
func (t *Texts) Keep(b []byte) []byte {
	t.buf = append(t.buf, b...)
	return t.buf[len(t.buf)-len(b):]
}

// Name is name as a string for the next field of rec.
func (t *Texts) Name(rec *Record, name []byte) (string, error) {
	i := len(rec.Fields)
	if i >= MaxFields {
		return "", ErrFields
	}
	for i >= len(t.names) {
		t.names = append(t.names, "")
	}
	if t.names[i] != string(name) {
		t.names[i] = string(name)
	}
	return t.names[i], nil
}

// Add appends a field to rec.
func (t *Texts) Add(rec *Record, name, text []byte) error {
	s, err := t.Name(rec, name)
	if len(t.buf) > MaxBytes {
		err = ErrBytes
	}
	if err == nil {
		rec.Fields = append(rec.Fields, Field{Name: s, Text: t.Keep(text), Kind: Text})
	}
	return err
}
