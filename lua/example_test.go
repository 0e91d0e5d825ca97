package lua_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/teltool/teltool/lua"
)

func Example() {
	script, err := lua.Compile("greet.lua", []byte(`
		print(("%s is in %s"):format(target.name, target.vars.site))
		return { changed = true }
	`))
	if err != nil {
		log.Fatal(err)
	}
	result, err := script.Run(context.Background(), lua.Env{
		Target: &lua.Target{Name: "sw1", Host: "192.0.2.1", Vars: map[string]string{"site": "Oslo"}},
		Stdout: os.Stdout,
	})
	fmt.Println(result.Changed, err)
	// Output:
	// sw1 is in Oslo
	// true <nil>
}
