package lua

import (
	"context"
	"reflect"
	"regexp"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/conn/link"
	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/driver/pattern"
	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/lua51/vm"
)

// A visit is a script's hold on a device.
type visit struct {
	*link.Visit
	session *session
	closed  bool
}

func deviceModule() module {
	field := func(get func(*visit) glua.LValue) glua.LGFunction {
		return func(L *glua.LState) int { return vm.Return(L, get(self[*visit](L))) }
	}
	return module{
		name:  "device",
		funcs: funcs{{Name: "open", Call: deviceOpen}, {Name: "simulator", Call: deviceSimulator}},
		classes: []class{{
			name: "device",
			of:   reflect.TypeFor[*visit](),
			methods: funcs{
				{Name: "run", Call: deviceRun},
				{Name: "config", Call: deviceConfig},
				{Name: "configure", Call: deviceConfigure},
				{Name: "save", Call: deviceSave},
				{Name: "close", Call: deviceClose},
				{Name: "comparable", Call: deviceComparable},
				{Name: "same", Call: deviceSame},
				{Name: "redact", Call: deviceRedact},
			},
			fields: funcs{
				{Name: "session", Call: field(func(v *visit) glua.LValue { return v.session.object })},
				{Name: "platform", Call: field(func(v *visit) glua.LValue { return glua.LString(v.Definition.Name) })},
				{Name: "prompt", Call: field(func(v *visit) glua.LValue { return glua.LString(v.Prompt()) })},
			},
		}},
	}
}

func (v *visit) String() string { return v.Prompt() }

func deviceOpen(L *glua.LState) int {
	v := &visit{}
	if s, ok := objectOf[*session](L.Get(1)); ok {
		v.takeOver(L, s)
	} else {
		v.dial(L)
	}
	object := newObject(v)
	if file := v.Definition.Prepare; file != nil {
		vm.Call(L, hookIn(L, file, "prepare"), object)
	}
	return vm.Return(L, object)
}

func (v *visit) dial(L *glua.LState) {
	r, d := runOf(L), checkDestination(L)
	block(L, func(ctx context.Context) (err error) {
		v.Visit, err = link.Retry(ctx, r.env.Retries, func() (*link.Visit, error) {
			return link.DialDevice(ctx, d.request(), d.account, r.linkConfig())
		})
		if err == nil {
			v.session = r.newSession(v.Link, d.label(r))
		} else if fault.KindOf(err) != fault.Connect { // which names the peer already
			err = labelled(d.label(r), err)
		}
		return err
	})
}

// takeOver logs in over a session that the script has led to the device by itself.
func (v *visit) takeOver(L *glua.LState, s *session) {
	account := runOf(L).defaultAccount()
	readAccount(checkOptions(L, 2, targetKeys...), &account)
	v.session = s
	s.read(L, func(ctx context.Context) (err error) {
		v.Visit, err = s.link.LogIn(ctx, account)
		return err
	})
}

// drive makes a call of the driver, and raises its error.
func (v *visit) drive(L *glua.LState, call func(ctx context.Context) error) {
	if v.closed {
		raiseIf(L, labelled(v.session.label, fault.Errorf(fault.Closed, "the script has closed this device")))
	}
	v.session.read(L, call)
}

// hookIn runs a platform's file in this VM, and returns the function at a path in its table.
func hookIn(L *glua.LState, file *vm.Chunk, path ...string) glua.LValue {
	value := vm.Call(L, file.Load(L))
	for _, key := range path {
		value = L.GetField(value, key)
	}
	return value
}

func deviceRun(L *glua.LState) int {
	v, command, given := self[*visit](L), vm.CheckString(L, 2), checkOptions(L, 3, "answers", "timeout")
	options := driver.RunOptions{Answers: v.answers(given), Timeout: given.duration("timeout", 0)}
	var output string
	v.drive(L, func(ctx context.Context) (err error) {
		output, err = v.Run(ctx, command, options)
		return err
	})
	return vm.Return(L, glua.LString(output))
}

