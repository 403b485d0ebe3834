// Built-in equations, as a user would write them in a config.
#pragma once

namespace shocksweep::test {

inline constexpr const char* own_shallow_water = R"j("flux": {"h": "q", "q": "q*u + gravity*h^2/2"},
    "let": {"u": "q/h", "c": "sqrt(gravity*h)"}, "speeds": {"slowest": "u - c", "fastest": "u + c"},
    "primitive": ["h", "u"], "positive": ["h"], "wall_negates": ["q"])j";

inline constexpr const char* own_euler = R"j("flux": {"rho": "m", "m": "m*u + p", "E": "(E + p)*u"},
    "let": {"u": "m/rho", "p": "(gamma - 1)*(E - m*u/2)", "c": "sqrt(gamma*p/rho)"},
    "speeds": {"slowest": "u - c", "fastest": "u + c"}, "parameters.gamma": 1.4,
    "primitive": ["rho", "u", "p"], "positive": ["rho", "p"], "wall_negates": ["m"])j";

}  // namespace shocksweep::test
