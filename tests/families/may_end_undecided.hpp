// The cases that may end at a limit, as `stalled` or as `non_finite`. The test fails once one of them is
// decided, so that its line is deleted. This list may only shrink.
#pragma once

#include <set>
#include <string>

namespace families {

/// Each is {"field/family.form", seed}.
inline const std::set<std::pair<std::string, std::size_t>> may_end_undecided = {};

}  // namespace families
