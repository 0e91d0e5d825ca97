---@meta

---Is told how many bytes have gone. total is 0 if it is not known.
---@alias Progress fun(done: integer, total: integer)

---@class Device
local Device = {}

---Restarts the device, waits until it is back, and logs in again. An error has the field log too.
---@param options? { wait: Duration?, save: boolean?, command: string?, answers: Answer[]? } wait is "5m" by default
---@return string log what the device printed meanwhile
function Device:reboot(options) end

---Copies a local file to a path on a shell, or to an address on U-Boot.
---@param path string
---@param remote string such as "/etc/motd", "0x40200000" or "$loadaddr"
---@param options? { progress: Progress?, protocol: "ymodem"|"xmodem"? }
function Device:upload(path, remote, options) end

---Copies a file from a shell into a local folder.
---@param remote string
---@param dir string
---@param options? { progress: Progress? }
---@return string path of the copy
function Device:download(remote, dir, options) end

---@class Session
local Session = {}

---Sends a file to an XMODEM receiver.
---@param path string
---@param options? { block: 128|1024?, progress: Progress?, timeout: Duration? }
function Session:send_xmodem(path, options) end

---Receives a file from an XMODEM sender. Without size, it keeps the padding of its last block.
---@param path string
---@param options? { size: integer?, progress: Progress?, timeout: Duration? }
function Session:receive_xmodem(path, options) end

---Sends a file to a YMODEM receiver.
---@param path string
---@param options? { progress: Progress?, timeout: Duration? }
function Session:send_ymodem(path, options) end

---Receives files from a YMODEM sender, into a folder.
---@param dir string
---@param options? { progress: Progress?, timeout: Duration? }
---@return string[] paths
function Session:receive_ymodem(dir, options) end
