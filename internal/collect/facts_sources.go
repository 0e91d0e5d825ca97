package collect

import "sync"

// Lines that many platforms share.
const (
	serialLine  pattern = `(System )?Serial\x20*(Number|Num|No\.?|#)?: {serial}`
	uptimeLine  pattern = `(System |Sys)?Up\s?time: {uptime...}`
	uptimeIs    pattern = `(.* )?uptime is {uptime...}`
	nameLine    pattern = `(Host\s?name|Sys(tem )?Name): {hostname...}`
	versionLine pattern = `Software version: {version}`
	// unitVersion is a member of a stack, under "Unit  SW version  Boot version  HW version".
	unitVersion pattern = `\d+ (?P<version>\d+\.\S+) \d\S* \S+\s*$`
	// activeImage is a member of a stack, under "unit  image1  image2  current-active  next-active".
	// Later releases head the columns "active  backup", and give versions in all four.
	activeImage pattern = `\d+ ((?P<version>\S+) \S+ image1|\S+ (?P<version>\S+) image2|\S+ \S+ (?P<version>\d+\.\S+)) \S+\s*$`
	// unixUptime is the line of uptime(1), which leaves out the seconds.
	unixUptime pattern = `.* up (?P<uptime>.*?), (\d+ users?|load average)`
)

