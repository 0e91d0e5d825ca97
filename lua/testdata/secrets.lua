-- What --redact masks. In each line «this» is a secret, and all else must stay.
local lines = {
  cisco_ios = [[
enable secret 9 «$9$abc»
enable password «two words»
username a privilege 15 password 0 «two words»
 mgmtuser username a password 0 «two words» secret 0 «three more words»
 client 192.0.2.1 server-key «k3y»
 client 192.0.2.1 server-key 7 «0822455D»
 security wpa psk set-key ascii 0 «two words»
 wpa-psk ascii 7 «0822455D»
 path ftp://backup:«p@ss»@192.0.2.1/$h
ntp authentication-key 100 md5 «0822455D» 7
 ip ospf message-digest-key 1 md5 7 «0822455D»
 neighbor 192.0.2.1 password 7 «0822455D»
 ip nhrp authentication «k3y»
 standby 1 authentication md5 key-string 7 «0822455D» timeout 30
 glbp 1 authentication text «k3y»
crypto isakmp key «k3y» address 192.0.2.1
 pre-shared-key address 192.0.2.1 key «k3y»
 pre-shared-key local 6 «k3y»
 ipv6 ospf authentication ipsec spi 256 md5 «0123456789abcdef0123456789abcdef»
tacacs-server host 192.0.2.1 key 7 «0822455D»
tacacs server one
 address ipv4 192.0.2.1
 key «123456»
snmp-server community «public» RO 5
snmp-server host 192.0.2.1 vrf m informs version 2c «public» tty
service password-encryption
no service password-recovery
security passwords min-length 8
password encryption aes
password minimum-length 8
crypto key generate rsa modulus 2048
key chain ospf
 key 1
  key-string «two words»
 standby 1 authentication md5 key-chain hsrp
ntp server 192.0.2.1 key 5
ntp trusted-key 5
 url http://192.0.2.1:8080/a@b
]],
  cisco_nxos = [[
no password strength-check
username a password 5 «$5$abc» role network-admin
snmp-server user a network-admin auth md5 «0x12» priv aes-128 «0x34» localizedkey
snmp-server host 192.0.2.1 use-vrf management
]],
  cisco_xr = [[
  key-string password «0822455D»
 message-digest-key 1 md5 encrypted «0822455D»
snmp-server user a g v3 auth sha encrypted «12AB» priv aes 128 encrypted «34CD»
]],
  cisco_asa = [[
enable password «$sha512$5000$abc» pbkdf2
failover key «k3y»
 ldap-login-password «k3y»
 ikev1 pre-shared-key «k3y»
snmp-server host outside 192.0.2.1 community «public» version 2c
]],
  arista_eos = [[
username a privilege 15 secret sha512 «$6$abc»
   isis authentication key 7 «0822455D»
]],
  juniper_junos = [[
    authentication-order [ password radius ];
        password {
                "pasvftp://backup:«k3y»@192.0.2.1/";
    community «public» {
set snmp community «public» authorization read-only
            md5 1 key "«$9$abc»"; ## SECRET-DATA
]],
  fortinet_fortios = [[
        set psksecret ENC «abc==»
        set auth-pwd «"two words"»
]],
  huawei_vrp = [[
 ospf authentication-mode md5 1 plain «k3y»
snmp-agent target-host trap address udp-domain 192.0.2.1 params securityname «public» v2c
]],
  hp_comware = [[
 key authentication cipher «$c$3$abc»
 password-control length 8
]],
  hp_procurve = 'radius-server host 192.0.2.1 encrypted-key «"abc="»\n',
  extreme_exos = "configure snmp add community readonly «public»\n",
  dlink = "config radius add 1 192.0.2.1 key «k3y» default\n",
  mikrotik_routeros = [[
add name=a password=«"two \" words"» service=pppoe
/snmp community
add addresses=192.0.2.0/24 name=«public»
/user
add name=a
]],
}

for platform, marked in pairs(lines) do
  test(platform, function()
    local login = { username = "oper", password = "pw-Jn52x", enable = "en-Tc94h" }
    local server = telnet.serve(device.simulator(platform, login))
    local d = device.open({ host = server.host, port = server.port, platform = platform }, login)
    local want = marked:gsub("«.-»", "<redacted>")
    check.equal(d:redact((marked:gsub("«(.-)»", "%1"))), want)
    check.equal(d:redact(want), want) -- A stored backup is redacted again before it is compared.
  end)
end
