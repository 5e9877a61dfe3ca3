// Package lists has the operations on slices that the standard library lacks. None changes its input.
package lists

import "slices"

// Keep returns the items that fit.
func Keep[T any](items []T, fits func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !fits(item) })
}

// Prefer returns the items that fit, or all of them if none does.
func Prefer[T any](items []T, fits func(T) bool) []T {
	if kept := Keep(items, fits); len(kept) > 0 {
		return kept
	}
	return items
}

// Every reports whether all items fit.
func Every[T any](items []T, fits func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !fits(item) })
}

// Without returns the items that are none of some others.
func Without[T comparable](items []T, unwanted ...T) []T {
	return Keep(items, func(item T) bool { return !slices.Contains(unwanted, item) })
}

// Groups sorts items by a key, in the order in which the keys first come.
func Groups[T any](items []T, keyOf func(T) string) (groups [][]T) {
	groupOf := map[string]int{}
	for _, item := range items {
		key := keyOf(item)
		if _, known := groupOf[key]; !known {
			groupOf[key], groups = len(groups), append(groups, nil)
		}
		groups[groupOf[key]] = append(groups[groupOf[key]], item)
	}
	return groups
}

// Map returns what a function makes of each item, and nil for none.
func Map[T, U any](items []T, of func(T) U) (mapped []U) {
	mapped = slices.Grow(mapped, len(items))
	for _, item := range items {
		mapped = append(mapped, of(item))
	}
	return mapped
}

// Count returns the number of items that fit.
func Count[T any](items []T, fits func(T) bool) (count int) {
	for _, item := range items {
		if fits(item) {
			count++
		}
	}
	return count
}

// Find returns the first item that fits, or else the zero value.
func Find[T any](items []T, fits func(T) bool) (item T, found bool) {
	if i := slices.IndexFunc(items, fits); i >= 0 {
		return items[i], true
	}
	return item, false
}

// Indices returns 0, 1, …, count-1.
func Indices[N int | int32](count N) []N {
	all := make([]N, count)
	for i := range all {
		all[i] = N(i)
	}
	return all
}

// Distinct returns the different items in the order in which they come, and which of those each item is.
func Distinct[T comparable](items []T) (different []T, which []int32) {
	index, which := map[T]int32{}, make([]int32, len(items))
	for i, item := range items {
		if i > 0 && item == items[i-1] {
			which[i] = which[i-1]
			continue
		}
		number, known := index[item]
		if !known {
			number = int32(len(different))
			index[item], different = number, append(different, item)
		}
		which[i] = number
	}
	return different, which
}

// Unique returns the different items, in the order in which they come.
func Unique[T comparable](items []T) []T {
	different, _ := Distinct(items)
	return different
}

// Pick returns the items at some indices.
func Pick[T any, N int | int32](items []T, indices []N) []T {
	return Map(indices, func(i N) T { return items[i] })
}

// Scatter returns the items, each moved to its own place.
func Scatter[T any](items []T, places []int32) []T {
	moved := make([]T, len(items))
	for i, place := range places {
		moved[place] = items[i]
	}
	return moved
}
