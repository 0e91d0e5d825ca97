test("encode sorts keys and tells lists from objects", function()
  check.equal(json.encode({ b = { 1, 2.5, true }, a = "<\n\"é\255>", c = {}, d = json.object() }),
    [[{"a":"<\n\"é\ufffd>","b":[1,2.5,true],"c":[],"d":{}}]])
  check.equal(json.encode({ [10] = "users", [20] = "voice" }), [[{"10":"users","20":"voice"}]])
  check.equal(json.encode({ 2 ^ 53, 0.1, json.null }), "[9007199254740992,0.1,null]")
  check.equal(json.encode(nil), "null")
  check.equal(json.encode({ a = { 1 }, b = {} }, { indent = 2 }), '{\n  "a": [\n    1\n  ],\n  "b": []\n}')
end)

test("decode and encode lose nothing", function()
  local text = [[{"a":[null,{},[],false],"b":null,"c":"\u0000😀"}]]
  check.equal(json.encode(json.decode(text)), text)
  check.equal(json.decode(text).b, json.null)
  check.equal(json.decode("\239\187\191 [1e2]\r\n"), { 100 })
end)

test("what cannot be encoded is named with its place", function()
  local loop, deep = {}, {}
  loop.self = loop
  for _ = 1, 200 do deep = { deep } end
  check.fails(function() json.encode({ a = { print } }) end, "JSON cannot hold a function at a.1")
  check.fails(function() json.encode({ 0 / 0 }) end, "nan")
  check.fails(function() json.encode({ [true] = 1 }) end, "a boolean as a key")
  check.fails(function() json.encode({ 1, ["1"] = 2 }) end, "both a number and a string")
  check.fails(function() json.encode(loop) end, "contains itself")
  check.fails(function() json.encode(deep) end, "limit")
  check.fails(function() json.decode(("["):rep(10001)) end, "exceeded max depth")
  check.fails(function() json.encode(1, { indnet = 2 }) end, 'did you mean "indent"?')
end)

test("bad JSON is named with its place", function()
  check.fails(function() json.decode('{\n  "a": x}') end, "json.decode: line 2, column 8: invalid character 'x'")
  check.fails(function() json.decode("") end, "unexpected end")
  check.fails(function() json.decode("1 2") end, "after top-level value")
  check.fails(function() json.decode("1e999") end, "out of range")
  check.fails(function() json.decode(("["):rep(1e6)) end, "max depth")
end)
