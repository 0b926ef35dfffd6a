package org.cellrig.scheduler.internal.refit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.cellrig.scheduler.internal.refit.Rounds.Round;
import org.cellrig.store.StateChange;
import org.cellrig.store.StoredCheckup;
import org.junit.jupiter.api.Test;

class RoundsTest {
  private final List<StoredCheckup> checkups = new ArrayList<>();
  private final List<StateChange> states = new ArrayList<>();

  private void checkupsAt(String cell, double... timesS) {
    for (int k = 0; k < timesS.length; k++) {
      checkups.add(new StoredCheckup(cell, k, 2, 1, null, null, timesS[k]));
    }
  }

  private List<Round> rounds() {
    List<Round> rounds = new ArrayList<>();
    for (Optional<Round> next = after(-1); next.isPresent(); next = after(next.get().closedS())) {
      rounds.add(next.get());
    }
    return rounds;
  }

  private Optional<Round> after(double timeS) {
    return Rounds.next(List.of("A", "B"), checkups, states, timeS);
  }

  @Test
  void aRoundClosesWithItsLastCell() {
    checkupsAt("A", 100, 200);
    checkupsAt("B", 110, 190);
    assertThat(rounds()).containsExactly(new Round(0, 110), new Round(1, 200));
  }

  @Test
  void aCellThatIsOutHoldsNobodyUpUntilItIsBack() {
    checkupsAt("A", 100, 200, 300);
    checkupsAt("B", 100, 250, 320);
    states.add(new StateChange("B", 205, "tripped"));
    states.add(new StateChange("B", 210, "running"));
    assertThat(rounds()).containsExactly(new Round(0, 100), new Round(1, 205), new Round(2, 320));
  }

  @Test
  void aCellFarBehindAddsNoRoundsUntilItLeads() {
    checkupsAt("A", 100, 200, 300);
    checkupsAt("B", 270, 540);
    states.add(new StateChange("A", 300, "finished"));
    assertThat(rounds())
        .containsExactly(
            new Round(0, 150), new Round(1, 250), new Round(2, 350), new Round(1, 540));
  }
}
