package org.cellrig.store.internal.backup;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class BackupFolderTest {
  @Test
  void aYearOfDailyBackupsIsThinnedToGapsThatGrowWithAge() {
    List<Instant> kept = new ArrayList<>();
    for (int day = 0; day <= 365; day++) {
      Instant now = Instant.EPOCH.plus(Duration.ofDays(day));
      kept.removeAll(BackupFolder.surplus(kept, now, 9));
      kept.add(now);
    }
    List<Long> agesDays =
        kept.stream().map(it -> 365 - Duration.between(Instant.EPOCH, it).toDays()).toList();
    assertThat(agesDays).hasSize(10).startsWith(365L).endsWith(1L, 0L);
    for (int k = 1; k < 9; k++) {
      assertThat(agesDays.get(k - 1)).as("%s", agesDays).isLessThanOrEqualTo(6 * agesDays.get(k));
    }
  }
}
