#include "a.h"
#define MAX 1
using std::map; // Note
/// Doc
class A {
  int x = 42;
  A(int n) {}
  ~A() {}
  T &get();
  [[nodiscard]] bool operator==(const A &o) { return true; }
  operator bool() { throw new n::E(1); }
};
A::A() {}
template <class T> T &n::A::run(std::vector<T> v = 0) {
  auto f = [](int y) {};
  for (auto &i : v) if (i) std::show<T>(R"(hi)");
  try {} catch (const E &e) {}
}
int main() {}
