---@meta

---@class ChangeLine
---@field line integer its number, from 1; 0 for a command that was computed, and is in no file
---@field text string with secrets masked

---A line in which a device is not as it should be, with secrets masked.
---@class Difference
---@field kind "extra"|"missing"|"unseen" the last is for a line that was sent, and whose effect no reading showed
---@field section string[] the sections round it, from the top
---@field text string

---What a change did. The error of one that fails has these fields too.
---@class Change
---@field changed boolean the configuration has changed, or after a check, it would
---@field applied ChangeLine[]
---@field discarded ChangeLine[] taken by the device, and dropped before a commit
---@field uncertain ChangeLine[] perhaps in effect
---@field commands string[] those that were computed, with secrets masked
---@field different Difference[] from what was wanted, before any rollback
---@field undone Difference[]
---@field not_undone Difference[]
---@field rolled_back boolean it failed, and the device was read and found to be as before
---@field saved boolean
---@field before? string the configuration, masked and without volatile lines, if it was read both before and after
---@field after? string

---@class ChangeOptions
---@field yes? boolean agree when the device asks whether to go on
---@field strict? boolean fail where evidence is lacking
---@field rollback? boolean undo the change if it fails; true for apply and restore, and with verify or confirm
---@field verify? fun(fresh: Device): boolean? tests on a fresh login; they fail by an error, by false, or by a failed test()
---@field confirm? Duration arm the device's own timer, and cancel it once a fresh login and the tests have worked
---@field allow_reload? boolean that timer may be one that reboots
---@field save? boolean save at the end; with rollback, only once a fresh login has worked
---@field resumed? boolean an earlier run was cut off, so test and save even if nothing is missing
---@field new_password? string for the fresh login
---@field new_enable? string likewise
---@field on_console? boolean a fresh login is a logout and a login

---@class RestoreOptions: ChangeOptions
---@field check? boolean only work out the commands

---@class ApplyOptions: RestoreOptions
---@field exact? LinePattern|LinePattern[] the lines and sections that must have nothing beyond the change

---@class Device
local Device = {}

---Types lines, and stops at the first that is refused.
---@param lines string[]|string
---@param options? ChangeOptions
---@return string[] warnings whatever else the device said
---@return Change
function Device:configure(lines, options) end

---Makes the configuration hold lines, and lack those that are negated. It sends only what is missing.
---@param lines string[]|string
---@param options? ApplyOptions
---@return Change
---@return string[] warnings
function Device:apply(lines, options) end

---Makes the configuration equal to a whole one, such as a backup.
---@param config string
---@param options? RestoreOptions
---@return Change
---@return string[] warnings
function Device:restore(config, options) end

---How a platform's devices take a change back. In commands, {minutes}, {seconds} and {clock} stand
---for a timer's length, and {name} for a name that is new each time.
---@class PlatformRollout
---@field candidate? PlatformVariant is used for each change that is read back, where its probes pass
---@field undo? string[] take back the last commit
---@field undo_answers? Answer[]
---@field checkpoint? { make: string, revert: string, drop: string }
---@field timers? PlatformTimer[] in order of preference
---@field saved_differs? LinePattern[] lines that always differ between the saved configuration and the running one
---@field signature? LinePattern a line that only this platform's configurations have

---@class PlatformProbe
---@field command string changes nothing
---@field wants? LinePattern a line of its output, or the prompt after it
---@field rejects? LinePattern
---@field optional? boolean a device may refuse it

---Another way through configuration mode. Each field takes the place of the one in configure.
---@class PlatformVariant
---@field probes? PlatformProbe[]
---@field enter? string
---@field commit? string
---@field committed? LinePattern
---@field abort? string[]

---@class PlatformTimer: PlatformVariant
---@field arm? string[] start it before the change; without them, commit does, or else enter
---@field armed? PlatformProbe[] prove that arm has worked
---@field keep string[] cancel it, and keep the change
---@field revert? string[] take the change back now
---@field answers? Answer[]
---@field max? number seconds
---@field reboots? boolean
---@field held? boolean it belongs to the session, which must stay in configuration mode
---@field covers? LinePattern[] the only lines that it takes back