func (v *visit) answers(given options) (answers []driver.Answer) {
	const wanted = `option "answers" must be a list of pairs, such as { { "[confirm]", "y" } }`
	if given.value("answers") == glua.LNil {
		return nil
	}
	list, ok := given.value("answers").(*glua.LTable)
	if !ok {
		raisef(given.L, wanted)
	}
	for _, item := range vm.Pairs(list) {
		pair, ok := item.(*glua.LTable)
		if !ok {
			raisef(given.L, wanted)
		}
		question := asQuestion(pair.RawGetInt(1))
		reply, ok := vm.AsString(pair.RawGetInt(2))
		if question == nil || !ok {
			raisef(given.L, wanted)
		}
		if glua.LVAsBool(pair.RawGetString("secret")) {
			v.Hide(reply)
			v.Link.Hide(reply)
		}
		// The driver adds Enter where the device waits for it.
		answers = append(answers, driver.Answer{Question: question, Reply: strings.TrimRight(reply, "\r\n")})
	}
	return answers
}

func asQuestion(value glua.LValue) *pattern.Pattern {
	if re, ok := objectOf[*regexp.Regexp](value); ok {
		return pattern.Of(re)
	}
	if text, ok := value.(glua.LString); ok && strings.TrimSpace(string(text)) != "" {
		return pattern.Literal(strings.TrimSpace(string(text))) // The driver trims the lines that it matches.
	}
	return nil
}

func deviceConfig(L *glua.LState) int {
	v := self[*visit](L)
	var config string
	v.drive(L, func(ctx context.Context) (err error) {
		config, err = v.Config(ctx)
		return err
	})
	if file := v.Definition.Check; file != nil {
		L.Call(vm.Return(L, hookIn(L, file, "config", "check"), glua.LString(config))-1, 2)
		if whole, reason := glua.LVAsBool(L.Get(-2)), L.Get(-1); !whole {
			raiseIf(L, labelled(v.session.label, fault.Errorf(fault.Incomplete, "the configuration is not whole: %s", vm.ToString(L, reason))))
		}
	}
	return vm.Return(L, glua.LString(config))
}

func deviceConfigure(L *glua.LState) int {
	r, v, lines := runOf(L), self[*visit](L), checkLines(L, 2)
	yes := checkOptions(L, 3, "yes").bool("yes", false)
	var warnings []string
	v.drive(L, func(ctx context.Context) (err error) {
		warnings, err = v.Configure(ctx, lines, yes)
		for _, warning := range warnings {
			r.warn(warning)
		}
		return err
	})
	return vm.Return(L, toLua(warnings))
}

// checkLines returns argument n: a list of lines, or a text of them.
func checkLines(L *glua.LState, n int) (lines []string) {
	if text, ok := L.Get(n).(glua.LString); ok {
		return strings.Split(strings.ReplaceAll(string(text), "\r\n", "\n"), "\n")
	}
	for key, value := range vm.Pairs(vm.CheckTable(L, n)) {
		line, ok := value.(glua.LString)
		switch number := len(lines) + 1; {
		case key.Type() != glua.LTNumber:
			vm.ArgError(L, n, "%s is no line; options go in a second table", vm.Inspect(key))
		case key != glua.LNumber(number) || !ok:
			vm.ArgError(L, n, "line %d is not a string", number)
		}
		lines = append(lines, string(line))
	}
	return lines
}

func deviceSave(L *glua.LState) int {
	v := self[*visit](L)
	v.drive(L, v.Save)
	return 0
}

func deviceClose(L *glua.LState) int {
	if v := self[*visit](L); !v.closed {
		v.session.read(L, func(ctx context.Context) error {
			v.Logout(ctx)
			v.session.close()
			return nil
		})
		v.closed = true
	}
	return 0
}

func deviceComparable(L *glua.LState) int {
	return vm.Return(L, glua.LString(self[*visit](L).Comparable(vm.CheckString(L, 2))))
}

func deviceSame(L *glua.LState) int {
	return vm.Return(L, glua.LBool(self[*visit](L).Same(vm.CheckString(L, 2), vm.CheckString(L, 3))))
}

func deviceRedact(L *glua.LState) int {
	return vm.Return(L, glua.LString(self[*visit](L).Redact(vm.CheckString(L, 2))))
}
