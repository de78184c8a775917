//go:build browser

package explore

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

type object = map[string]any

// command is one of WebDriver's: its path over HTTP, and its name in Firefox's Marionette protocol.
type command struct{ path, name string }

var (
	navigate = command{"url", "Navigate"}
	back     = command{"back", "Back"}
	refresh  = command{"refresh", "Refresh"}
	execute  = command{"execute/sync", "ExecuteScript"}
	perform  = command{"actions", "PerformActions"}
	toFrame  = command{"frame", "SwitchToFrame"}
	resize   = command{"window/rect", "SetWindowRect"}
)

// driver sends a command to a browser, and returns the JSON of its value.
type driver func(c command, parameters object) (json.RawMessage, error)

const patience = 5 * time.Minute

// start runs a program until the test ends, and returns the port on which it says that it listens.
func start(t *testing.T, listening string, program string, args ...string) string {
	home := must(os.MkdirTemp("", "browser"))
	log := must(os.Create(filepath.Join(home, "log")))
	for i := range args {
		args[i] = strings.ReplaceAll(args[i], "$HOME", home)
	}
	must(0, os.WriteFile(filepath.Join(home, "user.js"), []byte(firefoxPreferences), 0o600))
	process := exec.Command(program, args...)
	process.Env = append(os.Environ(), "HOME="+home, "TMPDIR="+home)
	process.Stdout, process.Stderr, process.SysProcAttr = log, log, &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
	if err := process.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		_ = syscall.Kill(-process.Process.Pid, syscall.SIGKILL)
		_, _, _ = process.Wait(), log.Close(), os.RemoveAll(home)
	})
	for begun := time.Now(); time.Since(begun) < patience; time.Sleep(100 * time.Millisecond) {
		if port := regexp.MustCompile(listening + ` (\d+)\D`).FindSubmatch(must(os.ReadFile(log.Name()))); port != nil {
			return string(port[1])
		}
	}
	t.Fatalf("%s did not start:\n%s", program, must(os.ReadFile(log.Name())))
	return ""
}

func startChromium(t *testing.T) driver {
	port := start(t, "started successfully on port", cmp.Or(os.Getenv("CHROMEDRIVER"), "chromedriver"), "--port=0")
	client := &http.Client{Timeout: patience, Transport: &http.Transport{}}
	post := func(path string, parameters object) (json.RawMessage, error) {
		response, err := client.Post("http://127.0.0.1:"+port+path, "application/json", bytes.NewReader(must(json.Marshal(parameters))))
		if err != nil {
			return nil, err
		}
		defer func() { _ = response.Body.Close() }()
		var reply struct{ Value json.RawMessage }
		if err = json.NewDecoder(response.Body).Decode(&reply); err == nil && response.StatusCode != http.StatusOK {
			err = fmt.Errorf("%.400s", reply.Value)
		}
		return reply.Value, err
	}
	args := []string{"--headless", "--disable-gpu", "--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND"}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // Chromium does not start as root without it.
	}
	options := object{"args": args}
	if path := os.Getenv("CHROMIUM"); path != "" {
		options["binary"] = path
	}
	var session struct{ SessionID string }
	must(0, json.Unmarshal(must(post("/session", object{"capabilities": object{"alwaysMatch": object{"goog:chromeOptions": options}}})), &session))
	return func(c command, parameters object) (json.RawMessage, error) {
		return post("/session/"+session.SessionID+"/"+c.path, parameters)
	}
}

// firefoxPreferences let it pick its port, and keep it from looking up any host.
const firefoxPreferences = `user_pref("marionette.port", 0);
user_pref("network.dns.disabled", true);
user_pref("network.proxy.type", 0);
`

