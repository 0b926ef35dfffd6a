package org.cellrig.estimation.kalman;

/**
 * A Gaussian over three states a, b and c, with the algebra of a Kalman filter whose transition is
 * diagonal and whose measurement is one number. It knows nothing of cells. A filter with fewer
 * states gives the rest no variance.
 */
final class Belief {
  final Triple mean = new Triple();

  /** The gain K of the latest measurement. */
  final Triple gain = new Triple();

  // The upper triangle of the covariance P.
  double aa;
  double ab;
  double ac;
  double bb;
  double bc;
  double cc;

  private final Triple cross = new Triple();
  private double innovationVariance;

  /** Makes the states independent, with these standard deviations. */
  void spread(double sigmaA, double sigmaB, double sigmaC) {
    aa = sigmaA * sigmaA;
    bb = sigmaB * sigmaB;
    cc = sigmaC * sigmaC;
    ab = 0;
    ac = 0;
    bc = 0;
  }

  /** P = F P F', for F = diag(1, keepB, keepC). */
  void decay(double keepB, double keepC) {
    ab *= keepB;
    ac *= keepC;
    bb *= keepB * keepB;
    bc *= keepB * keepC;
    cc *= keepC * keepC;
  }

  /** Adds one source of noise that moves the states by these amounts for each unit of it. */
  void disturb(double variance, double a, double b, double c) {
    aa += variance * a * a;
    ab += variance * a * b;
    ac += variance * a * c;
    bb += variance * b * b;
    bc += variance * b * c;
    cc += variance * c * c;
  }

  /** The variance of a linear function of the states. */
  double variance(double a, double b, double c) {
    double squares = a * a * aa + b * b * bb + c * c * cc;
    return Math.max(0, squares + 2 * (a * b * ab + a * c * ac + b * c * bc));
  }

  /** Moves the mean for a measurement with Jacobian h, and returns the innovation's variance. */
  double moveMean(Triple h, double innovation, double noiseVariance) {
    project(h);
    moveMeanBy(cross, innovation, h.dot(cross) + noiseVariance);
    return innovationVariance;
  }

  /** The usual covariance update, P = (I - K H) P, after the mean has moved. */
  void shrink() {
    disturb(-innovationVariance, gain.a, gain.b, gain.c);
  }

  /**
   * Jiang et al., ACC 2024, section II-A: updates the covariance with the Jacobian at the new mean,
   * unless that would not lower its trace. The Joseph form keeps it symmetric and semi-definite.
   */
  void shrinkAlong(Triple h, double noiseVariance) {
    project(h);
    double s = h.dot(cross) + noiseVariance;
    if (s * gain.dot(gain) >= 2 * gain.dot(cross)) {
      shrink();
      return;
    }
    aa -= 2 * gain.a * cross.a;
    ab -= gain.a * cross.b + gain.b * cross.a;
    ac -= gain.a * cross.c + gain.c * cross.a;
    bb -= 2 * gain.b * cross.b;
    bc -= gain.b * cross.c + gain.c * cross.b;
    cc -= 2 * gain.c * cross.c;
    disturb(s, gain.a, gain.b, gain.c);
  }

  /** Moves the mean, given the states' covariance with the innovation, and its variance. */
  void moveMeanBy(Triple covariance, double innovation, double variance) {
    double weight = 1 / variance;
    innovationVariance = variance;
    gain.set(weight * covariance.a, weight * covariance.b, weight * covariance.c);
    mean.add(innovation, gain);
  }

  boolean isFinite() {
    return Double.isFinite(mean.a + mean.b + mean.c + aa + bb + cc);
  }

  private void project(Triple h) {
    cross.set(
        aa * h.a + ab * h.b + ac * h.c,
        ab * h.a + bb * h.b + bc * h.c,
        ac * h.a + bc * h.b + cc * h.c);
  }
}
