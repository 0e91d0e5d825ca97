-- The commands that list interfaces, MAC addresses, ARP entries and neighbors, in each platform's layout.
local import = ...
local network = import "lib/network"

---@class Dialect
---@field mac { [1]: integer, [2]: string } the digits in a group, and what is between groups
---@field short? table<string, string> the kinds of interface that tables abbreviate
---@field ports? fun(cli: Cli): SimulatedInterface[] if they are not those in the configuration
---@field commands table<string, Listing>

---In `each`, {field} is a value of the entry, and {field:20} pads it. A line is left out if it lacks a value.
---@class Listing
---@field of "interfaces"|"peers"|"neighbors"|"self"
---@field heading? string
---@field each string
---@field footer? string it and the heading may hold {count}
---@field none? string in place of no entries
---@field states? { [1]: string, [2]: string } {state} when up, and when disabled

local function cisco_interfaces(hardware)
  return {
    of = "interfaces",
    states = { "up, line protocol is up (connected)", "administratively down, line protocol is down (disabled)" },
    each = "{name} is {state}\n  Hardware is " .. hardware .. ", address is {mac} (bia {mac})\n  Description: {description}\n"
      .. "  Internet address is {address}/{prefix}\n  MTU 1500 bytes, BW 1000000 Kbit/sec\n",
  }
end

local CDP = {
  of = "neighbors",
  each = "-------------------------\nDevice ID: {name}\nEntry address(es):\n  IP address: {address}\n"
    .. "Interface: {port},  Port ID (outgoing port): GigabitEthernet1/0/1\nHoldtime : 142 sec\n\n",
}

local cisco_ios = {
  mac = { 4, "." },
  short = { GigabitEthernet = "Gi", FastEthernet = "Fa" },
  commands = {
    ["show interfaces"] = cisco_interfaces "Gigabit Ethernet",
    ["show mac address-table"] = {
      of = "peers",
      heading = "          Mac Address Table\n-------------------------------------------\n\nVlan    Mac Address       Type        Ports\n----    -----------       --------    -----\n",
      each = "   1    {mac}    DYNAMIC     {short}\n",
      footer = "Total Mac Addresses for this criterion: {count}\n",
    },
    ["show ip arp"] = {
      of = "peers",
      heading = "Protocol  Address          Age (min)  Hardware Addr   Type   Interface\n",
      each = "Internet  {address:23} 4   {mac}  ARPA   {port}\n",
    },
    ["show lldp neighbors detail"] = { of = "self", each = "% LLDP is not enabled\n" },
    ["show cdp neighbors detail"] = CDP,
  },
}

local cisco_nxos = {
  mac = { 4, "." },
  short = { Ethernet = "Eth" },
  commands = {
    ["show interface"] = {
      of = "interfaces",
      states = { "up\nadmin state is up", "down (Administratively down)\nadmin state is down" },
      each = "{name} is {state}, Dedicated Interface\n  Hardware: 1000/10000 Ethernet, address: {mac} (bia {mac})\n"
        .. "  Description: {description}\n  Internet Address is {address}/{prefix}\n\n",
    },
    ["show mac address-table"] = {
      of = "peers",
      heading = "   VLAN     MAC Address      Type      age     Secure NTFY Ports\n---------+-----------------+--------+---------+------+----+------------------\n",
      each = "*    1     {mac}   dynamic  0         F      F    {short}\n",
    },
    ["show ip arp vrf all"] = {
      of = "peers",
      heading = "IP ARP Table for all contexts\nTotal number of entries: {count}\nAddress         Age       MAC Address     Interface\n",
      each = "{address:15} 00:04:10  {mac}  {port}\n",
    },
    ["show lldp neighbors detail"] = {
      of = "neighbors",
      each = "Chassis id: {mac}\nPort id: Gi1/0/1\nLocal Port id: {short}\nSystem Name: {name}\nManagement Address: {address}\n\n",
      footer = "Total entries displayed: {count}\n",
    },
    ["show cdp neighbors detail"] = CDP,
  },
}

