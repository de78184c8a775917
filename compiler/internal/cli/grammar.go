package cli

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"rules_ml/compiler/internal/atomicfile"
	"rules_ml/compiler/internal/grammar"
)

func grammarAction(c *call) error {
	tool := c.list("tool", "a word of the generator's command")
	outs := c.list("out", "where to put the output of that base name")
	display := c.flags.String("display", "", "the path by which messages call the grammar")
	folder := c.flags.String("display-folder", "", "the folder in which messages say that the outputs are")
	reports := c.flags.String("reports", "", "a folder for the other files that the generator writes")
	if err := c.parse(1, 1); err != nil {
		return err
	}
	if len(*tool) == 0 || len(*outs) == 0 {
		return usagef("--tool or --out is missing from: %s", c.synopsis)
	}
	data, err := readFile(c.files[0])
	if err != nil {
		return err
	}
	job := grammar.Job{Tool: *tool, Path: cmp.Or(*display, c.files[0]), OutputFolder: cmp.Or(*folder, filepath.Dir((*outs)[0])), Data: data}
	result, err := grammar.Run(job)
	if result.Messages != "" {
		say(c.Err, "%s", strings.TrimRight(result.Messages, "\n"))
	}
	if err != nil {
		return err
	}
	var outputs []atomicfile.File
	for _, path := range *outs {
		name := filepath.Base(path)
		data, written := result.Files[name]
		if !written {
			return fmt.Errorf("the generator wrote no %s from %s: its flags must not rename or leave out that file", name, job.Path)
		}
		outputs = append(outputs, atomicfile.File{Path: path, Data: data})
		delete(result.Files, name)
	}
	if *reports != "" {
		if err := os.MkdirAll(*reports, 0o777); err != nil {
			return err
		}
		for name, data := range result.Files {
			outputs = append(outputs, atomicfile.File{Path: filepath.Join(*reports, name), Data: data})
		}
	}
	return write(c.files, outputs...)
}
