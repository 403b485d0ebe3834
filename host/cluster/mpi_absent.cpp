// Takes the place of mpi_cluster.cpp in a build without MPI.
#include "cluster/cluster.hpp"
#include "util/fail.hpp"

namespace shocksweep {

std::unique_ptr<Cluster> join_cluster() {
  if (launched_ranks().value_or(1) > 1)
    reject("this shocksweep was built without MPI, so every rank would do all the work");
  return nullptr;
}

}  // namespace shocksweep
