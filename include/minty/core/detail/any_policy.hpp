// A policy behind virtual calls, for a solver that is compiled before the policy is known. Its step is a pass
// of its own, where it would otherwise join that of the splitting.
#pragma once

#include <memory>
#include <minty/core/detail/composition.hpp>
#include <minty/core/detail/fallbacks.hpp>

namespace minty::detail {

/// The members of a `FullPolicy`.
struct VirtualRun {
  using V = Eigen::VectorXd;

  virtual ~VirtualRun() = default;
  virtual void advance(Index k, const Pass<V>& pass, V& query, const V& image) = 0;
  virtual bool wants_restart(const Epoch& epoch, const V& query, const V& image) = 0;
  virtual void restart(const V& query) = 0;
  virtual Index check_within(Index count) const = 0;
};

struct VirtualPolicy {
  virtual ~VirtualPolicy() = default;
  virtual std::shared_ptr<const VirtualPolicy> clone() const = 0;
  virtual std::unique_ptr<VirtualRun> start(const Eigen::VectorXd& y) const = 0;
  virtual double bound(Index n) const = 0;
  /// An address that tells the type of the policy.
  virtual const void* type() const = 0;
  /// `other` has the same type.
  virtual bool equals(const VirtualPolicy& other) const = 0;
};

/// For a splitting that is firmly nonexpansive, and of which no more is known.
template <Policy P>
class VirtualPolicyOf final : public VirtualPolicy {
  using V = Eigen::VectorXd;

 public:
  explicit VirtualPolicyOf(const P& policy) : policy_(policy) {
    struct Unknown {};
    require_compatible<Unknown>(policy);
    static_assert(!FullPolicy<P, V, Alone>::sets_steps || !check_compatible<Unknown, P>(),
                  "minty: this policy sets the step of T, so it needs a splitting such as inclusion or alm");
  }

  std::shared_ptr<const VirtualPolicy> clone() const override {
    return std::make_shared<VirtualPolicyOf>(*this);
  }
  std::unique_ptr<VirtualRun> start(const V& y) const override { return std::make_unique<Run>(policy_, y); }
  double bound(Index n) const override { return latest_residual_bound(policy_, n); }

  const void* type() const override {
    static char tag = 0;
    return &tag;
  }

  bool equals([[maybe_unused]] const VirtualPolicy& other) const override {
    if constexpr (std::equality_comparable<P>)
      return policy_ == static_cast<const VirtualPolicyOf&>(other).policy_;
    return false;
  }

 private:
  /// What a run may ask of a `FullMap`.
  struct UnknownMap {
    static constexpr bool has_weights = false;
    static constexpr bool has_hidden_norm = true;
    static constexpr bool looks_ahead = false;
    static bool chose_steps() { return false; }
  };

  struct Run final : VirtualRun {
    Run(const P& given, const V& y) : policy(given), run(policy, y, Alone{}) { run.adapt_to(UnknownMap{}); }

    void advance(Index k, const Pass<V>& pass, V& query, const V& image) override {
      run.advance(k, pass, query, image);
    }
    bool wants_restart(const Epoch& epoch, const V& query, const V& image) override {
      return run.wants_restart(epoch, query, image);
    }
    void restart(const V& query) override { run.restart(query); }
    Index check_within(Index count) const override { return run.check_within(count); }

    P policy;
    FullPolicy<P, V, Alone> run;
  };

  /// Within an epoch, and for every operator. Infinite where the policy gives none.
  template <class Inner>
  static double latest_residual_bound(const Inner& policy, [[maybe_unused]] Index n) {
    if constexpr (requires { policy.policy, policy.rule; }) {
      return latest_residual_bound(policy.policy, n);
    } else if constexpr (Bounded<Inner> && !policy_traits_of<Inner>.bounds_least_residual &&
                         !requires { policy.modulus; }) {
      return policy.bound(n);
    } else {
      return infinity;
    }
  }

  P policy_;
};

/// It borrows the policy, so that a solve that reuses its run allocates nothing. A copy owns it.
class AnyPolicy {
 public:
  explicit AnyPolicy(const VirtualPolicy& policy) : policy_(&policy) {}
  AnyPolicy(const AnyPolicy& other) : owned_(other.policy_->clone()), policy_(owned_.get()) {}
  AnyPolicy& operator=(const AnyPolicy&) = delete;
  ~AnyPolicy() = default;

  double bound(Index n) const { return policy_->bound(n); }
  const VirtualPolicy& get() const { return *policy_; }

  bool operator==(const AnyPolicy& other) const {
    return policy_->type() == other.policy_->type() && policy_->equals(*other.policy_);
  }

 private:
  std::shared_ptr<const VirtualPolicy> owned_;
  const VirtualPolicy* policy_;
};

template <>
class FullPolicy<AnyPolicy, Eigen::VectorXd, Alone> {
  using V = Eigen::VectorXd;

 public:
  static constexpr bool fuses = false;
  static constexpr bool may_restart = true;
  static constexpr bool sets_steps = false;

  FullPolicy(const AnyPolicy& policy, const V& start, Alone /*team*/) : run_(policy.get().start(start)) {}

  void advance(Index k, const Pass<V>& pass, V& query, const V& image) {
    run_->advance(k, pass, query, image);
  }
  bool wants_restart(const Epoch& epoch, const V& query, const V& image) {
    return run_->wants_restart(epoch, query, image);
  }
  static void count_work(const auto& /*splitting*/, Index /*size*/) {}
  static bool retreat(V& /*query*/) { return false; }
  static double steps_leapt() { return 0; }
  static bool allows_retuning() { return true; }
  static void adapt_to(const auto& /*map*/) {}
  static const AnyPolicy& bounded(const AnyPolicy& policy) { return policy; }
  void restart(const V& query) { run_->restart(query); }
  Index check_within(Index count) const { return run_->check_within(count); }

 private:
  std::unique_ptr<VirtualRun> run_;
};

}  // namespace minty::detail