// factSources is by platform. A platform that is not here has those of one that it extends.
var factSources = sync.OnceValue(func() map[string][]source {
	// A prompt may have a user or a processor before the name, as in admin@sw1 or RP/0/RP0/CPU0:sw1.
	prompt := from(promptName, `(.*@|RP/\S*:|[AB]:)?(?P<hostname>[^\s:]+)`)
	showVersion := func(patterns ...pattern) []source { return []source{from("show version", patterns...), prompt} }
	inventory := from("show inventory", `PID: (?P<model>[^\s,]*).*SN: (?P<serial>\S*)`)
	uname := []source{from("uname -snr", `Linux {hostname} {version}`), from("cat /proc/uptime", `(?P<uptime>[\d.]+) [\d.]+$`)}

	return map[string][]source{
		"a10_acos":   showVersion(`.*\(ACOS\) version {version}`, `(Thunder|AX) Series .* {model}$`, serialLine, `The system has been up {uptime...}`),
		"adtran_aos": showVersion(`ADTRAN,? (Inc\. )?OS version {version}`, `Platform: (?P<model>[^,\n]+)`, `Serial number {serial}`, uptimeIs),
		"alcatel_aos": {
			from("show system", `Description: Alcatel-Lucent (Enterprise )?(OS\S+ )?(?P<version>\d\S+)`, `Name: {hostname...}`, uptimeLine),
			from("show chassis", `Model Name: {model...}`, serialLine),
		},
		"allied_awplus": {from("show system", versionLine, uptimeLine, `Base \d+ (Base )?{model} .* {serial}\s*$`, `System Name\s*\n {hostname}\s*$`), prompt},
		"apc_aos": {
			from("about", `Model Number: {model}`, serialLine, `Management Uptime: {uptime...}`, `Name: aos\s+Version: {version}`),
		},
		"arista_eos": {
			from("show version", `Software image version: {version}`, `Arista {model}`, serialLine, uptimeLine),
			prompt,
		},
		"aruba_aoscx":   {from("show system", nameLine, `Product Name: {model...}`, `Chassis Serial Nbr: {serial}`, `(ArubaOS|AOS)-CX Version: {version}`, uptimeLine), prompt},
		"aruba_instant": showVersion(`ArubaOS \(MODEL: (?P<model>[^)]+)\), Version {version}`, uptimeIs),
		"aruba_os": {
			from("show version", `ArubaOS \(MODEL: (?P<model>[^)]+)\), Version {version}`, uptimeIs),
			from("show inventory", serialLine), prompt,
		},
		"audiocodes": {from("show system version", `;Board: {model...}`, `;Serial Number: {serial}`, `;Software Version: {version}`), prompt},
		"avaya_ers":  {from("show sys-info", `sysDescr: {model...}`, `.*\bSW:v?{version}`, serialLine, uptimeLine, nameLine), prompt},
		"bdcom":      showVersion(`(.* )??{model} (Series )?Software, Version {version}`, serialLine, `{hostname} uptime is (?P<uptime>[\d:]+)`),
		"centec":     showVersion(`\w+ Software, {model}, Version {version}`, `Hardware Type( is |: ){model}`, `System serial number( is |: ){serial}`, uptimeIs),
		"ciena_saos": {from("software show", `\| Running Package: {version}`), prompt},
		"ciena_saos10": {
			from("show software", `\| Running package version \| {version}`),
			from("show system components", `\| serial-no \| (?P<serial>[^\s|]+)`, `\| hw-model \| (Ciena,)?(?P<model>[^\s|]+)`), prompt,
		},
		"cisco_aireos": {from("show sysinfo", `Product Version: {version}`, nameLine, uptimeLine), inventory},
		"cisco_asa": showVersion(`Cisco Adaptive Security Appliance Software Version {version}`, `Hardware: {model}`, serialLine,
			`{hostname} up (?P<uptime>\d.*)`),
		"cisco_catos": showVersion(`.*Version NmpSW: {version}`, `Hardware Version: \S+ Model: {model} Serial #: {serial}`, uptimeIs),
		"cisco_ftd": {
			from("show version", `-+\[ {hostname} \]`, `Model: (Cisco )?(?P<model>.*?) \(\d+\) Version {version}`),
			inventory,
		},
		"cisco_ios": showVersion(
			`(Cisco IOS Software|IOS \(tm\)).*, Version {version}`, `Cisco IOS.*Version {version}`, `{hostname} uptime is {uptime...}`,
			`Cisco {model} \(.*(processor|bytes of)`, `Model number: {model}`, `Processor board ID {serial}`, `System serial number: {serial}`),
		"cisco_nxos": showVersion(`(NXOS|system): version {version}`, `cisco (Nexus\s?\d+ )??(?P<model>(Nexus |MDS )?\S+) (\(.*\) )?Chassis`,
			`cisco (?P<model>N\dK-\S+)`, `Processor Board ID {serial}`, `Device name: {hostname}`, `Kernel uptime is {uptime...}`),
		"cisco_smb": {
			from("show version", `SW version {version}`, `Active-image.*\s+Version: {version}`, unitVersion),
			from("show system", `System Description: {model...}`, `System Up Time \(.*\): {uptime...}`, nameLine),
			from("show system id", serialLine, `\d+ (\S+:\S+ \S+ )?{serial}\s*$`), prompt,
		},
		"cisco_ucs": showVersion(`(System )?version: {version}`),
		"cisco_xr": {
			from("show version", `Cisco IOS XR Software, Version (?P<version>[^\s\[]+)`, `cisco (?P<model>.*?) \(.*\) processor`, uptimeIs),
			from("show inventory", `Name: "?(Rack 0|chassis)[\s"].*\s+PID:.*SN: {serial}`), prompt,
		},
		"cumulus":   {from("cat /etc/os-release", `VERSION_ID="?(?P<version>[\d.]+)`), uname[0], uname[1]},
		"dell_os10": showVersion(`OS Version: {version}`, `System Type: {model}`, uptimeLine),
		"dell_os9":  showVersion(`.*Application Software Version: {version}`, `(System|Chassis) Type: {model}`, uptimeIs),
		"dell_powerconnect": {
			from("show system", `(Machine )?Type: (?P<model>[^,\n]+)`, nameLine, `System Up Time( \(.*\))?: {uptime...}`),
			from("show version", `SW version {version}`, activeImage, unitVersion, serialLine), prompt,
		},
		"dlink":         {from("show switch", `Device Type: {model}`, `(System )?Firmware Version( 1)?: (Build )?{version}`, serialLine, nameLine, `(Device|System) Up\s?time: {uptime...}`)},
		"ericsson_ipos": showVersion(`(Ericsson IPOS|Redback Networks SmartEdge OS) Version {version}`, `Router Up Time: {uptime...}`),
		"extreme_exos": {
			from("show version", `Image: .* version {version}`, `(Switch|Chassis|Slot-\d+): \S+ {serial} Rev`),
			from("show switch", nameLine, `System Type: {model}`, uptimeLine),
		},
		"extreme_nos_slx": {
			from("show version", `.*Operating System Version: {version}`, uptimeLine),
			from("show chassis", `Chassis Name: {model}`, `CHASSIS/WWN(?s:.*?)Serial Num: {serial}`), prompt,
		},
		"extreme_voss": {from("show sys-info", `SysDescr: {model} \((?P<version>[^)]+)\)`, nameLine, uptimeLine, serialLine)},
		"extreme_wing": showVersion(`(?P<model>(AP|RFS|NX|VX)\w+) version {version}`, `{hostname} uptime is {uptime...}`, `System serial number is {serial}`),
		"fastpath": showVersion(`Machine Type: {model...}`, `(Software|Firmware) Version: {version}`, serialLine, `SN: {serial}`,
			activeImage),
		"fortinet_fortios": {
			from("get system status", `Version: ((?P<model>Forti\S+) )?v(?P<version>[\d.]+)`, `Platform Full Name: {model}`, `Serial.Number: {serial}`, nameLine),
			from("get system performance status", uptimeLine),
		},
		"frr": showVersion(`(?P<model>FRRouting|Quagga) {version} \((?P<hostname>[^)]*)\)`),
		"garderos": {
			from("show system version", `\S+/{version} \(Garderos`),
			from("show system serial", serialLine, `Hardware: Model {model}`), prompt,
		},
		"hillstone": showVersion(`Hillstone StoneOS software, Version {version}`, `Product name: {model} S/N: {serial}`, uptimeIs),
		"hp_comware": {
			from("display version", `.*Comware Software,? Version (?P<version>[^\s,]+(, (Release|Feature|ESS) [^\s,]+)?)`,
				`(HPE?|H3C|3Com) (?P<model>.*?)( Switch| Router)? uptime is {uptime...}`, uptimeIs),
			from("display device manuinfo", `DEVICE_SERIAL_NUMBER: {serial}`), prompt,
		},
		"hp_procurve": {
			from("show version", `(?P<version>[A-Z]{1,2}\.\d\d\.[\w.]+)\s*$`),
			from("show system", nameLine, `.*Serial Number: {serial}`, `Up Time: (?P<uptime>\d+ \w+)`, `Software revision: {version}`),
			from("show modules", `Chassis: (?P<model>.*?) Serial Number`), prompt,
		},
		"huawei_smartax": {from("display version", `VERSION: {version}`, `PRODUCT(: | ){model}`, uptimeIs), prompt},
		"huawei_vrp": {
			from("display version", `VRP \(R\) software, Version \S+ \(.* (?P<version>V\d+R\w+)\)`, `VRP \(R\) software, Version {version}`,
				`(HUAWEI|Quidway|FutureMatrix) (?P<model>.*?)( (Terabit )?(Routing )?Switch| Router)? uptime is {uptime...}`),
			from("display esn", `.*ESN[^:\n]*: {serial}`), prompt,
		},
		"ipinfusion_ocnos": showVersion(`Software Product: .*Version: {version}`, `Software version: {version...}`, `Hardware Model: {model...}`),
		"juniper_junos": {
			from("show version", nameLine, `Model: {model}`, `Junos: {version}`, `JUNOS .*\[(?P<version>\d\d?\.\d[^\]]+)\]`),
			from("show chassis hardware", `Chassis {serial} \S`),
			from("show system uptime", `System booted: .*\((?P<uptime>.*) ago\)`), prompt,
		},
		"juniper_screenos": {from("get system", `Product Name: {model}`, serialLine, versionLine, `Up (?P<uptime>\d.*) Since`), prompt},
		"linux":            uname,
		"mellanox_onyx": {
			from("show version", `Product release: {version}`, uptimeLine),
			from("show inventory", `CHASSIS {model} {serial}`), prompt,
		},
		"mikrotik_routeros": {
			from("/system resource print", `version: {version}`, `board-name: {model...}`, uptimeLine),
			from("/system routerboard print", `serial-number: {serial}`), from(promptName, `[^@]*@{hostname...}`),
		},
		"nec_ix":       showVersion(`IX Series {model} .*Software, Version {version}`, uptimeIs),
		"netgate_tnsr": showVersion(`(Version: (tnsr-v)?|tnsr-release )(?P<version>[^\s+]+)`),
		"nokia_sros": {
			from("show system information", nameLine, `System Type: {model...}`, `System Version: {version}`, `System Up Time: (?P<uptime>[^(\n]+)`),
			from("show chassis", serialLine),
		},
		"oneaccess_oneos": {from("show system status", `System Information for device {model} S/N {serial}`, versionLine, `Sys Up time: {uptime...}`), prompt},
		"osmocom":         {from("show version", `(?P<model>Osmo[\w-]+|OpenBSC) {version} \(`), prompt},
		"paloalto_panos":  {from("show system info", nameLine, `model: {model}`, serialLine, `sw-version: {version}`, uptimeLine)},
		"perle": {
			from("show version", `Perle .*, Version {version}`, uptimeIs),
			from("show system hardware", `Model Name: {model...}`, serialLine), prompt,
		},
		"raisecom": showVersion(`Product name: {model}`, `(ROS|QOS|Software) Version(: | )(?P<version>\S*[^\s.])`, serialLine, uptimeIs),
		"ruckus_ironware": showVersion(`(SW|IronWare): Version {version}`, `HW: (Stackable )?{model...}`,
			`(Chassis|System): (?P<model>.*?) \(Serial #: {serial}`, serialLine, `.*system uptime is {uptime...}`),
		"ruijie_rgos": showVersion(`System description: .*?(\((?P<model>[\w/+-]+)\)|(?P<model>\w*\d[\w-]*) \()`, `System software version: \S*RGOS {version}`, serialLine, uptimeLine),
		"small_olt": {
			{command: "show version", configuring: true, patterns: []pattern{versionLine, `Olt Device Model: {model}`, `Olt Serial Number: {serial}`}},
			prompt,
		},
		"smartbyte": showVersion(versionLine, `PID: {model}.*Serial Number: {serial}`),
		"tplink_jetstream": {
			from("show system-info", nameLine, `Hardware Version: {model}`, `(Software|Firmware) Version: {version}`, serialLine, `Running Time: {uptime...}`),
		},
		"vitesse":   showVersion(`Software Version: {version...}`, `(Product|Board Type): {model...}`, nameLine, uptimeLine),
		"vyatta":    showVersion(`Version: (VyOS )?{version}`, `(HW|Hardware) model: {model...}`, `(HW|Hardware) S/N: {serial}`, unixUptime),
		"yamaha":    {from("show environment", `{model} Rev\.{version}`, `main: .* serial={serial}`, `Elapsed time from boot: {uptime...}`)},
		"zte_zxros": showVersion(`ZTE \S+ Software, Version: ({model} )?(?P<version>V\d[^\s,]+)`, `(ZXR10 )?{model} Software,.*Version:?\s(.* )??(?P<version>V\d[^\s,]+)`, uptimeIs),
		"zyxel_zynos": {
			from("show system-information", `ZyNOS F/W Version: {version}`, `Product Model: {model}`, nameLine, serialLine, `System up Time: (?P<uptime>[\d:]+)`),
		},
	}
})
