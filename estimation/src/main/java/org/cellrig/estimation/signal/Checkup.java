package org.cellrig.estimation.signal;

import java.util.List;

/** All the recordings of one cell at one age. Numbers rise with age. */
public record Checkup(String cell, int number, List<Recording> recordings) {
  public Checkup {
    recordings = List.copyOf(recordings);
  }
}
