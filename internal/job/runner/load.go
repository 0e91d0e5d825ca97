package runner

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/teltool/teltool/internal/lua51/compiler"
	"github.com/teltool/teltool/lua"
	"github.com/teltool/teltool/scripts"
)

const testSuffix = "_test.lua"

// BuiltIn returns one of the jobs in scripts/jobs.
func BuiltIn(name string) (Job, error) {
	source, err := scripts.FS.ReadFile("jobs/" + name + ".lua")
	if err != nil {
		return Job{}, err
	}
	script, err := lua.Compile("", source) // without a name, since its lines mean nothing to the user
	return Job{Name: name, Scripts: []Script{{name, script}}}, err
}

// Load compiles a user's script, which is read from stdin if its path is "-".
func Load(path string, stdin io.Reader) (Script, error) {
	name := "stdin"
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return Script{}, err
		}
		defer file.Close()
		name, stdin = path, file
	}
	source, err := compiler.ReadSource(stdin)
	if err != nil {
		return Script{}, err
	}
	script, err := lua.Compile(name, source)
	return Script{name, script}, err
}

// LoadTests compiles the given files, and the *_test.lua in and below the given
// folders. The error names every file that does not compile.
func LoadTests(paths []string) ([]Script, error) {
	var tests []Script
	var problems []error
	seen := map[string]bool{}
	for _, path := range paths {
		files, err := findTests(path)
		problems = append(problems, err)
		for _, file := range files {
			if file = filepath.Clean(file); !seen[file] {
				script, err := Load(file, strings.NewReader(""))
				seen[file], tests, problems = true, append(tests, script), append(problems, err)
			}
		}
	}
	return tests, errors.Join(problems...)
}

func findTests(path string) (files []string, err error) {
	if info, err := os.Stat(path); err != nil {
		return nil, err
	} else if !info.IsDir() {
		return []string{path}, nil
	}
	err = fs.WalkDir(os.DirFS(path), ".", func(below string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return fmt.Errorf("%s: %w", path, err)
		case below == "." || !strings.HasPrefix(entry.Name(), "."):
			if !entry.IsDir() && strings.HasSuffix(below, testSuffix) {
				files = append(files, filepath.Join(path, below))
			}
		case entry.IsDir():
			return fs.SkipDir
		}
		return nil
	})
	if len(files) == 0 {
		err = cmp.Or(err, fmt.Errorf("no tests found: no file in %s is named *%s", path, testSuffix))
	}
	return files, err
}
