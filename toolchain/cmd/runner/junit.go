package main

import (
	"encoding/xml"
	"fmt"
	"os"
	"time"
)

// maxOutput is how much of each stream of a case goes in the report: its end.
const maxOutput = 1 << 20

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

// writeReport writes JUnit XML. The encoder replaces what XML cannot hold, such as invalid UTF-8.
func writeReport(path, name string, results []result) error {
	suite := junitSuite{Name: name, Tests: len(results)}
	var total time.Duration
	for _, r := range results {
		c := junitCase{Name: r.name, Class: name, Time: seconds(r.duration), Stdout: tail(r.stdout), Stderr: tail(r.stderr)}
		reason := &junitFault{r.fault, r.message, tail(r.details)}
		switch r.fault {
		case faultAssertion, faultExitCode, faultOutput:
			c.Failure = reason
			suite.Failures++
		case faultCrash, faultTimeout, faultRunner:
			c.Error = reason
			suite.Errors++
		}
		suite.Cases = append(suite.Cases, c)
		total += r.duration
	}
	suite.Time = seconds(total)
	text, err := xml.MarshalIndent(junitReport{Suite: suite}, "", "  ")
	if err != nil {
		return err
	}
	return os.WriteFile(path, []byte(xml.Header+string(text)+"\n"), 0o644)
}

func seconds(d time.Duration) string { return fmt.Sprintf("%.3f", d.Seconds()) }

func tail(text string) string { return text[max(0, len(text)-maxOutput):] }
