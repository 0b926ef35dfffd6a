package org.cellrig.estimation.kalman;

/** Three numbers, one for each state. Mutable, so that the per-sample path can reuse one. */
final class Triple {
  double a;
  double b;
  double c;

  void set(double a, double b, double c) {
    this.a = a;
    this.b = b;
    this.c = c;
  }

  void add(double scale, Triple other) {
    set(a + scale * other.a, b + scale * other.b, c + scale * other.c);
  }

  double dot(Triple other) {
    return a * other.a + b * other.b + c * other.c;
  }
}
