package cli

import (
	"cmp"
	"os"
	"os/exec"
	"slices"
	"strings"

	"rules_ml/compiler/internal/atomicfile"
	"rules_ml/compiler/internal/pipeline"
	"rules_ml/compiler/internal/preprocess"
)

// preprocess puts in the place of each source what --pp prints. As in OCaml, the shell runs it with the path after it.
func (c *call) preprocess(sources []pipeline.Source) (err error) {
	if c.preprocessor == "" {
		return nil
	}
	for i, s := range sources {
		command := exec.Command("/bin/sh", "-c", c.preprocessor+` "$1"`, "sh", s.Path)
		if sources[i].Data, err = preprocess.Run(preprocess.Job{Command: command, Path: s.Path, Display: s.Path, Original: s.Data}, c.Err); err != nil {
			return err
		}
	}
	return nil
}

// sourceMark stands for the source's path in the words of a tool.
const sourceMark = "{src}"

func preprocessAction(c *call) error {
	tool := c.list("tool", "a word of the tool's command; the source comes last, or in the place of "+sourceMark)
	display := c.flags.String("display", "", "the path by which messages call the source")
	return c.produce(1, 1, func() (output atomicfile.File, err error) {
		if len(*tool) == 0 {
			return output, usagef("--tool is missing from: %s", c.synopsis)
		}
		job := preprocess.Job{Path: c.files[0], Display: cmp.Or(*display, c.files[0])}
		if job.Original, err = readFile(job.Path); err != nil {
			return output, err
		}
		words := *tool
		if !slices.ContainsFunc(words, func(word string) bool { return strings.Contains(word, sourceMark) }) {
			words = append(words, sourceMark)
		}
		for i, word := range words {
			words[i] = strings.ReplaceAll(word, sourceMark, job.Path)
		}
		if info, err := os.Stat(words[0]); err == nil && !info.IsDir() && !strings.Contains(words[0], "/") {
			words[0] = "./" + words[0] // It is at the root of the workspace, and not on PATH.
		}
		job.Command = exec.Command(words[0], words[1:]...)
		output.Data, err = preprocess.Run(job, c.Err)
		return output, err
	})
}