// startFirefox speaks Marionette, since Debian has no geckodriver. A message is its length, a colon and JSON.
func startFirefox(t *testing.T) driver {
	port := start(t, "Listening on port", cmp.Or(os.Getenv("FIREFOX"), "firefox-esr"), "--headless", "--marionette", "--no-remote", "--profile", "$HOME")
	connection := must(net.Dial("tcp", "127.0.0.1:"+port))
	t.Cleanup(func() { _ = connection.Close() })
	input := bufio.NewReader(connection)
	receive := func() []byte {
		must(0, connection.SetDeadline(time.Now().Add(patience)))
		message := make([]byte, must(strconv.Atoi(strings.TrimSuffix(must(input.ReadString(':')), ":"))))
		must(io.ReadFull(input, message))
		return message
	}
	receive()
	send := func(c command, parameters object) (json.RawMessage, error) {
		if frame, byElement := parameters["id"].(object); byElement {
			parameters = object{"element": frame[elementKey]}
		}
		message := must(json.Marshal([]any{0, 1, "WebDriver:" + c.name, parameters}))
		must(fmt.Fprintf(connection, "%d:%s", len(message), message))
		var fault json.RawMessage
		var result struct{ Value json.RawMessage }
		if must(0, json.Unmarshal(receive(), &[]any{new(int), new(int), &fault, &result})); fault != nil && string(fault) != "null" {
			return nil, fmt.Errorf("%.400s", fault)
		}
		return result.Value, nil
	}
	must(send(command{name: "NewSession"}, object{}))
	return send
}

// elementKey marks an object that stands for an element.
const elementKey = "element-6066-11e4-a52e-4f735466cecf"

// The keys that are no characters.
const (
	tabKey   = "\uE004"
	enterKey = "\uE007"
	rightKey = "\uE014"
	downKey  = "\uE015"
)

// helpers are what the scripts of a visitor may call.
const helpers = `
const all = (selector) => [...document.querySelectorAll(selector)];
const one = (selector) => all(selector)[0];
const texts = (selector) => all(selector).map((element) => element.textContent);
const named = (selector, text) => all(selector).find((element) => element.textContent === text);
const inSight = (element, within) => {
  const [inner, outer] = [element, within].map((each) => each.getBoundingClientRect());
  return inner.height > 0 && inner.top >= outer.top - 1 && inner.top < outer.bottom - 8;
};
const topLine = (stage) => {
  const code = one("[data-stage=" + stage + "] .code");
  return [...code.querySelectorAll(".line")].findIndex((line) => inSight(line, code));
};
`

// visitor uses a page with the pointer and the keyboard.
type visitor struct {
	*testing.T
	send driver
}

func (v visitor) do(c command, parameters object) json.RawMessage {
	v.Helper()
	value, err := v.send(c, parameters)
	if err != nil {
		v.Fatalf("%s %.200v: %v", c.name, strings.Replace(fmt.Sprint(parameters), helpers, "", 1), err)
	}
	return value
}

func (v visitor) open(path, fragment string) {
	v.Helper()
	v.do(navigate, object{"url": "about:blank"})
	v.do(navigate, object{"url": "file://" + path + "#" + fragment})
}

// value gives that of a JavaScript expression.
func (v visitor) value(expression string) (value any) {
	v.Helper()
	must(0, json.Unmarshal(v.do(execute, object{"script": helpers + "return (" + expression + ") ?? null", "args": []any{}}), &value))
	return value
}

// expect waits a while for an expression to have a value.
func (v visitor) expect(expression string, want any) {
	v.Helper()
	for begun, wanted := time.Now(), must(json.Marshal(want)); ; time.Sleep(100 * time.Millisecond) {
		if got := must(json.Marshal(v.value(expression))); bytes.Equal(got, wanted) {
			return
		} else if time.Since(begun) > 30*time.Second {
			v.Fatalf("%s\nis %s, want %s", expression, got, wanted)
		}
	}
}

func (v visitor) pointer(element string, then ...object) {
	v.Helper()
	target := v.value(`((e) => (e.scrollIntoView({ block: "nearest", inline: "nearest" }), e))(` + element + `)`)
	actions := append([]object{{"type": "pointerMove", "origin": target, "x": 0, "y": 0}}, then...)
	v.do(perform, object{"actions": []object{{"type": "pointer", "id": "mouse", "actions": actions}}})
}

func (v visitor) point(element string) {
	v.Helper()
	v.pointer(element)
}

func (v visitor) click(element string) {
	v.Helper()
	v.pointer(element, object{"type": "pointerDown", "button": 0}, object{"type": "pointerUp", "button": 0})
}

func (v visitor) press(keys string) {
	v.Helper()
	var actions []object
	for _, key := range keys {
		actions = append(actions, object{"type": "keyDown", "value": string(key)}, object{"type": "keyUp", "value": string(key)})
	}
	v.do(perform, object{"actions": []object{{"type": "key", "id": "keyboard", "actions": actions}}})
}

// pick clicks a name in the list.
func (v visitor) pick(name string) {
	v.Helper()
	v.click(fmt.Sprintf(`named("#entries a", %q)`, name))
	v.expect(`one("#name").textContent`, name)
}
