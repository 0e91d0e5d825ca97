package lua

import (
	"strings"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/lua51/vm"
	"github.com/teltool/teltool/internal/option/skey"
)

// telnetSKey takes the challenge as one string or as its words, and then the pass phrase.
func telnetSKey(L *glua.LState) int {
	vm.CheckString(L, 2)
	words := wordsFrom(L, 1)
	last := len(words) - 1
	challenge, err := skey.ParseChallenge(strings.Fields(strings.Join(words[:last], " "))...)
	checked(L, err)
	runOf(L).secrets.Add(words[last])
	response, err := challenge.Respond(words[last])
	checked(L, err)
	return vm.Return(L, glua.LString(response))
}
