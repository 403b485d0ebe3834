// Dense matrices. Eigen's solvers are slow to compile, so they are instantiated in one file.
#pragma once

#include <Eigen/Core>
#include <complex>
#include <vector>

namespace shocksweep {

using Complex = std::complex<double>;
using RealMatrix = Eigen::MatrixXd;
using ComplexMatrix = Eigen::MatrixXcd;

/// Powers of two d for which D^-1 A D has rows and columns of like size (Parlett and Reinsch 1969).
Eigen::VectorXd balancing_scales(RealMatrix magnitudes);

/// Eigenvalues that the pattern of zeros reveals are read off exactly before the rest are balanced
/// and solved. That keeps triangular and defective parts from spraying rounding errors.
std::vector<Complex> eigenvalues(const ComplexMatrix& matrix);

Complex determinant(const ComplexMatrix& a);

/// a^-1 b.
ComplexMatrix solve(const ComplexMatrix& a, const ComplexMatrix& b);

}  // namespace shocksweep
