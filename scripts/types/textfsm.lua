---@meta

textfsm = {}

---A row has the template's values under lower-case names. A `List` value is a list.
---@alias ParsedRow table<string, string|string[]|table<string, string>[]>

---@class ParseOptions
---@field template? string a template's file; without it, the index is asked
---@field platform? string one of teltool's names, or of the index's
---@field command? string the command that printed the text
---@field templates? string the folder with the index; by default --templates, or NET_TEXTFSM

---Returns the rows that a TextFSM template finds in text.
---@param text string
---@param options ParseOptions
---@return ParsedRow[]
function textfsm.parse(text, options) end

---@class Device
local Device = {}

---Runs a command, and returns the rows that a TextFSM template finds in its output.
---@param command string
---@param options? { template: string?, templates: string?, answers: Answer[]?, timeout: Duration?, strict: boolean? }
---@return ParsedRow[]
function Device:parse(command, options) end
