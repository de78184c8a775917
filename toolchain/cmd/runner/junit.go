package main

import (
	"encoding/xml"
	"errors"
	"fmt"
	"os"
	"time"
)

const (
	maxReport   = 8 << 20
	briefOutput = 1 << 10
)

type junitReport struct {
	XMLName xml.Name   `xml:"testsuites"`
	Suite   junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	Name     string      `xml:"name,attr"`
	Tests    int         `xml:"tests,attr"`
	Failures int         `xml:"failures,attr"`
	Errors   int         `xml:"errors,attr"`
	Time     string      `xml:"time,attr"`
	Cases    []junitCase `xml:"testcase"`
}

type junitCase struct {
	Name    string      `xml:"name,attr"`
	Class   string      `xml:"classname,attr"`
	Time    string      `xml:"time,attr"`
	Failure *junitFault `xml:"failure"`
	Error   *junitFault `xml:"error"`
	Stdout  string      `xml:"system-out,omitempty"`
	Stderr  string      `xml:"system-err,omitempty"`
}

type junitFault struct {
	Type    fault  `xml:"type,attr"`
	Message string `xml:"message,attr"`
	Details string `xml:",chardata"`
}

// A report gathers the results for JUnit XML. Once it holds maxReport bytes of output, it keeps
// none for a case that passes, and only briefOutput bytes of each text for one that fails.
type report struct {
	suite junitSuite
	total time.Duration
	held  int
}

func newReport(name string) *report { return &report{suite: junitSuite{Name: name}} }

func (p *report) add(r result) {
	keep := func(text string) string {
		switch {
		case p.held < maxReport:
			text = last(text, 2*maxOutput)
		case r.fault == "":
			return ""
		default:
			text = last(text, briefOutput)
		}
		p.held += len(text)
		return text
	}
	c := junitCase{Name: r.name, Class: p.suite.Name, Time: seconds(r.duration), Stdout: keep(r.stdout), Stderr: keep(r.stderr)}
	reason := &junitFault{r.fault, keep(r.message), keep(r.details)}
	switch r.fault {
	case faultAssertion, faultExitCode, faultOutput:
		c.Failure = reason
		p.suite.Failures++
	case faultCrash, faultTimeout, faultRunner:
		c.Error = reason
		p.suite.Errors++
	}
	p.suite.Cases = append(p.suite.Cases, c)
	p.suite.Tests++
	p.total += r.duration
}

// write saves the XML. The encoder replaces what XML cannot hold, such as invalid UTF-8.
func (p *report) write(path string) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	p.suite.Time = seconds(p.total)
	encoder := xml.NewEncoder(file)
	encoder.Indent("", "  ")
	_, err = file.WriteString(xml.Header)
	return errors.Join(err, encoder.Encode(junitReport{Suite: p.suite}), file.Close())
}

func seconds(d time.Duration) string { return fmt.Sprintf("%.3f", d.Seconds()) }
