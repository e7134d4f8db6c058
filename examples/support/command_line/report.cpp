#include "support/command_line/report.hpp"

#include <iomanip>
#include <iostream>
#include <nlohmann/json.hpp>

namespace minty::examples {
namespace {

void print_json(const std::vector<Field>& fields) {
  auto object = nlohmann::ordered_json::object();
  for (const Field& field : fields) {
    std::visit([&](const auto& value) { object[field.name] = value; }, field.value);
  }
  std::cout << object.dump(-1, ' ', false, nlohmann::ordered_json::error_handler_t::replace) << '\n';
}

void print_lines(const std::vector<Field>& fields) {
  for (const Field& field : fields) {
    std::cout << std::left << std::setw(17) << field.name << ' '
              << std::setprecision(field.name == "objective" ? 10 : 3);
    std::visit([](const auto& value) { std::cout << value << '\n'; }, field.value);
  }
}

}  // namespace

void print_report(const std::vector<Field>& fields, bool json) {
  json ? print_json(fields) : print_lines(fields);
}

}  // namespace minty::examples
