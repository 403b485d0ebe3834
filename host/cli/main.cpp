#include "cli/command_line.hpp"

int main(int count, char** words) { return shocksweep::run_command_line(count, words); }
