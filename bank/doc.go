// Package bank designs nonsubsampled graph filter banks whose filters are
// polynomials of the symmetric normalized Laplacian L, after Jiang, Cheng and
// Sun, "Nonsubsampled Graph Filter Banks and Distributed Implementation".
//
// Nothing here depends on a graph. The spectrum of L lies in [0, 2], and every
// statement holds on that whole interval. Filters are designed in exact
// rational arithmetic and rounded once, to a Chebyshev Series.
package bank
