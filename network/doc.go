// Package network holds simple undirected graphs, their generators, and the
// balls B(k, r) from which agents build their matrices.
//
// Vertices are numbered from 0. The messages that travel on a graph are the
// business of the subpackage fabric.
package network
