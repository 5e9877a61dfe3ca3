package main

import (
	"fmt"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/sdnsim/sdnsim/scenario"
)

const barSteps = 1000

// progressBar draws on a terminal, and does nothing elsewhere. Errors in
// drawing it are ignored, since they must not end a run.
type progressBar struct {
	bar   *progressbar.ProgressBar
	drawn time.Time
}

func (a *app) newProgressBar() *progressBar {
	if file, ok := a.stderr.(*os.File); !ok || a.verbose || !term.IsTerminal(int(file.Fd())) {
		return &progressBar{}
	}
	return &progressBar{bar: progressbar.NewOptions(barSteps, progressbar.OptionSetWriter(a.stderr), progressbar.OptionSetWidth(20),
		progressbar.OptionSetPredictTime(false), progressbar.OptionClearOnFinish(), progressbar.OptionShowDescriptionAtLineEnd())}
}

func (b *progressBar) show(p scenario.Progress) {
	if b.bar == nil || time.Since(b.drawn) < 100*time.Millisecond {
		return
	}
	b.drawn = time.Now()
	_ = b.bar.Set((barSteps*p.Run + barSteps*p.Trial/p.Trials) / p.Runs)
	b.bar.Describe(describeProgress(p))
}

func describeProgress(p scenario.Progress) string {
	doing := fmt.Sprintf("trial %d/%d", p.Trial+1, p.Trials)
	if p.Retrial != "" {
		doing = "retrial " + p.Retrial
	}
	return fmt.Sprintf("run %d/%d, %s, iteration %d", p.Run+1, p.Runs, doing, p.Iteration)
}

func (b *progressBar) clear() {
	if b.bar != nil {
		_ = b.bar.Finish()
	}
}
