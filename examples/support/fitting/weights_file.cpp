#include "support/fitting/weights_file.hpp"

#include <nlohmann/json.hpp>

#include "support/command_line/output.hpp"

namespace minty::examples {
namespace {

struct ListedFeature {
  std::string name;
  Index column;  // −1 if it was not fitted.

  double weight(const RegressionResult& fit) const { return column < 0 ? 0 : fit.x[column]; }
};

std::vector<ListedFeature> listed_features(const Contents& contents) {
  std::vector<ListedFeature> listed;
  for (const std::string& name : contents.names) listed.push_back({name, std::ssize(listed)});
  const auto add = [&](Index position, Index column) {
    listed.push_back({"x" + std::to_string(position + 1), column});
  };
  const auto fill_to = [&](int position) {
    while (std::ssize(listed) < position && lists_every_position(contents)) add(std::ssize(listed), -1);
  };
  for (Index column = 0; const int position : contents.positions) {
    fill_to(position);
    add(position, column++);
  }
  fill_to(contents.width);
  return listed;
}

}  // namespace

bool lists_every_position(const Contents& contents) {
  const Index occurring = std::ssize(contents.positions);
  return contents.width - occurring <= std::max<Index>(occurring, 100'000);
}

std::string weights_as_csv(const Contents& contents, const Path& path, bool intercept) {
  std::string text = "feature";
  for (const PathPoint& point : path)
    text += path.size() == 1 ? ",weight" : ",lambda=" + number_cell(point.l1);
  const auto add_row = [&](const std::string& name, const auto& value) {
    text += '\n' + text_cell(name);
    for (const PathPoint& point : path) text += ',' + number_cell(value(point.fit));
  };
  if (intercept) add_row("(intercept)", [](const RegressionResult& fit) { return fit.intercept; });
  for (const ListedFeature& feature : listed_features(contents))
    add_row(feature.name, [&](const RegressionResult& fit) { return feature.weight(fit); });
  // The byte-order mark tells a spreadsheet that it is UTF-8.
  return (std::ranges::any_of(text, [](unsigned char c) { return c > 127; }) ? "\xef\xbb\xbf" : "") + text +
         '\n';
}

std::string weights_as_json(const Contents& contents, const Fits& fits) {
  const std::vector<ListedFeature> listed = listed_features(contents);
  nlohmann::ordered_json json{{"features", nlohmann::json::array()}, {"classes", contents.classes}};
  for (const ListedFeature& feature : listed) json["features"].push_back(feature.name);
  for (const auto& [l1, fit] : fits.path) {
    std::vector<double> weights;
    for (const ListedFeature& feature : listed) weights.push_back(feature.weight(fit));
    json["fits"].push_back(
        {{"lambda", l1}, {"objective", fit.objective}, {"intercept", fit.intercept}, {"weights", weights}});
  }
  if (fits.validation)
    json["validation"] = {{"lambdas", fits.validation->lambdas}, {"losses", fits.validation->losses}};
  return json.dump(1, ' ', false, nlohmann::json::error_handler_t::replace) + '\n';
}

}  // namespace minty::examples
