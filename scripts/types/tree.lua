---@meta

---A string matches the lines that start with its words. A regexp matches anywhere in a line.
---@alias TreePattern string|Regexp

---A configuration, or a section or a line in one.
---@class Tree
---@field text string the line without its indent; empty for the whole configuration
---@field line integer its number, from 1
---@field path string[] the sections round it, and then its own text
---@field parent Tree? nil for the whole configuration
---@field children Tree[] the lines directly in it
local Tree = {}

---Reads a configuration as a tree. It needs no device.
---@param text string|string[]
---@param platform string
---@param options? { change: boolean? } the text is a change file: perhaps unindented or abbreviated
---@return Tree
function device.tree(text, platform, options) end

---@class Device
local Device = {}

---Reads the configuration as a tree. Given a text, it reads that, and does not ask the device.
---@param source? string|{ readings: integer?, redact: boolean? }
---@return Tree
function Device:tree(source) end

---Returns the first child that matches. Each further pattern goes one level down.
---@param ... TreePattern
---@return Tree?
function Tree:section(...) end

---Says whether section would find a line.
---@param ... TreePattern
---@return boolean
function Tree:has(...) end

---@class TreeFilter
---@field has? TreePattern|TreePattern[] each must match a child
---@field lacks? TreePattern|TreePattern[] none may match a child

---Returns the children that match, or with no pattern those that are sections.
---@param pattern? TreePattern
---@param filter? TreeFilter
---@return Tree[]
function Tree:sections(pattern, filter) end

---Returns the lines that match, at any depth.
---@param pattern TreePattern
---@param filter? TreeFilter
---@return Tree[]
function Tree:find(pattern, filter) end

---Returns the line and those under it, as indented text.
---@return string
function Tree:dump() end

---@class TreeFinding
---@field line integer
---@field text string its secrets are not masked, here or in path and reason
---@field path string[]
---@field reason string empty for a line that is simply missing or extra

---@class TreePlan
---@field differs boolean something is missing, extra or impossible
---@field lines integer[] for each command, the line of the wanted text that it came from, or 0
---@field missing TreeFinding[] wanted, and not there
---@field extra TreeFinding[] there, and not wanted
---@field unsure TreeFinding[] perhaps in force already: the device hashes or hides them
---@field rewritten TreeFinding[] there in another form, and not sent
---@field impossible TreeFinding[] differences that no command removes
---@field risks TreeFinding[] what to know before the commands are sent

---Returns the commands that turn this configuration into another, ready for d:configure.
---@param wanted Tree|string
---@return string[] commands
---@return TreePlan plan
function Tree:commands_to(wanted) end

---Returns the commands that make this configuration hold a change file.
---@param change Tree|string|string[]
---@param options? { exact: TreePattern|TreePattern[]?, skip_unsure: boolean? }
---@return string[] commands
---@return TreePlan plan
function Tree:commands_to_hold(change, options) end

---A line's pattern, and a command in which $1 is its first group.
---@alias TreeRule [LinePattern, string|false]

---How a platform's lines nest, replace each other and are removed.
---@class PlatformTree
---@field style? "indented"|"braces"|"edit"|"paths"
---@field exit? string leaves a section
---@field framing? LinePattern[] lines that only enter or leave a mode
---@field separator? LinePattern a comment that ends a section
---@field ignored? LinePattern[] lines that are no setting
---@field sections? LinePattern[] lines that open a section at the top
---@field subsections? LinePattern[] lines that open one inside another
---@field globals? LinePattern[] other lines that belong at the top
---@field keywords? string[] what abbreviations are expanded to
---@field replaces? LinePattern[] lines with the same first group replace each other
---@field undo? TreeRule[] other ways to remove a line
---@field defaults? LinePattern[] lines that are in force, and hidden, until they are negated
---@field lists? LinePattern[] a line for each member of the first group
---@field range? string stands between the ends of a range
---@field spans? LinePattern[] sections for the run of numbers in the first group, such as `line vty 0 15`
---@field ordered? LinePattern[] sections and lists whose order matters
---@field renumber? TreeRule[] numbers such a section's entries in steps of {step}
---@field whole? TreeRule[] sections that are typed whole, and their last line
---@field permanent? LinePattern[] sections that cannot be removed
---@field first? LinePattern[] made first, and removed last
---@field last? LinePattern[] go last in their section
---@field moves? LinePattern[] lines that leave their section when another gains them
---@field clears? [LinePattern, LinePattern][] a line, and those that a change of it removes
