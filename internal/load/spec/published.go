package spec

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/sdnsim/sdnsim/scenario/config"
)

// Series is an entry of "published": values from elsewhere, to show beside the
// measured ones.
type Series struct {
	Label  string    `key:"label" doc:"The name of the row."`
	Source string    `key:"source" doc:"Whose figures these are."`
	Field  string    `key:"field" enum:"error iterations snr.input_l2 snr.output_l2 snr.input_linf snr.output_linf" doc:"The result that they compare with."`
	Where  *Node     `key:"where" doc:"Keys and values that pick the run. The first run that fits is used."`
	Over   string    `key:"over" doc:"What changes along the row: iteration, or a key."`
	At     []*Node   `key:"at" doc:"The values that it takes."`
	Values []float64 `key:"values" doc:"The published figures, one for each value of at."`
	Quoted bool      `key:"quoted" default:"false" doc:"True for a method that sdnsim does not run, so that nothing is compared."`
}

// Published is a series of published values, matched to the sweep.
type Published struct {
	Series
	// Runs has the index of the point for each value, or -1 if there is none.
	Runs []int
	// Iterations has the iteration for each value, if the series is over them.
	Iterations []int
}

func (d *Document) matchPublished() error {
	if d.published.absent() {
		return nil
	}
	var all []Series
	if err := decode(reflect.ValueOf(&all).Elem(), d.published, "published", ""); err != nil {
		return err
	}
	for i, s := range all {
		place := d.published.items[i].place
		switch {
		case s.Label == "" || s.Field == "" || s.Over == "":
			return place.Errorf("published.%d needs a label, a field and over", i)
		case len(s.At) != len(s.Values) || len(s.At) == 0:
			return place.Errorf("published.%d has %d entries in at and %d in values", i, len(s.At), len(s.Values))
		case s.Over == "iteration" && s.Field != "error":
			return place.Errorf("only the field error changes over the iterations")
		case s.Where != nil && s.Where.kind != mapping:
			return s.Where.place.Errorf("published.%d.where must map keys to values", i)
		}
		matched, err := d.match(s, fmt.Sprintf("published.%d.at", i))
		if err != nil {
			return err
		}
		d.Published = append(d.Published, matched)
	}
	return nil
}

func (d *Document) match(s Series, key string) (Published, error) {
	matched := Published{Series: s}
	for _, at := range s.At {
		where := &Node{kind: mapping}
		if s.Where != nil {
			where = s.Where
		}
		if s.Over == "iteration" {
			iteration := 0
			if err := decode(reflect.ValueOf(&iteration).Elem(), at, key, `min:"1"`); err != nil {
				return matched, err
			}
			matched.Iterations = append(matched.Iterations, iteration)
		} else {
			where = where.put(s.Over, at)
		}
		run, err := d.find(where)
		if err != nil {
			return matched, err
		}
		if s.Quoted {
			run = -1
		}
		matched.Runs = append(matched.Runs, run)
	}
	return matched, nil
}

// find returns the first point that has all the given values, or -1.
func (d *Document) find(where *Node) (int, error) {
	root := d.Points[0].root
	for i, key := range where.keys {
		var err error
		if root, err = root.with(splitKey(key), where.items[i]); err != nil {
			return 0, err
		}
	}
	var wanted config.Config
	if err := decode(reflect.ValueOf(&wanted).Elem(), root, "", ""); err != nil {
		return 0, err
	}
	return slices.IndexFunc(d.Points, func(p *Point) bool {
		return !slices.ContainsFunc(where.keys, func(key string) bool {
			has, wants := valueAt(reflect.ValueOf(p.Config), splitKey(key)), valueAt(reflect.ValueOf(wanted), splitKey(key))
			return !has.IsValid() || !wants.IsValid() || !reflect.DeepEqual(has.Interface(), wants.Interface())
		})
	}), nil
}

// valueAt returns the part of v at path, or the zero Value if it has none.
func valueAt(v reflect.Value, path []string) reflect.Value {
	for _, key := range path {
		var next reflect.Value
		switch v = reflect.Indirect(v); v.Kind() {
		case reflect.Struct:
			for _, f := range Fields(v.Type()) {
				if f.Tag.Get("key") == key {
					next = v.FieldByIndex(f.Index)
				}
			}
		case reflect.Map:
			next = v.MapIndex(reflect.ValueOf(key))
		case reflect.Slice:
			for i := range v.Len() {
				if fmt.Sprint(i) == key {
					next = v.Index(i)
				}
			}
		default:
		}
		v = next
	}
	return v
}
