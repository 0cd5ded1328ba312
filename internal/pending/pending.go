// Package pending writes files that appear whole or not at all.
package pending

import (
	"context"
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
)

// A File is written under a hidden name beside its destination, and renamed once it is whole.
type File struct {
	ctx         context.Context
	file        *os.File
	destination string // empty for a device or a pipe, which is written directly
	stop        func() bool
	settle      sync.Once // by Commit or Discard
}

// Create starts a file. If ctx ends before Commit, all that was written is removed.
func Create(ctx context.Context, path string) (*File, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	p := &File{ctx: ctx}
	old, err := os.Stat(path)
	switch {
	case err == nil && old.IsDir():
		return nil, errors.New("it is a directory")
	case err == nil && (!old.Mode().IsRegular() || strings.HasPrefix(path, "/dev/fd/") || path == "/dev/stdout"):
		p.file, err = os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	case err == nil && old.Mode().Perm()&0o222 == 0:
		return nil, fs.ErrPermission
	default:
		if p.destination, err = filepath.EvalSymlinks(path); err != nil {
			p.destination = path
		}
		hidden := filepath.Join(filepath.Dir(p.destination), ".viscount-"+rand.Text()[:12]+".tmp")
		p.file, err = os.OpenFile(hidden, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if err == nil && old != nil {
			p.file.Chmod(old.Mode().Perm()) // not every file system has modes
		}
	}
	if err != nil {
		return nil, err
	}
	p.stop = context.AfterFunc(ctx, func() { p.settle.Do(p.remove) })
	return p, nil
}

func (p *File) Write(b []byte) (int, error) {
	n, err := p.file.Write(b)
	if p.ctx.Err() != nil {
		err = p.ctx.Err()
	}
	return n, err
}

// Commit puts the file in its place.
func (p *File) Commit() error {
	p.stop()
	err := fs.ErrClosed
	p.settle.Do(func() {
		if err = p.ctx.Err(); err == nil {
			err = p.rename()
		}
		if err != nil {
			p.remove()
		}
	})
	if err != nil && p.ctx.Err() != nil {
		return p.ctx.Err()
	}
	return err
}

func (p *File) rename() error {
	if p.destination == "" {
		return p.file.Close()
	}
	if err := errors.Join(p.file.Sync(), p.file.Close()); err != nil {
		return err
	}
	return os.Rename(p.file.Name(), p.destination)
}

// Discard does nothing after Commit. It returns once the hidden file is gone, even if the context's end is what removes it.
func (p *File) Discard() {
	p.stop()
	p.settle.Do(p.remove)
}

func (p *File) remove() {
	if p.file.Close(); p.destination != "" {
		os.Remove(p.file.Name())
	}
}
