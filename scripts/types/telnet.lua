---@meta

---A value that is equal only to itself.
---@class Marker

---@class telnet
---@field EOF Marker as a pattern, matches when the peer has closed
---@field TIMEOUT Marker as a pattern, matches when the time for the wait has passed
---@field CONTINUE Marker returned by a case's function, lets the wait go on
telnet = {}

---@class SpawnOptions
---@field timeout? Duration for connecting, and the default for each wait: 30 seconds
---@field term? string the terminal type: vt100
---@field cols? integer
---@field rows? integer
---@field environ? table<string, string> variables to export
---@field enter? "crlf"|"crnul"|"cr"|"lf" what Enter sends
---@field raw? boolean patterns see the bytes as they came
---@field screen? boolean keep what a terminal would show, for screen and expect_screen
---@field encoding? string the peer's character set, such as "latin1" or "gbk"
---@field pace? Duration a pause after each byte sent
---@field max_output? integer|string the most bytes for one wait or command: "128MiB"
---@field dir? string for spawn only: the program's working folder

---@class OpenOptions: SpawnOptions
---@field host? string
---@field port? integer
---@field user? string the account to name to the peer
---@field binary? boolean ask for BINARY in both directions
---@field bind? string the local address
---@field transport? "telnet"|"ssh"|"tcp"|"serial"
---@field via? string|string[]|{ [integer]: string, password: string? } jump hosts and proxies, nearest first
---@field tls? boolean|{ ca: string?, cert: string?, key: string?, server_name: string?, insecure: boolean? }
---@field ssh? { key: string?, passphrase: string?, password: string?, known_hosts: string?, config: string?, accept_new: boolean?, legacy: boolean? }
---@field serial? boolean|SerialSettings
---@field auth? boolean|{ realm: string?, service: string?, cache: string?, one_way: boolean?, forward: boolean?, forwardable: boolean?, no_checksum: boolean? }
---@field encrypt? boolean|{ type: string? }

---Connects. The session is closed when the script ends, if not before.
---@param host string a host, or "host:port"
---@param port? integer
---@param options? OpenOptions
---@return Session
---@overload fun(address: string, options?: OpenOptions): Session
---@overload fun(target: Target|OpenOptions, options?: OpenOptions): Session
function telnet.open(host, port, options) end

---When a wait times out.
---@class WaitOptions
---@field timeout? Duration for the whole wait
---@field idle? Duration for each silence; without timeout, the only limit

---Waits on several sessions. With no cases, it waits for any input or a hang-up, and consumes nothing.
---@param sessions (Session|[Session, Case|Case[]])[] a session may bring cases of its own
---@param cases? Case|Case[]
---@param options? WaitOptions
---@return Session
---@return Match?
---@overload fun(sessions: (Session|[Session, Case|Case[]])[], options: WaitOptions): Session, Match?
function telnet.select(sessions, cases, options) end

---@class ServeOptions
---@field listen? string|integer "host:port" or a port: a free one on 127.0.0.1
---@field tls? { cert: string, key: string?, ca: string? } with ca, clients need a certificate
---@field timeout? Duration the default for each wait: 10 minutes
---@field raw? boolean
---@field encoding? string
---@field max_output? integer|string the most input for one wait: "1MiB"

---Listens, and calls handler for each client while the script goes on.
---@param handler fun(session: Session)
---@param options? ServeOptions
---@return Server
function telnet.serve(handler, options) end

---Answers an S/Key challenge (RFC 2289) with six words.
---@param challenge string "[otp-md4|otp-md5|otp-sha1] SEQUENCE SEED"; the default is MD5
---@param passphrase string
---@return string
---@overload fun(sequence: integer, seed: string, passphrase: string): string
---@overload fun(algorithm: "md4"|"md5"|"sha1", sequence: integer, seed: string, passphrase: string): string
function telnet.skey(challenge, passphrase) end

---@class Server
---@field host string
---@field port integer
local Server = {}

---Stops listening, and drops every client.
function Server:close() end

---Serves until the server is closed or the run is interrupted.
function Server:wait() end

---A string is literal.
---@alias Pattern string|Regexp|Marker

---@alias Case Pattern|[Pattern, fun(match: Match): Marker?]

---@class Match
---@field index integer which case matched, from 1
---@field before string all text since the call began, except what continued cases matched
---@field text string what the pattern matched
---@field groups table<string, string> the named groups
---@field [integer] string the groups, from 1

---@class Status
---@field peer? string HOST:PORT
---@field mode "character"|"line"
---@field term? string
---@field cols? integer
---@field rows? integer
---@field environ table<string, string>
---@field options table<string, { ours: boolean, theirs: boolean }> those that are on, and at which end

---One dialogue, at either end.
---@class Session
local Session = {}

---Sends text as it is.
---@param text string
---@param options? { secret: boolean? } a secret is masked in logs and errors
function Session:send(text, options) end

---Sends text and Enter.
---@param text? string
---@param options? { secret: boolean? }
function Session:sendline(text, options) end

---Waits for the case whose match starts first.
---@param cases Case|Case[]
---@param options? WaitOptions
---@return Match
function Session:expect(cases, options) end

