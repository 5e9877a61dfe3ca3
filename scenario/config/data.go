package config

// Graph is the section "graph".
type Graph struct {
	Kind                string           `key:"kind" enum:"file rgg grid ring circulant knn" doc:"By default file if there is a path, and otherwise rgg."`
	Vertices            int              `key:"vertices" min:"1" max:"50000000" for:"rgg grid ring circulant knn" doc:"The number of vertices. A grid needs a square number, or rows and columns."`
	Radius              Distance         `key:"radius" for:"rgg" doc:"The distance up to which points are joined, such as 0.1, or with longitude and latitude 30km or 500m. By default √(2/N) for random points."`
	K                   int              `key:"k" min:"1" max:"10000" for:"knn" doc:"The number of nearest points that each is joined to."`
	Rows                int              `key:"rows" min:"1" max:"50000000" for:"grid" doc:"The rows of a grid."`
	Columns             int              `key:"columns" min:"1" max:"50000000" for:"grid" doc:"The columns of a grid."`
	Offsets             []int            `key:"offsets" min:"1" max:"50000000" for:"circulant" doc:"Vertex v is joined to v ± s for each offset s."`
	Path                string           `key:"path" for:"file" doc:"The graph file."`
	Fallback            string           `key:"fallback" for:"file" doc:"A file to read if there is none at path."`
	Format              string           `key:"format" enum:"edges edge-rows matrix adjlist matrix-market metis pajek graphml gml dot" for:"file" doc:"By default taken from the file's content and name."`
	Header              *bool            `key:"header" doc:"Whether the graph's file begins with a header. If there is no such file, this and the next two keys apply to the coordinates."`
	Ends                []Label          `key:"ends" for:"file" doc:"The two columns of an edge list that hold vertices, by heading or by number from 1."`
	Skip                int              `key:"skip" min:"0" max:"1000000" doc:"The lines to pass over at the top of that file."`
	Where               map[string]Label `key:"where" doc:"Keeps only the rows of that file with these cells, as in {channel: 11}. The cell * keeps all."`
	Separator           string           `key:"separator" enum:"comma semicolon tab bar space" doc:"What separates the cells of a text table."`
	Comments            string           `key:"comments" enum:"skip data" doc:"Whether comment lines that are shaped like data are skipped, or read."`
	Ragged              string           `key:"ragged" enum:"pad drop" doc:"For rows with too few or too many cells. pad takes the missing cells for the last, and drop leaves out the rows."`
	MinWeight           *float64         `key:"min_weight" for:"file" doc:"An edge whose rows have less weight, on average, is no edge, even where weights are otherwise ignored."`
	MaxWeight           *float64         `key:"max_weight" for:"file" doc:"Likewise for an edge of more weight, as in a table of distances."`
	Variable            string           `key:"variable" doc:"The graph's array in a .mat or .npz file, or its sheet in a workbook. Needed only where several fit."`
	Label               string           `key:"label" doc:"The node attribute, or the column of the coordinates, that holds the labels. none says that there is none."`
	Coordinates         string           `key:"coordinates" doc:"A table of positions, for maps and for the strips and blocks signals. With rgg or knn it gives the vertices."`
	CoordinatesVariable string           `key:"coordinates_variable" doc:"The array or sheet of the coordinates, where several fit."`
	Axes                []string         `key:"axes" enum:"x y z lat lon" doc:"The coordinates in the order of their columns, such as [lat, lon] or [x, y, z]. By default there are two, and their headings say which."`
	Geographic          *bool            `key:"geographic" doc:"Whether the positions are longitude and latitude. By default their headings say."`
	Decimal             string           `key:"decimal" enum:"point comma" doc:"The decimal mark in the coordinates. Needed only where it is ambiguous."`
	Weights             string           `key:"weights" default:"ignore" enum:"ignore file gaussian" doc:"Where the edges' weights come from: the graph's file, or a Gaussian of their lengths."`
	WeightWidth         Distance         `key:"weight_width" doc:"θ in the Gaussian weight exp(−d²/2θ²). By default the mean length of an edge."`
	Dimension           int              `key:"dimension" min:"1" max:"255" doc:"The Beurling dimension d for the paper's bounds. By default it is estimated."`
	AddEdges            [][2]Label       `key:"add_edges" doc:"Further edges, as pairs of labels such as [[349, 355]]."`
	Source              string           `key:"source" doc:"Says where to get the files, and is shown if one is missing."`
	Quality             Label            `key:"quality" for:"file" doc:"The column of an edge list with the share of transmissions that get from the first end to the second, by heading or by number from 1."`
	MinQuality          float64          `key:"min_quality" min:"0" max:"1" for:"file" doc:"An edge needs this quality in both directions. By default any above 0 will do. With this key, the entries of a matrix are qualities."`
	WeightColumn        Label            `key:"weight_column" for:"file" doc:"The column of an edge list, or the attribute of an edge, that has its weight. By default one named weight, or the only other column of numbers."`
	CoordinateColumns   []Label          `key:"coordinate_columns" doc:"The two or three columns of the positions, by heading or by number from 1, in the order of axes. By default their headings or the table's width say."`
}

