package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"rules_ml/tests/harness"
	"rules_ml/tests/huge"
)

// The bounds on answering a source that is beyond the compiler's limits.
const (
	monsterTime      = 10 * time.Second
	monsterKilobytes = 4 << 20
)

func (b bench) monsters() (faults error) {
	fmt.Println("\n| source | time, s | answer |\n|---|--:|---|")
	for _, m := range huge.Monsters {
		if b.only.MatchString(m.Name) {
			faults = errors.Join(faults, b.monster(m))
		}
	}
	return faults
}

func (b bench) monster(m huge.Monster) error {
	mlc, err := harness.Compiler()
	if err = errors.Join(err, os.WriteFile(filepath.Join(b.folder, "monster.ml"), []byte(m.Text()), 0o644)); err != nil {
		return err
	}
	capped := fmt.Sprintf(`ulimit -v %d && exec "$0" build -o monster monster.ml`, monsterKilobytes)
	result, err := harness.Command{Args: []string{"sh", "-c", capped, mlc}, Dir: b.folder}.Run()
	if err != nil {
		return err
	}
	_, answer, refused := strings.Cut(result.Stderr, "Error: ")
	if result.Exit == 0 {
		answer = "compiled"
	} else if !refused || result.Exit != 1 {
		return fmt.Errorf("%s: exit code %d: %.300s", m.Name, result.Exit, result.Stderr)
	}
	fmt.Printf("| %s | %.2f | %s |\n", m.Name, result.CPU.Seconds(), strings.Join(strings.Fields(answer), " "))
	if result.CPU > monsterTime {
		return fmt.Errorf("%s: a bound is passed", m.Name)
	}
	return nil
}
