// Package sdnsim is a simulator of sensor networks that filter and denoise their data with
// no central computer. This package holds no code. The command is in cmd/sdnsim.
//
// A program needs at most four packages:
//
//   - [github.com/sdnsim/sdnsim/scenario] loads or builds a scenario, and runs it. Its
//     subpackages config and results are the input and the output as Go types.
//   - [github.com/sdnsim/sdnsim/agent/rounds] runs an algorithm of your own on the network.
//   - [github.com/sdnsim/sdnsim/network] builds graphs, and walks their balls.
//   - [github.com/sdnsim/sdnsim/bank] designs filter banks, and gives the paper's bounds.
//
// The other packages are the simulator's own parts, and may change in any release. The paper's
// algorithm is in [github.com/sdnsim/sdnsim/agent/algorithm1].
package sdnsim
