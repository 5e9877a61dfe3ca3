package text

import "testing"

func TestSpellingsOfTimes(t *testing.T) {
	for want, spellings := range map[string][]string{
		"2024-03-01 08:00:00": {
			"2024-03-01T09:00+01:00", "2024-03-01 8", "2024/03/01 08:00", "20240301080000", "202403010800", "1.3.2024 8:00", "01-03-24 08:00:00",
			"1/3/2024 8:00:00 AM", "1 Mar 2024 08:00", "Mar 1, 2024 8:00:00 AM", "2024-03-01 08:00:00 UTC", "2024-03-01T08:00:00.000Z",
		},
		"2024-03-01 00:00:00": {"2024-03", "2024-3-1", "01-Mar-2024"},
		"0000-01-01 20:30:00": {"20:30", "8:30 PM", "20:30:00"},
		"":                    {"2024", "2024.10", "1709280000", "May 1", "2024 3 1", "31/31/2024", "mill", "25:00:00"},
	} {
		for _, spelling := range spellings {
			got := ""
			if moment, ok := ParseTime(spelling, true); ok {
				got = moment.Format("2006-01-02 15:04:05")
			}
			if got != want {
				t.Errorf("%s is %q, want %q", spelling, got, want)
			}
		}
	}
}
