---@meta

device = {}

---@class DeviceOptions: OpenOptions
---@field platform? string a name, an alias or a file; "auto" detects it
---@field username? string
---@field password? string
---@field enable? string the enable secret
---@field console? { username: string?, password: string? }|false the login of a console server, before the device's
---@field fallback? Account[]|false tried in order, each once, if the device refuses its own account
---@field max_accounts? integer how many accounts to try, with the device's own; 3 by default
---@field otp? (fun(): string)|{ secret: string }|false gives a one-time code; a secret is in base32, or an otpauth:// URL

---@class Account
---@field username? string the device's own by default
---@field password string
---@field enable? string the device's own by default

---Connects, logs in, gains privilege and turns paging off.
---@param target Target|DeviceOptions|string|Session a session is taken from wherever it stands
---@param options? DeviceOptions
---@return Device
---@overload fun(host: string, port: integer, options?: DeviceOptions): Device
function device.open(target, options) end

---@class SimulatorOptions
---@field hostname? string
---@field username? string without it, any name is admitted
---@field password? string without it, any password is admitted
---@field enable? string without it, any enable secret is admitted
---@field config? string the configuration to start with
---@field commands? table<string, string|fun(rest: string): string?>|string answers, or a folder of them
---@field on_line? fun(line: string, mode: "exec"|"config"): string? sees each line, and may answer it
---@field clock? fun(): number the time in seconds, for its timers; a test moves it on instead of waiting
---@field slow? Duration a pause before each answer
---@field split? boolean send output in pieces
---@field pager? boolean keep the pager on
---@field log? number|boolean the chance of a log line in an answer
---@field stall? number|boolean the chance that an answer stops part way
---@field drop? number|boolean the chance that the line drops during an answer
---@field seed? integer the same seed gives the same faults

---Returns a handler that plays one device of a platform.
---@param platform string
---@param options? SimulatorOptions
---@return fun(session: Session)
function device.simulator(platform, options) end

---What is asked, and the reply.
---@class Answer
---@field [1] string|Regexp
---@field [2] string
---@field secret? boolean mask the reply in logs and errors

---@class Device
---@field session Session the session underneath
---@field platform string its name, which may have been detected
---@field prompt string the one last seen
local Device = {}

---Runs a command, and returns its output without echo, pager or prompt.
---@param command string
---@param options? { answers: Answer[]?, timeout: Duration?, strict: boolean? } the timeout counts silence
---@return string
function Device:run(command, options) end

---Runs a shell's command, and returns its output and exit status, whatever that is.
---@param command string
---@param options? { answers: Answer[]?, timeout: Duration? }
---@return { output: string, status: integer }
function Device:exec(command, options) end

---@class ConfigOptions
---@field command? string a read-only command that shows it, in place of the platform's
---@field readings? integer how many readings must agree; 2, or as --readings says
---@field stored? string an earlier configuration; a reading that equals it needs no second
---@field redact? boolean mask the secrets, also before comparing with stored

---Returns the whole configuration, or raises.
---@param options? ConfigOptions
---@return string
function Device:config(options) end

---Learns how to back up a device that was opened as `generic`, or raises. `file` is the text of a platform file.
---@param options? { command: string? }
---@return { file: string, config: string, doubts: string[] }
function Device:learn(options) end

---Makes the configuration outlast a restart.
function Device:save() end

---Logs out and closes the session.
function Device:close() end

---Returns a configuration without what changes by itself, such as timestamps.
---@param config string
---@return string
function Device:comparable(config) end

---Says whether two configurations differ in nothing but volatile lines.
---@param a string
---@param b string
---@return boolean
function Device:same(a, b) end

---Returns text with the secrets of a configuration masked.
---@param text string
---@return string
function Device:redact(text) end
