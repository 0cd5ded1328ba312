// The peer: what a careful user would write with CGAL to count points visible from points.
// Region by Triangular_expansion_visibility_2 (exact kernel), candidates from a packed R-tree,
// each tested against the star-shaped region by binary search on its angle.
//
//   count SCENE.wkt OBJECTS.wkt QUERIES.wkt    prints build seconds, query seconds, and each query's count
//
// Build: g++ -O2 -std=c++17 -DNDEBUG count.cpp -lgmp -lmpfr   (Debian: libcgal-dev)
#include <CGAL/Arr_landmarks_point_location.h>
#include <CGAL/Arr_segment_traits_2.h>
#include <CGAL/Arrangement_2.h>
#include <CGAL/Exact_predicates_exact_constructions_kernel.h>
#include <CGAL/Triangular_expansion_visibility_2.h>
#include <boost/geometry.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/iterator/function_output_iterator.hpp>
#include <chrono>
#include <fstream>
#include <utility>

namespace bg = boost::geometry;
using K = CGAL::Epeck;
using Arr = CGAL::Arrangement_2<CGAL::Arr_segment_traits_2<K>>;
using XY = bg::model::d2::point_xy<double>;

static std::vector<std::vector<XY>> readPaths(const char* file) {
  std::vector<std::vector<XY>> paths;
  std::ifstream in(file);
  for (std::string line; std::getline(in, line);) {
    std::vector<XY> path;
    for (const char* c = line.c_str(); *c;) {
      if (*c == '-' || isdigit(*c)) {
        char* end;
        double x = strtod(c, &end), y = strtod(end, &end);
        path.emplace_back(x, y);
        c = end;
      } else if (*c++ == ')' && !path.empty()) {
        paths.push_back(std::exchange(path, {}));
      }
    }
  }
  return paths;
}

static double now() { return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count(); }

static double turn(double x, double y) {  // monotone in the angle
  double t = x / (std::abs(x) + std::abs(y));
  return y < 0 ? t - 1 : 1 - t;
}

int main(int, char** argv) {
  auto rings = readPaths(argv[1]), objects = readPaths(argv[2]), queries = readPaths(argv[3]);
  double start = now();
  std::vector<K::Segment_2> walls;
  for (auto& r : rings)
    for (size_t i = 1; i < r.size(); i++)
      if (K::Point_2 a(r[i - 1].x(), r[i - 1].y()), b(r[i].x(), r[i].y()); a != b) walls.emplace_back(a, b);
  Arr scene;
  CGAL::insert(scene, walls.begin(), walls.end());
  CGAL::Arr_landmarks_point_location<Arr> locator(scene);
  CGAL::Triangular_expansion_visibility_2<Arr, CGAL::Tag_true> visibility(scene);
  std::vector<XY> points;
  for (auto& o : objects) points.push_back(o[0]);
  bg::index::rtree<XY, bg::index::rstar<16>> tree(points);

  double built = now();
  std::vector<long> counts;
  struct Wall { double turn, ax, ay, bx, by; };
  for (auto& query : queries) {
    XY q = query[0];
    long& sum = counts.emplace_back();
    auto where = locator.locate(K::Point_2(q.x(), q.y()));
    Arr region;
    auto face = visibility.compute_visibility(K::Point_2(q.x(), q.y()), boost::get<Arr::Face_const_handle>(where), region);
    std::vector<Wall> star;
    bg::model::box<XY> bounds(q, q);
    auto e = face->outer_ccb(), first = e;
    do {
      auto a = e->source()->point(), b = e->target()->point();
      XY from(CGAL::to_double(a.x()), CGAL::to_double(a.y()));
      Wall w{0, from.x() - q.x(), from.y() - q.y(), CGAL::to_double(b.x()) - q.x(), CGAL::to_double(b.y()) - q.y()};
      w.turn = turn(w.ax, w.ay);
      bg::expand(bounds, from);
      if (std::abs(w.turn - turn(w.bx, w.by)) > 1e-10) star.push_back(w);
    } while (++e != first);
    std::sort(star.begin(), star.end(), [](auto& a, auto& b) { return a.turn < b.turn; });
    tree.query(bg::index::intersects(bounds), boost::make_function_output_iterator([&](const XY& p) {
      double x = p.x() - q.x(), y = p.y() - q.y();
      auto it = std::upper_bound(star.begin(), star.end(), turn(x, y), [](double t, auto& w) { return t < w.turn; });
      auto& w = it == star.begin() ? star.back() : it[-1];
      sum += (w.bx - w.ax) * (y - w.ay) >= (w.by - w.ay) * (x - w.ax);
    }));
  }
  printf("%.6f %.6f\n", built - start, now() - built);
  for (long n : counts) printf("%ld\n", n);
}
