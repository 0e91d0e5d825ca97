package lua

import (
	"errors"
	"reflect"
	"regexp"
	"regexp/syntax"
	"strings"
	"sync"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/lua51"
)

func reModule() module {
	return module{
		name:    "re",
		call:    func(L *glua.LState) int { return lua51.Return(L, newObject(checkRegexp(L, 1))) },
		classes: []class{{name: "regexp", of: reflect.TypeFor[*regexp.Regexp]()}},
	}
}

// checkRegexp returns argument n: a value made by re, or the source of one.
func checkRegexp(L *glua.LState, n int) *regexp.Regexp {
	if re, ok := objectOf[*regexp.Regexp](L.Get(n)); ok {
		return re
	}
	source := lua51.CheckString(L, n)
	re, err := compileRegexp(source)
	if bad, ok := errors.AsType[*syntax.Error](err); ok {
		raisef(L, "bad regular expression `%.200s`: %s at `%.40s`", source, bad.Code, bad.Expr)
	}
	raiseIf(L, err)
	return re
}

// regexps saves each device's run from compiling the same patterns again.
var regexps struct {
	sync.Mutex
	bySource map[string]*regexp.Regexp
}

const maxCachedRegexps, maxCachedRegexpBytes = 1024, 4096

func compileRegexp(source string) (*regexp.Regexp, error) {
	if len(source) > maxCachedRegexpBytes {
		return regexp.Compile(source)
	}
	regexps.Lock()
	defer regexps.Unlock()
	if re, ok := regexps.bySource[source]; ok {
		return re, nil
	}
	re, err := regexp.Compile(strings.Clone(source)) // source may be a slice of a large output
	if err != nil {
		return nil, err
	}
	if regexps.bySource == nil || len(regexps.bySource) >= maxCachedRegexps {
		regexps.bySource = map[string]*regexp.Regexp{}
	}
	regexps.bySource[re.String()] = re
	return re, nil
}
