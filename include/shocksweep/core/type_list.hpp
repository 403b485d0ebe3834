// Compile-time lists, through which a name in a config becomes a template argument.
#pragma once

#include <type_traits>

namespace shocksweep {

template <class... Types>
struct TypeList {
  template <class Type>
  static constexpr bool contains = (std::is_same_v<Type, Types> || ...);

  /// Calls `visitor(std::type_identity<T>{})` for the type at `index`, if there is one.
  template <class Visitor>
  static void visit(int index, const Visitor& visitor) {
    int position = 0;
    ((position++ == index ? visitor(std::type_identity<Types>{}) : void()), ...);
  }
};

template <int Index, class List>
struct Element;
template <class First, class... Rest>
struct Element<0, TypeList<First, Rest...>> {
  using Type = First;
};
template <int Index, class First, class... Rest>
struct Element<Index, TypeList<First, Rest...>> : Element<Index - 1, TypeList<Rest...>> {};

}  // namespace shocksweep
