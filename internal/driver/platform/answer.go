package platform

import (
	"strconv"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/lua51/vm"
)

// readLoginAnswers reads login.answers, in which a reply may be a function.
func (d *Definition) readLoginAnswers(file *vm.Chunk) func(lua.LValue) error {
	item := 0
	return add(&d.Login.Answers, func(value lua.LValue) (answer driver.LoginAnswer, err error) {
		item++
		pair, ok := value.(*lua.LTable)
		if !ok || pair.Len() != 2 || pair.RawGetInt(2).Type() != lua.LTFunction {
			answer.Answer, err = asAnswer(value)
			return answer, err
		}
		answer.Question, err = asPartOfPrompt(pair.RawGetInt(1))
		answer.Hook = Hook{file, []string{"login", "answers", strconv.Itoa(item), "2"}}
		answer.Secret = pair.RawGetString("secret") != lua.LFalse
		return answer, err
	})
}