local arista_eos = {
  mac = { 4, "." },
  short = { Ethernet = "Et" },
  commands = {
    ["show interfaces"] = cisco_interfaces "Ethernet",
    ["show mac address-table"] = {
      of = "peers",
      heading = "          Mac Address Table\n\nVlan    Mac Address       Type        Ports      Moves   Last Move\n",
      each = "   1    {mac}    DYNAMIC     {short:10} 1       0:04:10 ago\n",
      footer = "Total Mac Addresses for this criterion: {count}\n",
    },
    ["show ip arp vrf all"] = {
      of = "peers",
      heading = "VRF: default\nAddress         Age (sec)  Hardware Addr   Interface\n",
      each = "{address:17} 0:04:10  {mac}  {port}\n",
    },
    ["show lldp neighbors detail"] = {
      of = "neighbors",
      each = 'Interface {port} detected 1 LLDP neighbors:\n\n  Neighbor {mac}/"Gi1/0/1", age 12 seconds\n    Chassis ID     : {mac}\n'
        .. '    Port ID     : "Gi1/0/1"\n  - System Name: "{name}"\n    Management Address        : {address}\n',
      none = "Interface Management1 detected 0 LLDP neighbors:\n",
    },
  },
}

local juniper_junos = {
  mac = { 2, ":" },
  commands = {
    ["show interfaces"] = {
      of = "interfaces",
      states = { "Enabled, Physical link is Up", "Administratively down, Physical link is Down" },
      each = "Physical interface: {name}, {state}\n  Description: {description}\n  Current address: {mac}, Hardware address: {mac}\n\n",
    },
    ["show ethernet-switching table"] = {
      of = "peers",
      heading = "Ethernet switching table : {count} entries, {count} learned\n    Vlan                MAC                 MAC         Age    Logical\n"
        .. "    name                address             flags              interface\n",
      each = "    default             {mac}   D             -   {port}.0\n",
    },
    ["show arp no-resolve"] = {
      of = "peers",
      heading = "MAC Address       Address         Interface         Flags\n",
      each = "{mac} {address:15} {port}.0        none\n",
      footer = "Total entries: {count}\n",
    },
    ["show lldp neighbors"] = {
      of = "neighbors",
      heading = "Local Interface    Parent Interface    Chassis Id          Port info          System Name\n",
      each = "{port:18} -                   {mac}   Gi1/0/1            {name}\n",
    },
    ["show chassis hardware"] = {
      of = "self",
      each = "Hardware inventory:\nItem             Version  Part number  Serial number     Description\n"
        .. "Chassis                                {serial:17} EX4300-48T\n",
    },
    ["show system uptime"] = { of = "self", each = "System booted: 2024-01-01 09:00:00 UTC (3w2d 00:00 ago)\n" },
  },
}

local huawei_vrp = {
  mac = { 4, "-" },
  short = { GigabitEthernet = "GE" },
  commands = {
    ["display interface"] = {
      of = "interfaces",
      states = { "UP\nLine protocol current state : UP", "Administratively DOWN\nLine protocol current state : DOWN" },
      each = "{name} current state : {state}\nDescription:{description}\nInternet Address is {address}/{prefix}\n"
        .. "IP Sending Frames' Format is PKTFMT_ETHNT_2, Hardware address is {mac}\n\n",
    },
    ["display mac-address"] = {
      of = "peers",
      heading = "MAC Address    VLAN/VSI/BD                       Learned-From        Type\n",
      each = "{mac} 1/-/-                             {short:19} dynamic\n",
      footer = "\nTotal items displayed = {count}\n",
    },
    ["display arp all"] = {
      of = "peers",
      heading = "IP ADDRESS      MAC ADDRESS     EXPIRE(M) TYPE        INTERFACE   VPN-INSTANCE\n",
      each = "{address:15} {mac}  16        D-0         {short}\n",
    },
    ["display lldp neighbor"] = {
      of = "neighbors",
      each = "{port} has 1 neighbor(s):\n\nNeighbor index :1\nChassis ID     :{mac}\nPort ID        :Gi1/0/1\nSystem name         :{name}\n"
        .. "Management address value :{address}\n",
      none = "MEth0/0/1 has 0 neighbor(s)\n",
    },
    ["display esn"] = { of = "self", each = "ESN of slot 1: {serial}\n" },
  },
}

