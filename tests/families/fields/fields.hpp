// All families, by field. To add one, state it in the file of its field and name it in the list at the end.
//
// A program with an optimum must be strictly feasible in its curved cones, and attain that optimum. Any other
// must have a certificate with a clear margin.
#pragma once

#include "../harness/family.hpp"
#include "../harness/references.hpp"

namespace families {

Families control();
Families engineering();
Families equilibria();
Families exercises();
Families finance();
Families networks();
Families operations();
Families physics();
Families statistics();
Families updates();

inline Families all_families() {
  Families all;
  for (const auto field : {control, engineering, equilibria, exercises, finance, networks, operations,
                           physics, statistics, updates})
    all = joined(all, field());
  return all;
}

}  // namespace families
