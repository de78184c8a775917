package gazelle

import (
	"context"

	"github.com/bazel-contrib/bazel-gazelle/v2/cmd/gazelle/update"
	"github.com/bazel-contrib/bazel-gazelle/v2/compat"
	"github.com/bazel-contrib/bazel-gazelle/v2/language"
)

// Run is Gazelle's update command with this extension alone, started in the folder dir.
func Run(dir string, args []string) error {
	return update.Run(context.Background(), []language.Language{compat.LanguageV2(NewLanguage())}, dir, args)
}
