package sheet

import "testing"

func TestCell(t *testing.T) {
	for text, want := range map[string]string{
		"": "", "Gi0/1": "Gi0/1", "a=b": "a=b", "-3.5": "-3.5", "+1": "+1", "a; b": "a; b",
		"=1+1": "'=1+1", "+A1": "'+A1", "-1+1": "'-1+1", "@SUM(A1)": "'@SUM(A1)", "-Inf": "'-Inf", "＝1": "'＝1",
		"  =1": "'  =1", "\t=1": "\t'=1", "\uFEFF=1": "'\uFEFF=1", "a;=1": "a;'=1", "a\n\"=1": "a\n'\"=1", "\x1b[2J": `\x1b[2J`,
	} {
		if got := Cell(text); got != want {
			t.Errorf("Cell(%q) is %q, want %q", text, got, want)
		}
	}
}
