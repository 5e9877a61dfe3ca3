// Package localsolve builds one agent's matrices from its ball, and solves its
// local least-squares problem
//
//	minimize ‖H₀χx − z₀‖² + ‖H₁χx − z₁‖², where χ keeps B(k, 2r).
//
// Algorithm 1 uses the solution u = F⁻¹(H₀ᵀz₀ + H₁ᵀz₁), with F = χHχ, only on
// B(k, r), so only those rows of F⁻¹ are computed. It then subtracts H_l·v
// from each z_l and solves again. By linearity that subtracts F⁻¹H·v from u,
// and F⁻¹H is the identity on B(k, 2r). One small matrix on the ring
// B(k, 2r+2σ) \ B(k, 2r) is therefore all that an iteration needs.
//
// An Opening gives the first u, and a Coupling updates it.
package localsolve
