package warn

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"rules_ml/compiler/internal/diag"
)

// Settings say which warnings and alerts are shown, and which of those fail the build.
type Settings struct {
	shown, fatal set
	// alerts lists the changes to all alerts but "deprecated", which is warning 3. A later one wins.
	alerts []alertChange
	// chosen is set once a flag has made a change. Until then nothing is fatal, whatever the attributes say.
	chosen bool
	// barred holds the warnings that no attribute can bring back.
	barred set
}

// set has a bit for each warning.
type set [2]uint64

const lastWarning = 127

func (s *set) has(w diag.Warning) bool { return s[w/64]>>(w%64)&1 != 0 }

func (s *set) put(w diag.Warning, member bool) {
	if s[w/64] &^= 1 << (w % 64); member {
		s[w/64] |= 1 << (w % 64)
	}
}

// alertChange is a sign, such as "+" or "--", and the name of an alert or "all".
type alertChange struct{ sign, name string }

const deprecated = "deprecated"

// Default gives the settings of OCaml 4.13.
func Default() Settings { return showing("+a-4-7-9-27-29-30-32..42-44-45-48-50-60-66..70") }

// Extracted gives the settings for code that Coq wrote, which its user cannot tidy.
func Extracted() Settings { return only("+8+11+14") }

// Silent gives the settings under which nothing is shown.
func Silent() Settings { return only("") }

func showing(spec string) (s Settings) {
	if err := s.change(spec, &s.shown); err != nil {
		panic(err)
	}
	return s
}

func only(spec string) Settings {
	s := showing(spec)
	s.barred = set{^s.shown[0], ^s.shown[1]}
	return s
}

// Warn obeys the flag -w.
func (s *Settings) Warn(spec string) error {
	s.chosen = true
	return s.change(spec, &s.shown)
}

// WarnError obeys the flag -warn-error.
func (s *Settings) WarnError(spec string) error {
	s.chosen = true
	return s.change(spec, &s.fatal)
}

// Alert obeys the flag -alert.
func (s *Settings) Alert(spec string) error {
	s.chosen = true
	return s.changeAlerts(spec)
}

var (
	warningPart = regexp.MustCompile(`^(?:([-+@])(\d+)(?:\.\.(\d+))?|([-+@]?)([a-zA-Z]))`)
	alertPart   = regexp.MustCompile(`^(\+\+|--|[-+@])([a-zA-Z0-9_']+)`)
)

// letters gives the ranges of warnings that each letter stands for. The others stand for none.
var letters = map[string][][2]diag.Warning{
	"a": {{1, lastWarning}}, "c": {{1, 2}}, "d": {{3, 3}}, "e": {{4, 4}}, "f": {{5, 5}}, "k": {{32, 39}}, "l": {{6, 6}}, "m": {{7, 7}},
	"p": {{8, 8}}, "r": {{9, 9}}, "s": {{10, 10}}, "u": {{11, 12}}, "v": {{13, 13}}, "x": {{14, 24}, {30, 30}}, "y": {{26, 26}}, "z": {{27, 27}},
}

// change reads a list such as "+a-4-32..39@8", or a sign and one warning's name. Its signs + and - are about target.
func (s *Settings) change(spec string, target *set) error {
	apply := func(sign string, first, last diag.Warning) {
		for w := first; w <= min(last, lastWarning); w++ {
			if target.put(w, sign != "-"); sign == "@" {
				s.shown.put(w, true)
				s.fatal.put(w, true)
			}
		}
	}
	if name := strings.TrimLeft(spec, "-+@"); diag.WarningNamed(name) != 0 && len(spec) <= len(name)+1 {
		apply(strings.TrimSuffix(spec, name), diag.WarningNamed(name), diag.WarningNamed(name))
		return nil
	}
	for rest := spec; rest != ""; {
		part := warningPart.FindStringSubmatch(rest)
		if part == nil {
			return fmt.Errorf("%q is no list of warnings, such as +a-4-32..39: it goes wrong at %q", spec, rest)
		}
		rest = rest[len(part[0]):]
		if sign, letter := part[4], strings.ToLower(part[5]); letter != "" {
			if sign == "" && letter == part[5] {
				sign = "-"
			}
			for _, r := range letters[letter] {
				apply(sign, r[0], r[1])
			}
			continue
		}
		// A number that is too great gives the greatest, which is no warning.
		first, _ := strconv.Atoi(part[2])
		last := first
		if part[3] != "" {
			last, _ = strconv.Atoi(part[3])
		}
		if last < first {
			return fmt.Errorf("in the list of warnings %q, the range %s is empty", spec, part[0])
		}
		apply(part[1], diag.Warning(first), diag.Warning(last))
	}
	return nil
}

// changeAlerts reads a list such as "-all+deprecated++unsafe".
func (s *Settings) changeAlerts(spec string) error {
	for rest := spec; rest != ""; {
		part := alertPart.FindStringSubmatch(rest)
		if part == nil {
			return fmt.Errorf("%q is no list of alerts, such as -all+deprecated: it goes wrong at %q", spec, rest)
		}
		c := alertChange{part[1], part[2]}
		rest, s.alerts = rest[len(part[0]):], append(slices.Clip(s.alerts), c)
		shown, fatal := c.apply(deprecated, s.shown.has(diag.Deprecated), s.fatal.has(diag.Deprecated))
		s.shown.put(diag.Deprecated, shown)
		s.fatal.put(diag.Deprecated, fatal)
	}
	return nil
}

func (c alertChange) apply(name string, wasShown, wasFatal bool) (shown, fatal bool) {
	switch {
	case c.name != name && c.name != "all":
		return wasShown, wasFatal
	case c.sign == "@":
		return true, true
	case len(c.sign) == 1:
		return c.sign == "+", wasFatal
	default:
		return wasShown, c.sign == "++"
	}
}

// judge tells what becomes of a warning.
func (s *Settings) judge(d *diag.Diagnostic) (shown, fatal bool) {
	shown, fatal = s.shown.has(d.Warning), s.fatal.has(d.Warning)
	if d.Alert != "" && d.Alert != deprecated {
		shown, fatal = true, false
		for _, c := range s.alerts {
			shown, fatal = c.apply(d.Alert, shown, fatal)
		}
	}
	return shown && !s.barred.has(d.Warning), fatal && s.chosen
}