// Duration is a number, which may end in ms, s, min, h or d.
type Duration string

// Signal is the section "signal".
type Signal struct {
	Kind       string           `key:"kind" enum:"uniform strips blocks constant impulse file readings" doc:"By default file if there is a path, and otherwise uniform."`
	Value      *float64         `key:"value" default:"1" min:"-1e100" max:"1e100" for:"constant impulse" doc:"The height of the constant or the impulse."`
	Vertex     Label            `key:"vertex" for:"impulse" doc:"The place of the impulse. By default the first vertex."`
	Path       string           `key:"path" for:"file readings" doc:"The table of values. A pattern such as stations/*.txt reads several files as one."`
	Variable   string           `key:"variable" for:"file readings" doc:"The array in a .mat or .npz file, or the sheet in a workbook. Needed only where several fit."`
	Layout     string           `key:"layout" enum:"sensors-in-rows time-in-rows long" for:"file readings" doc:"How the table is arranged. Needed only where there is a doubt."`
	Header     *bool            `key:"header" for:"file readings" doc:"Whether the table begins with a header. Needed only where there is a doubt."`
	Skip       int              `key:"skip" min:"0" max:"1000000" for:"file readings" doc:"The lines to pass over at the top of each file."`
	Where      map[string]Label `key:"where" for:"file readings" doc:"Keeps only the rows with these cells, as in {parameter: pm25}. The cell * keeps all."`
	Separator  string           `key:"separator" enum:"comma semicolon tab bar space" for:"file readings" doc:"What separates the cells of a text table."`
	Comments   string           `key:"comments" enum:"skip data" for:"file readings" doc:"Whether comment lines that are shaped like data are skipped, or read."`
	Ragged     string           `key:"ragged" enum:"pad drop" for:"file readings" doc:"For rows with too few or too many cells. pad takes the missing cells for the last, and drop leaves out the rows."`
	Label      string           `key:"label" for:"file readings" doc:"The column of the sensors' labels, or none."`
	Time       []string         `key:"time" single:"" for:"file readings" doc:"The column or columns of the time."`
	TimeFormat string           `key:"time_format" enum:"day-first month-first text" for:"file readings" doc:"How to read 01/02/2024. With text, two times are one only if they are spelled alike."`
	RoundTime  Duration         `key:"round_time" for:"file readings" doc:"Times are rounded to a multiple of this, such as 30s, 10min, 1h or 1d. A plain number is in seconds, or in the unit of times that are numbers."`
	Duplicates string           `key:"duplicates" enum:"error mean first last separate" for:"file readings" doc:"What to do with two readings of one sensor at one time. By default it is an error if they differ. separate keeps each row of a table with a column for each sensor."`
	Columns    []string         `key:"columns" single:"" for:"file readings" doc:"The columns of readings. By default all but the labels, times and positions."`
	Missing    []Label          `key:"missing" single:"" for:"file readings" doc:"Words and numbers that stand for no reading, besides blank, NA and NaN, as in [mq, -9999]."`
	Valid      []float64        `key:"valid" single:"" for:"file readings" doc:"Numbers that are readings, though they look like marks for none."`
	NoiseSD    float64          `key:"noise_sd" above:"0" max:"1e100" doc:"The standard deviation of the sensors' own noise, for sigmas and for Stein's estimate of the gain."`
	Unmatched  string           `key:"unmatched" enum:"error drop" doc:"drop leaves out the sensors that only one of the files has, or that have no position. By default they are an error."`
	Decimal    string           `key:"decimal" enum:"point comma" for:"file readings" doc:"The decimal mark. Needed only where it is ambiguous."`
	Source     string           `key:"source" for:"file readings" doc:"Says where to get the file, and is shown if it is missing."`
}
