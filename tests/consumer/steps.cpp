// Prints how many steps each case of a config takes.
#include <iostream>
#include <shocksweep/shocksweep.hpp>

int main(int count, char** words) {
  if (count != 2) return 2;
  const shocksweep::Results results = shocksweep::run(shocksweep::Config::from_file(words[1]));
  for (const double steps : results["steps"]) std::cout << steps << ' ';
}
