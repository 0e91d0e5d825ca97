package lua

import (
	"context"
	"reflect"
	"regexp"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/conn/link"
	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/driver/learn"
	"github.com/teltool/teltool/internal/driver/pattern"
	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/lua51/vm"
)

// A device is what device.open returns.
type device struct {
	*link.Device
	session *session
	object  *glua.LUserData
	closed  bool

	destination *destination // nil if the script made the session
	account     link.Account // that it logged in with
	borrowed    bool         // from a change, for its tests, which cannot close it
}

func deviceModule() module {
	field := func(get func(*device) glua.LValue) glua.LGFunction {
		return func(L *glua.LState) int { return vm.Return(L, get(self[*device](L))) }
	}
	return module{
		name:  "device",
		funcs: funcs{{Name: "open", Call: deviceOpen}, {Name: "simulator", Call: deviceSimulator}, {Name: "tree", Call: deviceParseTree}},
		classes: []class{treeClass(), {
			name: "device",
			of:   reflect.TypeFor[*device](),
			methods: funcs{
				{Name: "run", Call: deviceRun},
				{Name: "exec", Call: deviceExec},
				{Name: "parse", Call: deviceParse},
				{Name: "collect", Call: deviceCollect},
				{Name: "config", Call: deviceConfig},
				{Name: "learn", Call: deviceLearn},
				{Name: "tree", Call: deviceTree},
				{Name: "configure", Call: deviceConfigure},
				{Name: "apply", Call: deviceApply},
				{Name: "restore", Call: deviceRestore},
				{Name: "save", Call: deviceSave},
				{Name: "unsaved", Call: deviceUnsaved},
				{Name: "reboot", Call: deviceReboot},
				{Name: "upload", Call: deviceUpload},
				{Name: "download", Call: deviceDownload},
				{Name: "close", Call: deviceClose},
				{Name: "comparable", Call: deviceComparable},
				{Name: "same", Call: deviceSame},
				{Name: "redact", Call: deviceRedact},
				{Name: "print_diff", Call: devicePrintDiff},
			},
			fields: funcs{
				{Name: "session", Call: field(func(d *device) glua.LValue { return d.session.object })},
				{Name: "platform", Call: field(func(d *device) glua.LValue { return glua.LString(d.Platform().Name) })},
				{Name: "prompt", Call: field(func(d *device) glua.LValue { return glua.LString(d.Prompt()) })},
			},
		}},
	}
}

func (d *device) String() string { return d.Prompt() }

func deviceOpen(L *glua.LState) int {
	d := &device{}
	d.object = newObject(d)
	if s, ok := objectOf[*session](L.Get(1)); ok {
		d.takeOver(L, s)
		runOf(L).notePlatform(d.Platform())
		return vm.Return(L, d.object)
	}
	r := runOf(L)
	d.destination = checkDestination(L)
	if lent := r.lentFor(d.destination); lent != nil {
		return vm.Return(L, lent.object)
	}
	block(L, func(ctx context.Context) error { return d.connect(ctx, r, d.destination.account) })
	return vm.Return(L, d.object)
}

func (d *device) connect(ctx context.Context, r *run, account link.Account) error {
	to, label := d.destination, d.destination.label(r)
	opened, err := link.Retry(ctx, r.env.Retries, func() (*link.Device, error) {
		return link.DialDevice(ctx, to.request(), d.withHooks(r, account, label), r.linkConfig())
	})
	if err == nil {
		d.account = account
		d.adopt(r, opened, label)
	} else if fault.KindOf(err) != fault.Connect { // which names the peer already
		err = labelled(label, err)
	}
	return err
}

// takeOver logs in over a session that the script has led to the device by itself.
func (d *device) takeOver(L *glua.LState, s *session) {
	r := runOf(L)
	account := r.defaultAccount()
	readAccount(checkOptions(L, 2, targetKeys...), &account)
	d.session, d.account = s, account
	s.read(L, func(ctx context.Context) (err error) {
		d.Device, err = s.link.LogIn(ctx, d.withHooks(r, account, s.label))
		return err
	})
}

// adopt makes opened the device behind d.
func (d *device) adopt(r *run, opened *link.Device, label string) {
	opened.Hide(r.env.Secrets...)
	r.notePlatform(opened.Platform())
	if d.session != nil && d.session.link != opened.Link { // It has rebooted.
		d.session.forget()
		d.session = nil
	}
	if d.Device = opened; d.session == nil {
		d.session = r.newSession(opened.Link, label)
	}
}

// drive makes a call of the driver, and raises its error.
func (d *device) drive(L *glua.LState, call func(ctx context.Context) error) {
	if d.closed {
		raiseIf(L, labelled(d.session.label, fault.Errorf(fault.Closed, "the script has closed this device")))
	}
	d.session.read(L, call)
}

func deviceRun(L *glua.LState) int {
	d, command, given := self[*device](L), vm.CheckString(L, 2), checkOptions(L, 3, "answers", "timeout", "strict")
	return vm.Return(L, glua.LString(d.run(L, command, given)))
}

// run runs a command with the options "answers", "timeout" and "strict".
func (d *device) run(L *glua.LState, command string, given options) (output string) {
	options := driver.RunOptions{Answers: d.answers(given), Timeout: given.duration("timeout", 0), Strict: given.bool("strict", runOf(L).env.Strict)}
	d.drive(L, func(ctx context.Context) (err error) {
		output, err = d.Run(ctx, command, options)
		return err
	})
	return output
}

func (d *device) answers(given options) (answers []driver.Answer) {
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
			d.Hide(reply)
			d.Link.Hide(reply)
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
	d, given := self[*device](L), checkOptions(L, 2, "readings", "stored", "redact", "command")
	options := driver.ConfigOptions{
		Readings: given.int("readings", runOf(L).env.Readings),
		Stored:   given.string("stored", ""),
		Redact:   given.bool("redact", false),
	}
	if options.Readings > driver.MaxReadings || options.Readings < 1 && given.value("readings") != glua.LNil {
		raisef(L, `option "readings" must be from 1 to %d`, driver.MaxReadings)
	}
	var config string
	command, strict := given.string("command", ""), runOf(L).env.Strict
	d.drive(L, func(ctx context.Context) (err error) {
		config, err = learn.Config(ctx, d.Device.Device, command, options, strict)
		return err
	})
	if r := runOf(L); r.vm.Uses("test") || r.vm.Uses("check") { // Any other script lets go of it, which matters to a large fleet.
		r.noteConfig(d.Platform(), config)
	}
	return vm.Return(L, glua.LString(config))
}

func deviceSave(L *glua.LState) int {
	d := self[*device](L)
	d.drive(L, d.Save)
	return 0
}

func deviceClose(L *glua.LState) int {
	if d := self[*device](L); !d.closed && !d.borrowed {
		d.session.read(L, func(ctx context.Context) error {
			d.Logout(ctx)
			d.session.close()
			return nil
		})
		d.closed = true
	}
	return 0
}

func deviceComparable(L *glua.LState) int {
	return vm.Return(L, glua.LString(self[*device](L).Platform().Syntax.Comparable(vm.CheckString(L, 2))))
}

func deviceSame(L *glua.LState) int {
	return vm.Return(L, glua.LBool(self[*device](L).Platform().Syntax.Same(vm.CheckString(L, 2), vm.CheckString(L, 3))))
}

func deviceRedact(L *glua.LState) int {
	return vm.Return(L, glua.LString(self[*device](L).Redact(vm.CheckString(L, 2))))
}