local hp_comware = {
  mac = { 4, "-" },
  short = { GigabitEthernet = "GE" },
  commands = {
    ["display interface"] = {
      of = "interfaces",
      states = { "UP\nLine protocol state: UP", "Administratively DOWN\nLine protocol state: DOWN" },
      each = "{name}\nCurrent state: {state}\nIP packet frame type: Ethernet II, hardware address: {mac}\nDescription: {description}\n"
        .. "Internet address: {address}/{prefix} (Primary)\n\n",
    },
    ["display mac-address"] = {
      of = "peers",
      heading = "MAC Address      VLAN ID    State            Port/Nickname            Aging\n",
      each = "{mac}   1          Learned          {short:24} Y\n",
    },
    ["display arp"] = {
      of = "peers",
      heading = "IP address      MAC address    VLAN     Interface                Aging Type\n",
      each = "{address:15} {mac} 1        {short:24} 16    D\n",
    },
    ["display lldp neighbor-information verbose"] = {
      of = "neighbors",
      each = "LLDP neighbor-information of port 1[{port}]:\n LLDP neighbor index : 1\n Chassis ID          : {mac}\n"
        .. " Port ID             : Gi1/0/1\n System name         : {name}\n Management address                : {address}\n",
    },
    ["display device manuinfo"] = { of = "self", each = "Slot 1 CPU 0:\nDEVICE_SERIAL_NUMBER : {serial}\n" },
  },
}

local hp_procurve = {
  mac = { 6, "-" },
  -- Its configuration lists only the ports that have settings.
  ports = function(cli)
    local ports = { { name = "1" }, { name = "2" }, { name = "3" }, { name = "4" } }
    for _, port in ipairs(network.interfaces(cli)) do
      ports[ports[tonumber(port.name)] and tonumber(port.name) or #ports + 1] = port
    end
    return ports
  end,
  commands = {
    ["show interfaces brief"] = {
      of = "interfaces",
      states = { "Yes     Up  ", "No      Down" },
      heading = " Status and Counters - Port Status\n\n  Port  Type      | Alert     Enabled Status Mode\n  ----- --------- + --------- ------- ------ -------\n",
      each = "  {name:5} 100/1000T | No        {state}   1000FDx\n",
    },
    ["show mac-address"] = {
      of = "peers",
      heading = " Status and Counters - Port Address Table\n\n  MAC Address       Port    VLAN\n  ----------------- ------- ----\n",
      each = "  {mac:17} {port:7} 1\n",
    },
    ["show arp"] = {
      of = "peers",
      heading = " IP ARP table\n\n  IP Address      MAC Address       Type    Port\n  --------------- ----------------- ------- ----\n",
      each = "  {address:15} {mac:17} dynamic {port}\n",
    },
    ["show lldp info remote-device detail"] = {
      of = "neighbors",
      heading = " LLDP Remote Device Information Detail\n\n",
      each = "  Local Port   : {port}\n  ChassisId    : {mac}\n  PortId       : Gi1/0/1\n  SysName      : {name}\n"
        .. "  Remote Management Address\n     Address : {address}\n",
    },
    ["show system"] = {
      of = "self",
      each = " Status and Counters - General System Information\n\n  System Name        : {name}\n"
        .. "  ROM Version        : YA.15.20             Serial Number      : {serial}\n  Up Time            : 23 days\n",
    },
    ["show modules"] = { of = "self", each = "  Chassis: 2530-24G-PoE+ J9773A         Serial Number:   {serial}\n" },
  },
}

---@type table<string, Dialect>
return {
  cisco_ios = cisco_ios, cisco_nxos = cisco_nxos, arista_eos = arista_eos, juniper_junos = juniper_junos,
  huawei_vrp = huawei_vrp, hp_comware = hp_comware, hp_procurve = hp_procurve,
}
