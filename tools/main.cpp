#include "protocol/methods/registry.hpp"
#include "tools/cli/program.hpp"

int main(int argc, char** argv) { return fleetpact::run_program(argc, argv, fleetpact::built_in_methods()); }
