#pragma once

#include <stdexcept>

namespace shocksweep {

/// The config, an input file or an option is wrong. The program exits with 2.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A fault while running, such as a full disk or a device error. The program exits with 1.
class RunError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The sweep was asked to stop. The program exits with 130.
class Interrupted : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace shocksweep
