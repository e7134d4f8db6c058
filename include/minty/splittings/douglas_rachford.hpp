// 0 ∈ Ax + Bx: u = J_{λA} y, and Ty = y + J_{λB}(2u − y) − u.
#pragma once

#include <minty/splittings/detail/step_search.hpp>
#include <minty/splittings/resolver.hpp>
#include <minty/splittings/tuned_step.hpp>

namespace minty {
namespace detail {

template <class A, class B, class State>
class DouglasRachfordMap {
 public:
  using Scalar = typename State::Scalar;

  DouglasRachfordMap(A& a, B& b, TunedStep& step, double hint, Index size, const Context& context)
      : team_(team_of(a)),
        step_(&step),
        hint_(hint),
        a_(a, "the start", size, context.threads),
        b_(b, "the start", size, context.threads),
        pass_(size, context.threads),
        solution_(zeros<State>(size)),
        dual_(solution_),
        moves_(context.restarts && step.is_tuned(), size, size) {}

  void sweep(const State& query, const auto& sink) {
    evaluate(query,
             [sink](auto at, const auto& y, const auto& /*u*/, const auto& image) { sink(at, y, image); });
  }

  Certificate apply(const State& query, State& image, double tolerance = 0) {
    a_.aim_at(tolerance / 2);
    b_.aim_at(tolerance / 2);
    evaluate(query, [out = image.data(), x = solution_.data(), dual = dual_.data(), inverse = 1 / step()](
                        auto at, const auto& y, const auto& u, const auto& values) {
      at.store(out, values);
      at.store(x, u);
      at.store(dual, inverse * (y - u));
    });
    return a_.certificate() + b_.certificate();
  }

  const State& solution(const State& /*image*/) const { return solution_; }
  const State& dual(const State& /*image*/) const { return dual_; }

  Sizes sizes(const State& image, const auto& ruler) const {
    const double x = ruler.norm(solution_);
    const double most = ruler.ceiling(image);
    return {std::min(x, most), std::min(step_->value() * ruler.norm(dual_), most),
            x * step_->noise_growth<Scalar>(hint_)};
  }

  /// The two points differ by r, and the members of A and B at them by r/λ.
  double error_gain() const {
    return step_->is_tuned() ? 1 / step_->value() + (hint_ > 0 ? 1 / hint_ : 0) : 1;
  }

  void reset(const State& /*start*/) { moves_.forget(); }

  /// The state is x + λ·dual, so λ = ‖Δx‖/‖Δdual‖ gives the two the same weight.
  bool retune(State& state) {
    if (!step_->is_tuned()) return false;
    const Scalar before = step();
    const auto ratio = moves_.update_parts(solution_, dual_, state, team_);
    if (!ratio || !step_->move_towards(*ratio, TunedStep::widest_range<Scalar>(), 1.5)) return false;
    state += (step() - before) * dual_;
    return true;
  }

 private:
  Scalar step() const { return static_cast<Scalar>(step_->value()); }

  /// Calls take(at, y, u, Ty) on each block.
  void evaluate(const State& query, const auto& take) {
    const auto y = source_of(query.data());
    const auto u = a_.resolve(y, step());
    const auto w =
        b_.resolve([y, u]<class At>(At at) -> ValuesAt<At> { return Scalar{2} * u(at) - y(at); }, step());
    pass_.each([take, y, u, w]<class At>(At at) {
      const ValuesAt<At> first = u(at);
      take(at, y(at), first, ValuesAt<At>((y(at) - first) + w(at)));
    });
  }

  TeamOf<A> team_;
  TunedStep* step_;
  double hint_;
  Resolver<A, State> a_;
  Resolver<B, State> b_;
  Pass<State> pass_;
  State solution_;
  State dual_;
  MoveRatio<State> moves_;
};

template <Resolvent A, Resolvent B>
class DouglasRachford {
 public:
  using is_splitting = void;
  static constexpr Traits traits = joint_traits<A, B>;

  DouglasRachford(A a, B b, std::optional<double> step)
      : a_(std::move(a)),
        b_(std::move(b)),
        size_(common_size("operator B", a_, b_)),
        hint_(shared_step_hint(sharing_team(), a_, b_)),
        step_("step", step, [&] { return hint_; }) {}

  auto sharing_team() const { return team_of(a_); }
  double step() const { return step_.value(); }

  auto initial_state() const
    requires FixesVector<A, B>
  {
    return zeros<VectorOf<A, B>>(size_);
  }

  /// The state that stands for x and a `dual` in Ax.
  template <Dense X>
  VectorLike<X> state_from(const X& x, const Dense auto& dual) const {
    require_size("x", x.size(), size_);
    require_size("dual", dual.size(), x.size());
    settle_step(VectorLike<X>(x));
    return x + static_cast<typename X::Scalar>(step()) * dual;
  }

  template <class State>
  auto bind(const State& start, const Context& context) {
    settle_step(start);
    return DouglasRachfordMap<A, B, State>(a_, b_, step_, hint_, start.size(), context);
  }

 private:
  /// No step changes a projection.
  template <class State>
  void settle_step(const State& start) const {
    if constexpr (!traits_of<A>.indicator || !traits_of<B>.indicator) {
      const auto trial = [&] {
        return DouglasRachfordMap<A, B, State>(a_, b_, step_, hint_, start.size(), {});
      };
      search_step(step_, start, trial, 1, sharing_team());
    }
  }

  mutable A a_;
  mutable B b_;
  Index size_;
  double hint_;
  mutable TunedStep step_;
};

}  // namespace detail

/// Finds a zero of A + B. The result's x is u, so it lies in the domain of A; its dual is in Ax and −Bx.
template <class A, class B>
auto douglas_rachford(A a, B b, std::optional<double> step = std::nullopt) {
  if constexpr (detail::check_resolvents<A, B>())
    return detail::DouglasRachford<A, B>(std::move(a), std::move(b), step);
}

}  // namespace minty
