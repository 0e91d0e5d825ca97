package stdlib

import (
	"math"
	"math/rand/v2"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/lua51/vm"
)

func mathLibrary() vm.Global {
	return vm.Library("math", []vm.Func{
		{Name: "abs", Call: unary(math.Abs)},
		{Name: "acos", Call: unary(math.Acos)},
		{Name: "asin", Call: unary(math.Asin)},
		{Name: "atan", Call: unary(math.Atan)},
		{Name: "atan2", Call: binary(math.Atan2)},
		{Name: "ceil", Call: unary(math.Ceil)},
		{Name: "cos", Call: unary(math.Cos)},
		{Name: "cosh", Call: unary(math.Cosh)},
		{Name: "deg", Call: unary(func(x float64) float64 { return x / (math.Pi / 180) })},
		{Name: "exp", Call: unary(math.Exp)},
		{Name: "floor", Call: unary(math.Floor)},
		{Name: "fmod", Call: binary(math.Mod)},
		{Name: "frexp", Call: mathFrexp},
		{Name: "ldexp", Call: func(L *lua.LState) int {
			return vm.Return(L, lua.LNumber(math.Ldexp(vm.CheckNumber(L, 1), vm.CheckInt(L, 2))))
		}},
		{Name: "log", Call: mathLog},
		{Name: "log10", Call: unary(log10)},
		{Name: "max", Call: extreme(func(x, best float64) bool { return x > best })},
		{Name: "min", Call: extreme(func(x, best float64) bool { return x < best })},
		{Name: "mod", Call: binary(math.Mod)},
		{Name: "modf", Call: mathModf},
		{Name: "pow", Call: binary(math.Pow)},
		{Name: "rad", Call: unary(func(x float64) float64 { return x * (math.Pi / 180) })},
		{Name: "random", Call: mathRandom},
		{Name: "randomseed", Call: mathRandomseed},
		{Name: "sin", Call: unary(math.Sin)},
		{Name: "sinh", Call: unary(math.Sinh)},
		{Name: "sqrt", Call: unary(math.Sqrt)},
		{Name: "tan", Call: unary(math.Tan)},
		{Name: "tanh", Call: unary(math.Tanh)},
	}, func(_ *lua.LState, table *lua.LTable) {
		table.RawSetString("huge", lua.LNumber(math.Inf(1)))
		table.RawSetString("pi", lua.LNumber(math.Pi))
	})
}

func unary(f func(float64) float64) lua.LGFunction {
	return func(L *lua.LState) int { return vm.Return(L, lua.LNumber(f(vm.CheckNumber(L, 1)))) }
}

func binary(f func(x, y float64) float64) lua.LGFunction {
	return func(L *lua.LState) int {
		return vm.Return(L, lua.LNumber(f(vm.CheckNumber(L, 1), vm.CheckNumber(L, 2))))
	}
}

func extreme(beats func(x, best float64) bool) lua.LGFunction {
	return func(L *lua.LState) int {
		best := vm.CheckNumber(L, 1)
		for n := 2; n <= L.GetTop(); n++ {
			if x := vm.CheckNumber(L, n); beats(x, best) {
				best = x
			}
		}
		return vm.Return(L, lua.LNumber(best))
	}
}

// log10 is exact for powers of ten, which math.Log10 is not: scripts count digits with it.
func log10(x float64) float64 {
	y := math.Log10(x)
	if whole := math.Round(y); math.Abs(whole) <= 308 && math.Pow10(int(whole)) == x {
		return whole
	}
	return y
}

// mathLog takes a base as Lua 5.2 does, where 5.1 would silently ignore it.
func mathLog(L *lua.LState) int {
	switch x, base := vm.CheckNumber(L, 1), vm.Opt(L, 2, vm.CheckNumber, math.E); base {
	case 2:
		return vm.Return(L, lua.LNumber(math.Log2(x)))
	case 10:
		return vm.Return(L, lua.LNumber(log10(x)))
	default:
		return vm.Return(L, lua.LNumber(math.Log(x)/math.Log(base)))
	}
}

func mathFrexp(L *lua.LState) int {
	fraction, exponent := math.Frexp(vm.CheckNumber(L, 1))
	return vm.Return(L, lua.LNumber(fraction), lua.LNumber(exponent))
}

func mathModf(L *lua.LState) int {
	whole, fraction := math.Modf(vm.CheckNumber(L, 1))
	if math.IsInf(whole, 0) {
		fraction = math.Copysign(0, whole)
	}
	return vm.Return(L, lua.LNumber(whole), lua.LNumber(fraction))
}

func mathRandom(L *lua.LState) int {
	s := stateOf(L)
	if s.random == nil {
		s.random = rand.New(rand.NewPCG(rand.Uint64(), rand.Uint64()))
	}
	low, count := 1, L.GetTop()
	switch {
	case count == 0:
		return vm.Return(L, lua.LNumber(s.random.Float64()))
	case count == 2:
		low = vm.CheckInt(L, 1)
	case count > 2:
		vm.Raisef(L, "wrong number of arguments")
	}
	high := vm.CheckInt(L, count)
	if low > high {
		vm.ArgError(L, count, "interval is empty")
	}
	return vm.Return(L, lua.LNumber(low+s.random.IntN(high-low+1)))
}

func mathRandomseed(L *lua.LState) int {
	stateOf(L).random = rand.New(rand.NewPCG(math.Float64bits(vm.CheckNumber(L, 1)), 0))
	return 0
}
