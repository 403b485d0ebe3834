#include "setup/keys/presets.hpp"

#include "model/exact/solutions.hpp"

namespace shocksweep {
namespace {

ExactSolution goldberg_abarbanel(const Problem& problem, const NamedNumbers& /*parameters*/) {
  const bool holds = problem.grid.x_min <= -1 && problem.grid.x_max >= 1 && !problem.extent.periodic();
  // The head of the fan, at x = 1 + t, must be free to leave.
  const double until = problem.extent.right == Boundary::fixed ? problem.grid.x_max - 1 : infinity;
  return holds ? goldberg_abarbanel_solution(until) : ExactSolution{};
}

ExactSolution burgers_sine(const Problem& problem, const NamedNumbers& parameters) {
  const bool holds = problem.grid.x_min == 0 && problem.grid.x_max == 1 && problem.extent.periodic();
  return holds ? burgers_sine_solution(parameters.at("mean"), parameters.at("amplitude")) : ExactSolution{};
}

/// States are "rho u p", or the seven variables of MHD.
Preset shock_tube(const char* name, const char* summary, const char* left, const char* right,
                  const char* t_end, const std::map<std::string, std::string>& parameters = {}) {
  const bool is_mhd = split(left, ' ').size() > 3;
  Preset preset{
      name, summary, {{"equation", is_mhd ? "mhd" : "euler"}, {"riemann.x", "0.5"}, {"t_end", t_end}}};
  preset.keys.insert(parameters.begin(), parameters.end());
  const Names variables = split(is_mhd ? "rho u v w p by bz" : "rho u p", ' ');
  for (std::size_t k = 0; k < variables.size(); ++k) {
    preset.keys["riemann.left." + variables[k]] = split(left, ' ')[k];
    preset.keys["riemann.right." + variables[k]] = split(right, ' ')[k];
  }
  return preset;
}

}  // namespace

const std::vector<Preset>& presets() {
  // clang-format off
  static const std::vector<Preset> all{
      {"goldberg-abarbanel", "Burgers: a ramp that breaks at t = 1 (Goldberg & Abarbanel 1974)",
       {{"equation", "burgers"}, {"initial.u", "min(abs(x), 1)"}, {"x_min", "-2"}, {"x_max", "4"},
        {"grid", "nodes"}, {"dx", "0.01"}, {"t_end", "2"}, {"stats_from", "1"}, {"probe", "2"}},
       goldberg_abarbanel},
      {"burgers-sine", "Burgers: mean + amplitude sin(2 pi x), which breaks at t = 1/(2 pi amplitude)",
       {{"equation", "burgers"}, {"initial.u", "mean + amplitude*sin(2*pi*x)"}, {"parameters.mean", "0.5"},
        {"parameters.amplitude", "1"}, {"boundary", "periodic"}, {"t_end", "0.3"}},
       burgers_sine},
      {"sine-advection", "advection: one period of sin(2 pi x)",
       {{"equation", "advection"}, {"initial.u", "sin(2*pi*x)"}, {"boundary", "periodic"}, {"t_end", "1"}}},
      {"gaussian-pulse", "advection: a pulse of a given width, once around",
       {{"equation", "advection"}, {"initial.u", "exp(-((x - 0.5)/width)^2)"}, {"parameters.width", "0.08"},
        {"boundary", "periodic"}, {"t_end", "1"}}},
      {"dam-break", "shallow water: depths 0.005 and 0.001 at rest",
       {{"equation", "shallow-water"}, {"x_max", "10"}, {"riemann.x", "5"}, {"riemann.left.h", "0.005"},
        {"riemann.left.u", "0"}, {"riemann.right.h", "0.001"}, {"riemann.right.u", "0"}, {"t_end", "6"}}},
      shock_tube("sod", "Euler: the shock tube of Sod 1978", "1 0 1", "0.125 0 0.1", "0.2"),
      shock_tube("lax", "Euler: the shock tube of Lax 1954", "0.445 0.698 3.528", "0.5 0 0.571", "0.14"),
      shock_tube("toro-2", "Euler: two rarefactions, near vacuum (Toro 2009)", "1 -2 0.4", "1 2 0.4", "0.15"),
      shock_tube("toro-3", "Euler: a strong shock to the right (Toro 2009)", "1 0 1000", "1 0 0.01", "0.012"),
      shock_tube("toro-4", "Euler: a strong shock to the left (Toro 2009)", "1 0 0.01", "1 0 100", "0.035"),
      shock_tube("toro-5", "Euler: two shocks collide (Toro 2009)", "5.99924 19.5975 460.894",
                 "5.99242 -6.19633 46.095", "0.035"),
      {"shu-osher", "Euler: a Mach 3 shock meets a density wave (Shu & Osher 1989)",
       {{"equation", "euler"}, {"x_min", "-5"}, {"x_max", "5"},
        {"initial.rho", "x < -4 ? 3.857143 : 1 + 0.2*sin(5*x)"}, {"initial.u", "x < -4 ? 2.629369 : 0"},
        {"initial.p", "x < -4 ? 10.33333 : 1"}, {"t_end", "1.8"}}},
      {"blast", "Euler: two blast waves between walls (Woodward & Colella 1984)",
       {{"equation", "euler"}, {"boundary", "wall"}, {"initial.rho", "1"}, {"initial.u", "0"},
        {"initial.p", "x < 0.1 ? 1000 : (x < 0.9 ? 0.01 : 100)"}, {"t_end", "0.038"}}},
      shock_tube("brio-wu", "MHD: a tube with a compound wave (Brio & Wu 1988)", "1 0 0 0 1 1 0",
                 "0.125 0 0 0 0.1 -1 0", "0.1", {{"parameters.gamma", "2"}, {"parameters.bx", "0.75"}}),
      // The paper's fields, 2, 3.6 and 4, over sqrt(4 pi).
      shock_tube("ryu-jones", "MHD: a tube with all seven waves (Ryu & Jones 1995, 2a)",
                 "1.08 1.2 0.01 0.5 0.95 1.0155412503859613 0.5641895835477563",
                 "1 0 0 0 1 1.1283791670955126 0.5641895835477563", "0.2",
                 {{"parameters.bx", "0.5641895835477563"}}),
  };
  // clang-format on
  return all;
}

}  // namespace shocksweep
