package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/peertest"
)

// BenchmarkOfflineAudit runs the example audit on backups of 100 KiB, in which one port in 50 breaks a rule.
// Its metric is the most memory that the process has taken, so the sizes go up.
func BenchmarkOfflineAudit(b *testing.B) {
	var config strings.Builder
	config.WriteString("version 15.2\nntp server 192.0.2.1\nsnmp-server community s3cret RO\n")
	for port := 0; config.Len() < 100<<10; port++ {
		fmt.Fprintf(&config, "interface GigabitEthernet1/0/%d\n description desk %[1]d\n switchport access vlan 10\n switchport mode access\n", port)
		if port%50 > 0 {
			config.WriteString(" spanning-tree portfast\n")
		}
		config.WriteString("!\n")
	}
	for _, devices := range []int{1000, 10_000} {
		b.Run(fmt.Sprint(devices), func(b *testing.B) {
			dir := b.TempDir()
			for n := range devices {
				peertest.Check(b, os.WriteFile(filepath.Join(dir, fmt.Sprintf("sw%d.cfg", n)), []byte(config.String()+"end\n"), 0o600))
			}
			for b.Loop() {
				var summary strings.Builder
				execute(&process{[]string{"teltool", "test", "../../examples/audit", "--offline", dir}, os.Getenv, nil, io.Discard, &summary})
				if !strings.Contains(summary.String(), fmt.Sprintf("%d passed, %d failed", 3*devices, devices)) {
					b.Fatal(summary.String())
				}
			}
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			b.ReportMetric(float64(memory.Sys>>20), "peak-MiB")
		})
	}
}
