package org.cellrig.protocols;

import java.util.List;

/**
 * A protocol ready to run on one cell type: parameters are filled in, used protocols are inlined,
 * and C-rates are amperes.
 */
public record Protocol(String name, List<Step> steps) {
  public Protocol {
    steps = List.copyOf(steps);
  }
}
