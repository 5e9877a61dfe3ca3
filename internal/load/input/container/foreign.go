package container

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
)

// PickleAdvice is the way out for a pickle, which may also be text.
const PickleAdvice = "load it in Python, and save it with numpy.save, to_csv or networkx.write_graphml"

const (
	unpackIt = "unpack it, and name a file inside"
	toCSV    = "and save it with to_csv"
)

// foreign lists binary formats by the bytes at an offset, with a way out. A bar parts other such bytes.
var foreign = []struct {
	offset              int
	magic, name, remedy string
}{
	{512, "\x89HDF", "a MATLAB 7.3 file", "save it again with save(name, '-v7')"},
	{0, "\x89HDF", "an HDF5 or netCDF-4 file", "read it with h5py, xarray or pandas.read_hdf, and save the array with numpy.save"},
	{0, "CDF\x01|CDF\x02", "a netCDF file", "read it with xarray, " + toCSV},
	{0, "PAR1\x15", "a Parquet file", "read it with pandas.read_parquet, " + toCSV},
	{0, "ARROW1\x00", "an Arrow or Feather file", "read it with pandas.read_feather, " + toCSV},
	{0, "\x80\x02|\x80\x03|\x80\x04|\x80\x05", "a Python pickle", PickleAdvice},
	{0, "X\n\x00\x00", "an R .rds file", "read it with readRDS, and save it with write.csv"},
	{0, "RDX2\nX|RDX3\nX", "an R data file", "load it in R, and save it with write.csv"},
	{0, "\xd0\xcf\x11\xe0", "an old or encrypted Excel workbook", "save it as .xlsx or CSV, without a password"},
	{0, "SQLite format 3\x00", "an SQLite database or GeoPackage", "export the table as CSV"},
	{0, "\x00\x00\x27\x0a", "a shapefile", "convert it with ogr2ogr -f CSV -lco GEOMETRY=AS_XY"},
	{0, "Octave-1-", "an Octave binary file", "save it again with save -v7"},
	{0, "\x89PNG", "a PNG image", "give a table of numbers"},
	{0, "%PDF-", "a PDF document", "give a table of numbers"},
	{257, "ustar\x00|ustar  \x00", "a tar archive", unpackIt},
	{4, "1AY&SY", "compressed with bzip2", "unpack it with bunzip2"},
	{0, "\xfd7zXZ", "compressed with xz", "unpack it with unxz"},
	{0, "\x28\xb5\x2f\xfd", "compressed with zstd", "unpack it with unzstd"},
	{0, "7z\xbc\xaf", "a 7-Zip archive", unpackIt},
	{0, "Rar!\x1a", "a RAR archive", unpackIt},
}

func refuseForeign(name string, data []byte) error {
	for _, f := range foreign {
		begins := func(magic string) bool { return bytes.HasPrefix(data[min(f.offset, len(data)):], []byte(magic)) }
		if slices.ContainsFunc(strings.Split(f.magic, "|"), begins) {
			return fmt.Errorf("this is %s, which sdnsim does not read; %s", f.name, f.remedy)
		}
	}
	// Level 4 has no magic, but begins with small 32-bit numbers.
	if strings.HasSuffix(strings.ToLower(name), ".mat") && bytes.Contains(data[:min(len(data), 20)], []byte{0, 0}) {
		return fmt.Errorf("this is a MATLAB level 4 file, or a damaged one; %s", foreign[0].remedy)
	}
	return nil
}
