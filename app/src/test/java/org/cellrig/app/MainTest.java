package org.cellrig.app;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class MainTest {
  @Test
  void aMistypedFlagIsNamedRatherThanTheOneThatItLeavesMissing() {
    Cli mistyped = Cli.run("fit", "--db", "lab.db", "--output", "model.json");
    assertThat(mistyped.exitCode()).isEqualTo(2);
    assertThat(mistyped.err())
        .contains("Unknown option", "'--output'", "Possible solutions: --out");

    assertThat(Cli.run("fit", "--db", "lab.db").err()).contains("Missing required option");
  }
}
