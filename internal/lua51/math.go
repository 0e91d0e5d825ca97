package lua51

import (
	"math"
	"math/rand/v2"

	lua "github.com/yuin/gopher-lua"
)

func mathLibrary() Global {
	return Library("math", []Func{
		{"abs", unary(math.Abs)},
		{"acos", unary(math.Acos)},
		{"asin", unary(math.Asin)},
		{"atan", unary(math.Atan)},
		{"atan2", binary(math.Atan2)},
		{"ceil", unary(math.Ceil)},
		{"cos", unary(math.Cos)},
		{"cosh", unary(math.Cosh)},
		{"deg", unary(func(x float64) float64 { return x / (math.Pi / 180) })},
		{"exp", unary(math.Exp)},
		{"floor", unary(math.Floor)},
		{"fmod", binary(math.Mod)},
		{"frexp", mathFrexp},
		{"ldexp", func(L *lua.LState) int { return Return(L, lua.LNumber(math.Ldexp(CheckNumber(L, 1), CheckInt(L, 2)))) }},
		{"log", mathLog},
		{"log10", unary(log10)},
		{"max", extreme(func(x, best float64) bool { return x > best })},
		{"min", extreme(func(x, best float64) bool { return x < best })},
		{"mod", binary(math.Mod)},
		{"modf", mathModf},
		{"pow", binary(math.Pow)},
		{"rad", unary(func(x float64) float64 { return x * (math.Pi / 180) })},
		{"random", mathRandom},
		{"randomseed", mathRandomseed},
		{"sin", unary(math.Sin)},
		{"sinh", unary(math.Sinh)},
		{"sqrt", unary(math.Sqrt)},
		{"tan", unary(math.Tan)},
		{"tanh", unary(math.Tanh)},
	}, func(_ *lua.LState, table *lua.LTable) {
		table.RawSetString("huge", lua.LNumber(math.Inf(1)))
		table.RawSetString("pi", lua.LNumber(math.Pi))
	})
}

func unary(f func(float64) float64) lua.LGFunction {
	return func(L *lua.LState) int { return Return(L, lua.LNumber(f(CheckNumber(L, 1)))) }
}

func binary(f func(x, y float64) float64) lua.LGFunction {
	return func(L *lua.LState) int { return Return(L, lua.LNumber(f(CheckNumber(L, 1), CheckNumber(L, 2)))) }
}

func extreme(beats func(x, best float64) bool) lua.LGFunction {
	return func(L *lua.LState) int {
		best := CheckNumber(L, 1)
		for n := 2; n <= L.GetTop(); n++ {
			if x := CheckNumber(L, n); beats(x, best) {
				best = x
			}
		}
		return Return(L, lua.LNumber(best))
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
	switch x, base := CheckNumber(L, 1), Opt(L, 2, CheckNumber, math.E); base {
	case 2:
		return Return(L, lua.LNumber(math.Log2(x)))
	case 10:
		return Return(L, lua.LNumber(log10(x)))
	default:
		return Return(L, lua.LNumber(math.Log(x)/math.Log(base)))
	}
}

func mathFrexp(L *lua.LState) int {
	fraction, exponent := math.Frexp(CheckNumber(L, 1))
	return Return(L, lua.LNumber(fraction), lua.LNumber(exponent))
}

func mathModf(L *lua.LState) int {
	whole, fraction := math.Modf(CheckNumber(L, 1))
	if math.IsInf(whole, 0) {
		fraction = math.Copysign(0, whole)
	}
	return Return(L, lua.LNumber(whole), lua.LNumber(fraction))
}

func mathRandom(L *lua.LState) int {
	vm := vmOf(L)
	if vm.random == nil {
		vm.random = rand.New(rand.NewPCG(rand.Uint64(), rand.Uint64()))
	}
	low, count := 1, L.GetTop()
	switch {
	case count == 0:
		return Return(L, lua.LNumber(vm.random.Float64()))
	case count == 2:
		low = CheckInt(L, 1)
	case count > 2:
		raisef(L, "wrong number of arguments")
	}
	high := CheckInt(L, count)
	if low > high {
		ArgError(L, count, "interval is empty")
	}
	return Return(L, lua.LNumber(low+vm.random.IntN(high-low+1)))
}

func mathRandomseed(L *lua.LState) int {
	vmOf(L).random = rand.New(rand.NewPCG(math.Float64bits(CheckNumber(L, 1)), 0))
	return 0
}
