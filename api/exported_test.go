package api_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// exported lists the API of every package under root that another module can import.
func exported(root string) (entries []string, err error) {
	err = filepath.WalkDir(root, func(name string, d fs.DirEntry, err error) error {
		if err != nil || name == root {
			return err
		}
		if d.IsDir() && (d.Name() == "internal" || d.Name() == "testdata" || strings.HasPrefix(d.Name(), ".")) {
			return fs.SkipDir
		}
		if !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.SkipObjectResolution)
		if err != nil || file.Name.Name == "main" {
			return err
		}
		dir, err := filepath.Rel(root, filepath.Dir(name))
		for _, entry := range declared(file) {
			entries = append(entries, path.Join("viscount", filepath.ToSlash(dir))+": "+entry)
		}
		return err
	})
	return entries, err
}

// declared lists a file's exported names with their types. The names of parameters are left out: no caller depends
// on them.
func declared(file *ast.File) (entries []string) {
	ast.Inspect(file, func(n ast.Node) bool {
		if f, ok := n.(*ast.FuncType); ok {
			dropNames(f.Params)
			dropNames(f.Results)
		}
		return true
	})
	for _, decl := range file.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			name := decl.Name.Name + strings.TrimPrefix(types.ExprString(decl.Type), "func")
			if decl.Recv != nil {
				receiver := types.ExprString(decl.Recv.List[0].Type)
				if !token.IsExported(strings.TrimPrefix(receiver, "*")) {
					continue
				}
				name = "(" + receiver + ") " + name
			}
			if decl.Name.IsExported() {
				entries = append(entries, "func "+name)
			}
		case *ast.GenDecl:
			for _, spec := range decl.Specs {
				switch spec := spec.(type) {
				case *ast.TypeSpec:
					entries = append(entries, typeEntries(spec)...)
				case *ast.ValueSpec:
					entries = append(entries, valueEntries(decl.Tok, spec)...)
				}
			}
		}
	}
	return entries
}

func dropNames(list *ast.FieldList) {
	if list == nil {
		return
	}
	var fields []*ast.Field
	for _, field := range list.List {
		for range max(len(field.Names), 1) {
			fields = append(fields, &ast.Field{Type: field.Type})
		}
	}
	list.List = fields
}

func typeEntries(spec *ast.TypeSpec) []string {
	if !spec.Name.IsExported() {
		return nil
	}
	head := "type " + spec.Name.Name + " "
	if spec.Assign.IsValid() {
		head += "= "
	}
	var members *ast.FieldList
	switch t := spec.Type.(type) {
	case *ast.StructType:
		head, members = head+"struct", t.Fields
	case *ast.InterfaceType:
		head, members = head+"interface", t.Methods
	default:
		return []string{head + types.ExprString(t)}
	}
	entries := []string{head}
	for _, member := range members.List {
		if member.Names == nil {
			entries = append(entries, head+", embeds "+types.ExprString(member.Type))
		}
		for _, name := range member.Names {
			if name.IsExported() {
				entries = append(entries, head+", "+name.Name+" "+types.ExprString(member.Type))
			}
		}
	}
	return entries
}

func valueEntries(kind token.Token, spec *ast.ValueSpec) (entries []string) {
	for i, name := range spec.Names {
		entry := kind.String() + " " + name.Name
		if spec.Type != nil {
			entry += " " + types.ExprString(spec.Type)
		}
		if kind == token.CONST && i < len(spec.Values) {
			if literal, ok := spec.Values[i].(*ast.BasicLit); ok {
				entry += " = " + literal.Value
			}
		}
		if name.IsExported() {
			entries = append(entries, entry)
		}
	}
	return entries
}

func TestDeclared(t *testing.T) {
	file, err := parser.ParseFile(token.NewFileSet(), "", `package p
		const A, b Kind = "a", "b"
		type T struct{ X, y int; F func(n int) }
		type hidden int
		func (hidden) Method() {}
		func (t *T) Method(a, b int) (err error) { return nil }
		func private() {}`, 0)
	if err != nil {
		t.Fatal(err)
	}
	want := []string{`const A Kind = "a"`, "type T struct", "type T struct, X int", "type T struct, F func(int)",
		"func (*T) Method(int, int) error"}
	if got := declared(file); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
