package stdlib

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/lua51/vm"
)

func osTime(L *lua.LState) int {
	date := vm.Opt(L, 1, vm.CheckTable, nil)
	if date == nil {
		return vm.Return(L, lua.LNumber(time.Now().Unix()))
	}
	const required = -1
	field := func(name string, fallback int) int {
		if x, ok := vm.AsNumber(L.GetField(date, name)); ok {
			return int(x)
		}
		if fallback == required {
			vm.Raisef(L, "field '%s' missing in date table", name)
		}
		return fallback
	}
	day, month, year := field("day", required), field("month", required), field("year", required)
	t := time.Date(year, time.Month(month), day, field("hour", 12), field("min", 0), field("sec", 0), 0, time.Local)
	if summer, ok := L.GetField(date, "isdst").(lua.LBool); ok {
		t = t.Add(time.Duration(bit(t.IsDST())-bit(bool(summer) && hasSummerTime(t))) * time.Hour)
	}
	return vm.Return(L, lua.LNumber(t.Unix()))
}

func hasSummerTime(t time.Time) bool {
	return t.IsDST() || t.AddDate(0, 4, 0).IsDST() || t.AddDate(0, 8, 0).IsDST()
}

func osDate(L *lua.LState) int {
	format, utc := strings.CutPrefix(vm.Opt(L, 1, vm.CheckString, "%c"), "!")
	t := time.Unix(int64(vm.Opt(L, 2, vm.CheckNumber, float64(time.Now().Unix()))), 0)
	if utc {
		t = t.In(time.FixedZone("GMT", 0))
	}
	if format != "*t" {
		return vm.Return(L, lua.LString(strftime(format, t)))
	}
	date := vm.NewTable(0, 9)
	values := [...]int{t.Year(), int(t.Month()), t.Day(), t.Hour(), t.Minute(), t.Second(), int(t.Weekday()) + 1, t.YearDay()}
	for i, name := range [...]string{"year", "month", "day", "hour", "min", "sec", "wday", "yday"} {
		date.RawSetString(name, lua.LNumber(values[i]))
	}
	date.RawSetString("isdst", lua.LBool(t.IsDST()))
	return vm.Return(L, date)
}

// strftime formats t as C's strftime does in the C locale.
func strftime(format string, t time.Time) string {
	var out strings.Builder
	for {
		plain, rest, _ := strings.Cut(format, "%")
		if rest == "" {
			return out.String() + format
		}
		out.WriteString(plain)
		if layout := layoutFor(rest[0]); layout != "" {
			out.WriteString(t.Format(layout))
		} else {
			out.WriteString(dateField(rest[0], t))
		}
		format = rest[1:]
	}
}

// layoutFor returns Go's layout for a conversion, if there is one.
func layoutFor(conversion byte) string {
	const layouts = "|aMon|AMonday|bJan|BJanuary|cMon Jan _2 15:04:05 2006|d02|D01/02/06|e_2|F2006-01-02|hJan|H15|I03|j002" +
		"|m01|M04|n\n|pPM|Ppm|r03:04:05 PM|R15:04|S05|t\t|T15:04:05|x01/02/06|X15:04:05|y06|Y2006|z-0700|ZMST|%%"
	_, rest, _ := strings.Cut(layouts, "|"+string(rune(conversion)))
	layout, _, _ := strings.Cut(rest, "|")
	return layout
}

func dateField(conversion byte, t time.Time) string {
	isoYear, isoWeek := t.ISOWeek()
	sinceSunday, sinceMonday := int(t.Weekday()), (int(t.Weekday())+6)%7
	switch conversion {
	case 'C':
		return fmt.Sprintf("%02d", t.Year()/100)
	case 'g':
		return fmt.Sprintf("%02d", isoYear%100)
	case 'G':
		return strconv.Itoa(isoYear)
	case 'k':
		return fmt.Sprintf("%2d", t.Hour())
	case 'l':
		return fmt.Sprintf("%2d", (t.Hour()+11)%12+1)
	case 's':
		return strconv.FormatInt(t.Unix(), 10)
	case 'u':
		return strconv.Itoa(sinceMonday + 1)
	case 'U':
		return fmt.Sprintf("%02d", (t.YearDay()+6-sinceSunday)/7)
	case 'V':
		return fmt.Sprintf("%02d", isoWeek)
	case 'w':
		return strconv.Itoa(sinceSunday)
	case 'W':
		return fmt.Sprintf("%02d", (t.YearDay()+6-sinceMonday)/7)
	}
	return string([]byte{'%', conversion})
}
