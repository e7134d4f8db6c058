// Every splitting with default options, in units from 1e-9 to 1e9.
#include "planted.hpp"

using namespace minty;
using namespace minty::test;

namespace {

/// The same operator, with no hint at its step.
template <class Op>
struct Unhinted {
  using Vector = VectorXd;
  Op op;

  Index size() const { return op.size(); }
  void resolvent(const VectorXd& x, double step, VectorXd& out) const { op.resolvent(x, step, out); }
};

template <class Op>
Unhinted<Op> unhinted(Op op) {
  return {std::move(op)};
}

/// The same gradient, with no Lipschitz constant.
auto unbounded(auto op) {
  return make_forward([op](const VectorXd& x, VectorXd& out) { op.apply(x, out); });
}

const Identity identity(unknowns);

}  // namespace

TEST_CASE("units do not matter to the splittings of resolvents") {
  using P = Bounded;
  check_units<P>("douglas_rachford", [](const P& p) { return douglas_rachford(p.loss(), p.rest()); });
  check_units<P>("with no hint", [](const P& p) { return douglas_rachford(p.rest(), unhinted(p.loss())); });
  check_units<P>("consensus", [](const P& p) { return consensus(std::tuple{p.loss(), p.rest()}); });
  check_units<P>("admm", [](const P& p) { return admm(p.loss(), identity, p.rest()); });
  check_units<P>("pdhg", [](const P& p) { return pdhg(p.rest(), p.a, prox::SquaredDistance{p.b}); });
  check_units<P>("diagonal_pdhg",
                 [](const P& p) { return diagonal_pdhg(p.rest(), p.a, prox::SquaredDistance{p.b}); });
  check_units<P>("diagonal_admm", [](const P& p) {
    return diagonal_admm(p.loss(), p.rest(), SparseXd(p.a.sparseView()), prox::Zero{});
  });
  check_units<P>("condat_vu",
                 [](const P& p) { return condat_vu(prox::Zero{}, identity, p.rest(), p.loss()); });
}

TEST_CASE("units do not matter to the splittings with a forward step") {
  using P = Bounded;
  check_units<P>("forward_backward", [](const P& p) { return forward_backward(p.rest(), p.loss()); });
  check_units<P>("davis_yin", [](const P& p) {
    return davis_yin(prox::Box{p.lower, p.upper}, prox::Linear{p.cost}, p.loss());
  });
  check_units<P>("frb", [](const P& p) { return frb(p.rest(), p.loss()); });
  check_units<P>("with a line search", [](const P& p) { return frb(p.rest(), unbounded(p.loss())); });
  check_units<P>("frb_resolvent", [](const P& p) { return frb_resolvent(p.rest(), unbounded(p.loss())); });
  check_units<P>("inertial_frb",
                 [](const P& p) { return inertial_frb(p.rest(), p.loss(), {.inertia = 0.1}); });
  check_units<P>("three_operator_frb",
                 [](const P& p) { return three_operator_frb(p.rest(), prox::Zero{}, p.loss()); });
  check_units<P>("stochastic_frb", [](const P& p) {
    return stochastic_frb(p.rest(), std::vector{p.loss(), p.loss()}, std::mt19937(1));
  });
  check_units<P>("extragradient", [](const P& p) { return extragradient(p.rest(), p.loss()); });
  check_units<P>("tseng", [](const P& p) { return tseng(p.rest(), p.loss()); });
}

TEST_CASE("units do not matter under equality constraints") {
  using P = Constrained;
  check_units<P>("douglas_rachford", [](const P& p) {
    return douglas_rachford(prox::AffineSet{p.a, p.b}, p.norm());
  });
  check_units<P>("pdhg", [](const P& p) { return pdhg(p.norm(), p.a, prox::Point{p.b}); });
  check_units<P>("admm", [](const P& p) { return admm(p.norm(), p.a, prox::Point{p.b}); });
  check_units<P>("diagonal_admm", [](const P& p) {
    return diagonal_admm(prox::Zero{}, p.norm(), SparseXd(p.a.sparseView()), prox::Point{p.b});
  });
  check_units<P>("alm", [](const P& p) { return alm(p.distance(), p.a, p.b); });
  check_units<P>("inexact alm", [](const P& p) { return alm(p.norm(), p.a, p.b); });
  check_units<P>("weighted_alm", [](const P& p) {
    return weighted_alm(p.distance(), p.a, p.b, MatrixXd(VectorXd::LinSpaced(5, 1, 2).asDiagonal()));
  });
  check_units<P>("proximal_multipliers",
                 [](const P& p) { return proximal_multipliers(p.distance(), p.a, p.b); });
  check_units<P>("inexact proximal_multipliers",
                 [](const P& p) { return proximal_multipliers(p.norm(), p.a, p.b); });
  check_units<P>("inequality_alm", [](const P& p) {
    const Inequalities both_ways{
        10, [&](const VectorXd& x, VectorXd& out) { out << p.a * x - p.b, p.b - p.a * x; },
        [&](const VectorXd& /*x*/, const VectorXd& w, VectorXd& out) {
          out = p.a.transpose() * (w.head(5) - w.tail(5));
        }};
    return inequality_alm(p.distance(), both_ways, prox::Zero{}, VectorXd::Zero(unknowns),
                          {.strong_convexity = p.curvature});
  });
}

TEST_CASE("units do not matter to the splittings of one operator") {
  using P = Unconstrained;
  check_units<P>("inclusion", [](const P& p) { return inclusion(p.loss()); });
  check_units<P>("with no hint", [](const P& p) { return inclusion(unhinted(p.loss())); });
  check_units<P>("forward_method", [](const P& p) { return forward_method(p.loss()); });
  check_units<P>("preconditioned", [](const P& p) {
    return preconditioned(p.gradient(), VectorXd::LinSpaced(unknowns, 1, 2));
  });
  check_units<P>("saddle_point", [](const P& p) {
    const auto solver = [f = p.loss()](const VectorXd& from, const VectorXd& /*v0*/, double step, VectorXd& u,
                                       VectorXd& /*v*/) { f.resolvent(from, step, u); };
    return saddle_point(solver, unknowns, 0);
  });
  check_units<P>("metric_frb", [](const P& p) {
    return metric_frb(prox::Zero{}, p.loss(), VectorXd::Ones(unknowns), 0.4 / p.loss().lipschitz());
  });
}