---Returns the next line. In a handler the client can edit it, and sees it unless echo is false.
---@param options? { echo: boolean?, timeout: Duration?, idle: Duration? }
---@return string
function Session:readline(options) end

---Returns exactly n bytes or, without n, what has arrived. Binary data needs a raw session.
---@param n? integer
---@param options? WaitOptions
---@return string
---@overload fun(self: Session, options: WaitOptions): string
function Session:read(n, options) end

---What a terminal shows. Rows and columns count from 1.
---@class Screen
---@field lines string[] one for each row
---@field text string the lines, joined
---@field cursor { row: integer, col: integer }
---@field highlighted { row: integer, col: integer, text: string }[] text in reverse video or on another background, from the top

---Returns the screen of a session that was opened with the option screen.
---@param options? WaitOptions with idle, it first waits until the peer has been silent for that long
---@return Screen
function Session:screen(options) end

---Waits as expect does, on the text of the screen. Given a function, it waits until that accepts the screen.
---@param cases Case|Case[]
---@param options? WaitOptions
---@return Match
---@overload fun(self: Session, accept: (fun(screen: Screen): boolean?), options?: WaitOptions): Screen
function Session:expect_screen(cases, options) end

---Presses keys, such as "down", "enter", "f1", "ctrl-c" or "q".
---@param ... string
function Session:key(...) end

---Adds a case to every later expect. After its action, the wait goes on.
---@param pattern Pattern
---@param action fun(match: Match)
---@return fun() remove
function Session:on(pattern, action) end

---Closes the session. A spawned program is hung up on, and killed a second later.
function Session:close() end

---Asks the peer for a mode, as telnet(1) does.
---@param name "character"|"line"|"isig"|"-isig"|"edit"|"-edit"|"softtabs"|"-softtabs"|"litecho"|"-litecho"
---@return boolean agreed
function Session:mode(name) end

---Flips one of telnet(1)'s toggles, or sets it.
---@param name string such as "binary", "crlf" or "netdata"
---@param on? boolean
---@return boolean value
function Session:toggle(name, on) end

---Sets one of telnet(1)'s variables. False or nil unsets it.
---@param name string such as "erase" or "tracefile"
---@param value string|boolean|nil
function Session:set(name, value) end

---Chooses whose special characters LINEMODE uses.
---@param state "export"|"import"|"check"
function Session:slc(state) end

---Changes the environment that the peer is told of. "list" returns it.
---@param action "define"|"undefine"|"export"|"unexport"|"list"
---@param name? string
---@param value? string
---@return table<string, string>? exported
---@return table<string, string>? others
function Session:environ(action, name, value) end

---Sends TELNET commands, as in control("ayt") or control("do", "echo").
---@param ... string
function Session:control(...) end

---Asks the peer to end the session.
---@return boolean agreed
function Session:logout() end

---Describes the session. In a handler it holds what the client told.
---@return Status
function Session:status() end

---Hands the session to the keyboard until the escape character.
---@return boolean open false if the session has ended instead
function Session:interact() end

---@class AuthStatus
---@field enabled boolean Kerberos V5 may be tried
---@field principal? string the user, if the host has accepted one
---@field host? string the host's principal
---@field mutual? boolean the host has proved who it is
---@field forwarded? boolean the host has the user's credentials

---telnet(1)'s auth command. It returns the state afterwards.
---@param action "status"|"enable"|"disable"
---@param type? "KERBEROS_V5"
---@return AuthStatus
function Session:auth(action, type) end

---@alias Cipher "des3_cfb64"|"des3_ofb64"|"des_cfb64"|"des_ofb64"

---telnet(1)'s encrypt command, as in encrypt("stop", "input"). After a start that failed, nothing is sent until a stop.
---@param action "status"|"start"|"stop"|"input"|"-input"|"output"|"-output"|"enable"|"disable"|"type"
---@param ... Cipher|"input"|"output"
---@return { input: Cipher?, output: Cipher? } running nil for clear text
function Session:encrypt(action, ...) end

---@class SerialSettings
---@field baud? integer
---@field bits? 5|6|7|8
---@field parity? "none"|"odd"|"even"|"mark"|"space"
---@field stop? number 1, 1.5 or 2
---@field flow? "none"|"xonxoff"|"rtscts"

---Changes settings of a serial port, local or a console server's (RFC 2217), or, given none, returns them all.
---@param settings? SerialSettings|{ timeout: Duration? }
---@return SerialSettings?
function Session:serial(settings) end

---Raises or lowers DTR, and waits for the console server to confirm it.
---@param on boolean
---@param options? { timeout: Duration? }
function Session:dtr(on, options) end

---Raises or lowers RTS, and waits for the console server to confirm it.
---@param on boolean
---@param options? { timeout: Duration? }
function Session:rts(on, options) end

---Sends a break on a serial port, local or a console server's.
---@param options? { length: Duration?, timeout: Duration? } the length is 0.25 seconds by default
function Session:send_break(options) end

---Signals a spawned program.
---@param name "HUP"|"INT"|"QUIT"|"KILL"|"TERM"
function Session:signal(name) end

---Waits for a spawned program to end.
---@param options? { timeout: Duration? }
---@return integer status 128 and the signal's number, if one ended it
---@return string rest what it printed that was not yet read
function Session:wait(options) end
