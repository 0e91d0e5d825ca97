package pattern

import "testing"

func TestSpacesRoundAWholeLineAreIgnored(t *testing.T) {
	for _, source := range []string{`\w+# `, `^\w+#\s$`, `\w+#\s+`, ` \w+# +`, `(?P<name>\w+)(# |> )`, `\w+> |\w+# `, `\w+#[ ]`, `\w+# ?`} {
		if p := Lazy(source).Whole(); !p.MatchString("sw1#") || p.MatchString("sw1 #") {
			t.Errorf("%s became %s", source, p)
		}
	}
}
