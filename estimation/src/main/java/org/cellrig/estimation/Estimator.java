package org.cellrig.estimation;

/** Follows one cell through one stream of samples, in bounded memory. Used by one thread. */
public interface Estimator {
  /** Takes the next sample. */
  void accept(Sample sample);

  /** The answer after the samples so far. How often it is asked for changes no later answer. */
  Estimate estimate();
}
