package foreign

import (
	"slices"
	"strings"
)

// platformNames maps the names of Ansible, NAPALM, scrapli, pyATS, NetBox and LibreNMS to
// one that a platform answers to. Those that netmiko, Oxidized or RANCID share are not here,
// since the platforms know them.
const platformNames = `
cisco_ios          cisco_iosxe cisco_ios_xe ios_xe iosv iosvl2 iol ios_classic
cisco_xr           cisco_iosxr cisco_ios_xr iosxr_netconf xr
cisco_nxos         cisco_nx_os nx_os nxos_ssh cisco_nexus
cisco_asa          asav
cisco_s300         ciscosb cisco_smb cisco_cbs
cisco_wlc          ciscowlc cisco_aireos
catos              cisco_catos
arista_eos         arista_veos veos ceos
juniper_junos      junos_os juniper_junos_os
juniper_screenos   juniper_netscreen
huawei_vrp         ce cloudengine hvrp huawei_cloudengine
huawei_smartax     smartax
hp_comware         hpe_comware 3com comware7
hp_procurve        arubaoss aruba_aos_s arubaos_switch aoss
aruba_aoscx        arubaos_cx aos_cx aruba_aos_cx
aruba_os           arubaos aruba
dell_os10          dellos10 dell_emc_os10 dell_emc
dell_os9           dellos9 os9 dell_ftos
dell_os6           dellos6 os6 dnos6
extreme_exos       extremexos extreme_xos
extreme_vsp        extreme_voss
ruckus_fastiron    icx ruckus_icx
fortinet_fortios   fortinet_fortigate
mikrotik_routeros  ros
ubiquiti_edgeswitch ubnt_edgeswitch
nokia_sros         alcatel_timos sr_os
paloalto_panos     pan_os palo_alto_pan_os
zte_zxros          zxr10 zxa10
tplink_jetstream   jetstream
eltex              eltex_mes23xx eltex_mes24xx eltex_mes
ruijie_os          ruijie
frr                frrouting
linux              ubuntu debian centos rhel
generic            generic_termserver terminal_server
`

// PlatformNames returns other spellings of a platform that teltool does not know by
// that name, the likeliest first.
func PlatformNames(name string) []string {
	name = strings.NewReplacer("-", "_", " ", "_").Replace(strings.ToLower(name))
	if parts := strings.Split(name, "."); len(parts) == 3 { // Ansible's COLLECTION.NAME, as in cisco.ios.ios
		name = parts[2]
	}
	for line := range strings.Lines(platformNames) {
		if names := strings.Fields(line); slices.Contains(names, name) {
			return []string{name, names[0]}
		}
	}
	return []string{name}
}
