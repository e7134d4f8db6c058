// The time and the error of worst_case, and a figure of each policy's exact worst case beside its bound.
// The figure is the gnuplot script worst_case.gp, beside this program.
#include <filesystem>
#include <fstream>
#include <iostream>
#include <minty/policies.hpp>
#include <minty/problems/worst_case.hpp>

namespace {

using namespace minty;

template <class P>
double exact(const P& policy, Index n, double modulus = 0) {
  const WorstCase worst = worst_case(
      policy, n, {.modulus = modulus, .least_residual = policy_traits_of<P>.bounds_least_residual});
  if (worst.status != Status::converged) throw std::runtime_error("a worst case was not found");
  return worst.ratio;
}

void measure(const char* name, const auto& policy) {
  for (const Index n : {10, 30, 50}) {
    const detail::Stopwatch watch;
    const double error = std::abs(exact(policy, n) / bound(policy, n) - 1);
    std::cout << name << ", n = " << n << ": off by " << error << " of the closed form, in "
              << watch.seconds() << " s\n"
              << std::flush;
  }
}

void draw(std::ostream& script, const char* title, const auto& policy, double modulus = 0) {
  constexpr Index last = 20;
  script << "$data << END\n";
  for (Index n = 1; n <= last; ++n)
    script << n << ' ' << bound(policy, n) << ' ' << exact(policy, n, modulus) << '\n';
  script << "END\nset title '" << title << "'\n"
         << "plot $data using 1:2 with lines lw 2 lc '#d55e00' title 'bound', "
         << "$data using 1:3 with points pt 7 ps 0.45 lc '#0072b2' title 'exact'\n";
}

}  // namespace

int main(int /*argc*/, char** argv) try {
  std::cout.precision(2);
  measure("ProximalPoint", ProximalPoint{});
  measure("Kim", Kim{});
  measure("Halpern", Halpern{});

  const std::filesystem::path path = std::filesystem::path(argv[0]).replace_extension("gp");
  std::ofstream script(path);
  script << "set terminal svg size 1000,520 font 'DejaVu Sans,10' noenhanced background 'white'\n"
            "set output 'worst_case.svg'\nset logscale xy\nset xrange [1:20]\nset yrange [1e-4:20]\n"
            "set xtics (1, 2, 5, 10, 20)\nunset mytics\nset xlabel 'evaluation n'\nset key bottom left "
            "samplen 2\n"
            "set multiplot layout 2,4 title 'The largest squared residual, over R²'\n";
  draw(script, "ProximalPoint", ProximalPoint{});
  draw(script, "Halpern", Halpern{});
  draw(script, "Kim", Kim{});
  draw(script, "ContractiveKim, λμ = 0.05", ContractiveKim{0.05}, 0.05);
  draw(script, "ProximalPoint, γ = 1.5", ProximalPoint{1.5});
  draw(script, "Symplectic", Symplectic{});
  draw(script, "TwoStepInertial (least so far)", TwoStepInertial{});
  draw(script, "DualKim, horizon 10", DualKim{10});
  if (!(script << "unset multiplot\n" << std::flush))
    throw std::runtime_error("cannot write " + path.string());
  std::cout << "Wrote " << path.string() << ", which gnuplot draws.\n";
  return 0;
} catch (const std::exception& error) {
  std::cerr << "worst_case: " << error.what() << '\n';
  return 1;
}
