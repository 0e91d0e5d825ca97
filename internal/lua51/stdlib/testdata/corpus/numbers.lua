each(try, [==[
0.1 + 0.2 .. "", 1e15 .. "", 1e14 .. "", 2^53 .. "", 1/3 .. "", 1e100 .. "", 1e-5 .. "", 100 / 2 .. "", 1/0 .. ""
123456789012345678, 1e14 - 1, -1.5, 2^31, -2^2, 2^-1, 2^3^2, 0x10, 0xffffffff, 010, 0010, 1e2, .5, 3.
"010" + 0, "0x10" + 0, "1e3" * 1, " 5 " - 1, "12\r" + 0, "7" % "4", "2" ^ "3", -"2", "9" / "2", 10 .. 20
tonumber("12\r"), tonumber("1e3"), tonumber("010"), tonumber(" 0x1F "), tonumber("5."), tonumber("-.5"), tonumber("+7")
tonumber(""), tonumber(" "), tonumber("1 2"), tonumber("1_0"), tonumber("0b1"), tonumber("1e"), tonumber("0x"), tonumber({}), tonumber(nil)
tonumber("ff", 16), tonumber("0xFF", 16), tonumber("101", 2), tonumber("z", 36), tonumber("8", 8), tonumber(11, 2), tonumber("", 2)
5 % 3, -5 % 3, 5 % -3, 5.5 % 2, 1 % 0, 1 / 0, -1 / 0, 0 / 0
"a" < "b", "a" < "B", "" < "a", "a\0a" < "a\0b", "\200" > "z", "10" < "9", 1 == "1", 0/0 == 0/0
math.floor(-1.5), math.ceil(1.2), math.abs(-3), math.sqrt(16), math.floor("2.5"), math.pow(2, 10), math.huge, math.pi
math.max(1, 5, 3), math.min(2, -1), math.fmod(-7, 3), math.ldexp(1, 4), math.frexp(8)
math.modf(-3.25)
math.modf(1/0)
math.log(1), math.exp(1), math.log10(1000) == 3, math.log10(1e15) == 15, math.log10(0), math.log(100)
math.sin(1), math.cos(1), math.tan(1), math.asin(1), math.acos(0.5), math.atan(1), math.atan2(1, 2), math.sinh(1), math.cosh(1), math.tanh(1)
math.deg(math.pi), math.rad(90)
math.random(1), math.random(7, 7), math.random() < 1
math.randomseed(5); local a = math.random(1e6); math.randomseed(5); return a == math.random(1e6)
]==])
each(refused, [==[
math.random(0)
math.random(2, 1)
math.floor("x")
math.max()
return "0b1" + 0
return "1_0" + 0
tonumber("1", 99)
]==])
