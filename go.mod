module github.com/viscount-geo/viscount

go 1.26
