// The indices that occur, numbered in their order. Bits are kept only for the pages that hold one.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

namespace minty::examples {

class IndexSet {
 public:
  void insert(int index) { word_of(index).bits |= bit_of(index); }
  void erase(int index) { word_of(index).bits &= ~bit_of(index); }

  /// Numbers the indices from 0, and returns them.
  std::vector<int> number() {
    std::vector<int> indices;
    for (std::size_t page = 0; page < pages_.size(); ++page) {
      for (int first = static_cast<int>(page) * page_bits; Word & word : pages_[page]) {
        word.before = static_cast<int>(indices.size());
        for (std::uint64_t rest = word.bits; rest != 0; rest &= rest - 1)
          indices.push_back(first + std::countr_zero(rest));
        first += word_bits;
      }
    }
    return indices;
  }

  /// After `number`. −1 for an index that is not in the set.
  int number_of(int index) {
    const Word& word = word_of(index);
    return (word.bits & bit_of(index)) == 0 ? -1
                                            : word.before + std::popcount(word.bits & (bit_of(index) - 1));
  }

 private:
  static constexpr int word_bits = 64;
  static constexpr int page_bits = 64 * word_bits;

  struct Word {
    std::uint64_t bits = 0;
    int before = 0;  // How many indices the words before it hold.
  };

  static std::uint64_t bit_of(int index) { return std::uint64_t{1} << (index % word_bits); }

  Word& word_of(int index) {
    const auto page = static_cast<std::size_t>(index / page_bits);
    if (page >= pages_.size()) pages_.resize(page + 1);
    if (pages_[page].empty()) pages_[page].resize(page_bits / word_bits);
    return pages_[page][static_cast<std::size_t>(index % page_bits / word_bits)];
  }

  std::vector<std::vector<Word>> pages_;
};

}  // namespace minty::examples
