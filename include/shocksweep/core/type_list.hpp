// Compile-time lists, through which a name in a config becomes a template argument.
#pragma once

#include <type_traits>

namespace shocksweep {

template <class... Types>
struct TypeList {
  /// Calls `visitor(std::type_identity<T>{})` for each type, in order.
  template <class Visitor>
  static void for_each(const Visitor& visitor) {
    (visitor(std::type_identity<Types>{}), ...);
  }

  /// Calls it for the type at `index` alone.
  template <class Visitor>
  static void visit(int index, const Visitor& visitor) {
    int position = 0;
    ((position++ == index ? visitor(std::type_identity<Types>{}) : void()), ...);
  }
};

}  // namespace shocksweep
