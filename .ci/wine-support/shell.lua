-- Quotes reach cmd.exe as they were written.
assert(os.execute([[echo "a  b" "c&d">"quoted name.txt"]]) == 0)
local pipe = assert(io.popen([[type "quoted name.txt"]]))
local text = pipe:read("*a")
pipe:close()
assert(text == '"a  b" "c&d"\r\n', text)
assert(os.execute("exit 3") == 3)
