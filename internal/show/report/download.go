package report

import (
	"bytes"
	"encoding/base64"
	"html/template"

	"github.com/sdnsim/sdnsim/internal/record/store"
	"github.com/sdnsim/sdnsim/internal/study"
)

// download is a file that the page holds itself, so that its link works wherever the page is sent.
type download struct {
	Text, File string
	Address    template.URL
}

func newDownload(text, file, mediaType string, content []byte) download {
	return download{text, file, template.URL("data:" + mediaType + ";base64," + base64.StdEncoding.EncodeToString(content))}
}

// sheets returns the CSV files of a study's rows and runs. Those of a huge sweep stay in the folder.
func sheets(s *study.Study) (downloads []download, err error) {
	if len(s.Runs) > maxPageRows {
		return nil, nil
	}
	for _, sheet := range store.Sheets(s.Results) {
		var content bytes.Buffer
		if err := sheet.Write(&content); err != nil {
			return nil, err
		}
		downloads = append(downloads, newDownload(sheet.Name, sheet.Name, "text/csv", content.Bytes()))
	}
	return downloads, nil
}
