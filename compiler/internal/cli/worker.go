package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
)

// The messages of Bazel's worker protocol, in its JSON form.
type (
	workRequest struct {
		Arguments []string `json:"arguments"`
		RequestID int      `json:"requestId"`
	}
	workResponse struct {
		ExitCode  int    `json:"exitCode"`
		Output    string `json:"output"`
		RequestID int    `json:"requestId"`
	}
)

// serve answers requests, each a command line that follows first, until its
// input ends. It keeps nothing from one to the next.
func serve(first []string, streams Streams) (err error) {
	var (
		working  sync.WaitGroup
		speaking sync.Mutex
		lost     error
	)
	defer func() {
		working.Wait()
		err = errors.Join(err, lost)
	}()
	requests, responses := json.NewDecoder(streams.In), json.NewEncoder(streams.Out)
	for {
		var request workRequest
		if err := requests.Decode(&request); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return fmt.Errorf("malformed work request: %w", err)
		}
		working.Go(func() {
			response := work(slices.Concat(first, request.Arguments))
			response.RequestID = request.RequestID
			speaking.Lock()
			defer speaking.Unlock()
			lost = errors.Join(lost, responses.Encode(response))
		})
	}
}

func work(args []string) workResponse {
	var output strings.Builder
	code := Main(args, Streams{In: strings.NewReader(""), Out: &output, Err: &output})
	return workResponse{ExitCode: code, Output: output.String()}
}
