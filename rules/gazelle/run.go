package gazelle

import (
	"context"

	"github.com/bazel-contrib/bazel-gazelle/v2/cmd/gazelle/update"
	"github.com/bazelbuild/bazel-gazelle/language"
)

// Run is Gazelle's update command with this extension alone, started in the folder dir.
func Run(dir string, args []string) error {
	return update.Run(context.Background(), []language.Language{NewLanguage()}, dir, args)
}
