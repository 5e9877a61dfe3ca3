package spec

import (
	"cmp"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/sdnsim/sdnsim/scenario/config"
)

// This file reads what package config declares about each key of a scenario.

// Fields returns the fields of a struct type that have keys. The caller must not change them.
func Fields(t reflect.Type) []reflect.StructField {
	known, _ := fieldsOf.Load(t)
	fields, found := known.([]reflect.StructField)
	if !found {
		fields = slices.DeleteFunc(reflect.VisibleFields(t), func(f reflect.StructField) bool { return f.Tag.Get("key") == "" })
		fieldsOf.Store(t, fields)
	}
	return fields
}

// fieldsOf spares each point of a sweep the search, which would be much of its decoding.
var fieldsOf sync.Map

// AllKeys lists every key that holds a value. An entry of a list has position 0.
func AllKeys() []string { return within(reflect.TypeFor[config.Config](), nil) }

func within(t reflect.Type, path []string) (all []string) {
	if t.Kind() == reflect.Slice && t.Elem().Kind() == reflect.Struct {
		t, path = t.Elem(), append(path, strconv.Itoa(0))
	} else if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if t.Kind() != reflect.Struct {
		return []string{strings.Join(path, ".")}
	}
	for _, f := range Fields(t) {
		all = append(all, within(f.Type, append(path, f.Tag.Get("key")))...)
	}
	return all
}

// pathTo returns the fields that lead to a key, as far as they are sections.
func pathTo(key string) (path []reflect.StructField) {
	section := reflect.TypeFor[config.Config]()
	for name := range strings.SplitSeq(key, ".") {
		if section.Kind() != reflect.Struct {
			break
		}
		fields := Fields(section)
		i := slices.IndexFunc(fields, func(f reflect.StructField) bool { return f.Tag.Get("key") == name })
		if i < 0 {
			break
		}
		path, section = append(path, fields[i]), fields[i].Type
	}
	return path
}

// tagOf returns a key's tag, or else the tag of the nearest section round it that has one.
func tagOf(key, tag string) (value string) {
	for _, f := range pathTo(key) {
		value = cmp.Or(f.Tag.Get(tag), value)
	}
	return value
}

// Role says what it means if two runs differ in a key.
type Role string

// The roles.
const (
	RoleProblem Role = "problem" // they face other data, links or faults, and are no rivals
	RoleDesign  Role = "design"  // they are rivals that compute other answers
	RoleSolver  Role = "solver"  // they compute the same answer by other iterations
	RoleTuning  Role = "tuning"  // they run the same iteration, but end it or guard it differently
	RoleMeasure Role = "measure" // they are the same run, measured differently
	RoleStudy   Role = "study"   // nothing: the key is about the study as a whole
)

// RoleOf returns the role of a key or a section. It is "" for a section whose keys have several.
func RoleOf(key string) Role { return Role(tagOf(key, "role")) }

// onlyRole returns a scenario with nothing but the keys that have a role.
func onlyRole(role Role, c config.Config) (kept config.Config) {
	for _, index := range fieldsByRole()[role] {
		reflect.ValueOf(&kept).Elem().FieldByIndex(index).Set(reflect.ValueOf(c).FieldByIndex(index))
	}
	return kept
}

var fieldsByRole = sync.OnceValue(func() map[Role][][]int {
	byRole := map[Role][][]int{}
	for _, key := range AllKeys() {
		var index []int
		for _, f := range pathTo(key) {
			index = append(index, f.Index...)
		}
		byRole[RoleOf(key)] = append(byRole[RoleOf(key)], index)
	}
	return byRole
})

// ReadBy reports whether a key has an effect on a method, which is named as in results, or is "own".
func ReadBy(key, method string) bool {
	methods := strings.Fields(tagOf(key, "by"))
	return slices.Contains(methods, method) || slices.Contains(methods, "all") || len(methods) == 0
}
