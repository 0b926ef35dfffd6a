package org.cellrig.app.internal.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.cellrig.app.Cli;
import org.cellrig.app.Sql;
import org.cellrig.store.Entry;
import org.cellrig.store.Study;
import org.cellrig.store.StudyReader;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EditTest {
  @TempDir Path dir;
  private Path db;

  @BeforeEach
  void importTwoCells() throws IOException {
    db = dir.resolve("lab.db");
    add("A", 12, "M50");
    add("B", 7, "M50");
  }

  private void add(String cell, int cycles, String type) throws IOException {
    Path file = LifeExport.withTests(cycles, 5).write(dir.resolve(cell + ".csv"));
    assertThat(
            Cli.run("import", file, "--cell", cell, "--cell-type", type, "--split", "--db", db)
                .exitCode())
        .isZero();
  }

  private Cli edit(String words) {
    return Cli.run(
        Stream.concat(Stream.of("edit", "--db", db), Stream.of(words.split(" ", -1))).toArray());
  }

  private void done(String words) {
    Cli result = edit(words + " --yes");
    assertThat(result.exitCode()).as(result.err()).isZero();
  }

  private List<String> contents() {
    return Stream.of(
            "cells ORDER BY cell",
            "checkups",
            "recordings ORDER BY recording",
            "steps ORDER BY recording, step",
            "samples ORDER BY recording, seq")
        .flatMap(view -> Sql.rows(db, "SELECT * FROM " + view).stream())
        .toList();
  }

  private List<String> checkups() {
    return Sql.rows(db, "SELECT cell || checkup FROM checkups");
  }

  @Test
  void eachEditShowsInTheViewsAndAllAreUndoneInTurn() {
    List<List<String>> before = new ArrayList<>();
    for (String words :
        List.of(
            "exclude --cell A --checkup 1 --reason door's-open",
            "rename --cell A --to C",
            "rename --recording 2 --to first-cycles",
            "reassign --cell C --checkup 2 --to-cell B --to-checkup 5",
            "reassign --cell B --to-type LFP",
            "remove --recording 1",
            "remove --cell B")) {
      before.add(0, contents());
      done(words);
      assertThat(contents()).isNotEqualTo(before.get(0));
    }
    assertThat(Sql.rows(db, "SELECT cell, checkup, excluded FROM checkups"))
        .containsExactly("C|1|door's-open");
    assertThat(Sql.rows(db, "SELECT DISTINCT cell FROM samples")).containsExactly("C");
    for (List<String> expected : before) {
      done("undo");
      assertThat(contents()).isEqualTo(expected);
    }
    assertThat(edit("undo --yes").err()).contains("no edit to undo");
    assertThat(Sql.rows(db, "SELECT text FROM changes")).hasSize(14);
  }

  @Test
  void aRemovedCellComesBackAfterOthersWereImported() throws IOException {
    List<String> samples = Sql.rows(db, "SELECT * FROM samples WHERE cell = 'B'");
    done("remove --cell B");
    add("C", 6, "M50");
    done("undo");
    assertThat(checkups()).containsExactly("A0", "A1", "A2", "B0", "B1", "C0", "C1");
    assertThat(Sql.rows(db, "SELECT * FROM samples WHERE cell = 'B'")).isEqualTo(samples);
  }

  @Test
  void anExcludedCheckupLeavesFitsAndTheScaleOfSohEvenDuringARun() {
    try (Study running = Study.open(db);
        StudyReader reader = running.reader()) {
      done("exclude --cell A --checkup 0 --reason formation");
      assertThat(reader.findings())
          .extracting(it -> it.cell() + it.number())
          .containsExactly("A1", "A2", "B0", "B1");
      assertThat(reader.checkups("A").get(1).soh()).isEqualTo(1);
      assertThat(edit("remove --cell A --yes").err()).contains("in use");
      running.commit(List.of(new Entry.StateSaved("still", "running")));
      done("include --cell A");
      assertThat(reader.checkups("A").get(1).soh()).isLessThan(1);
    }
  }

  @Test
  void itAsksAndAWrongEditChangesNothing() {
    List<String> before = contents();
    InputStream keyboard = System.in;
    try {
      for (String answer : List.of("", "n\n")) {
        System.setIn(new ByteArrayInputStream(answer.getBytes(StandardCharsets.UTF_8)));
        Cli refused = edit("remove --cell A");
        assertThat(refused.out()).contains("Remove all of cell A", "A.csv, cycles 2-5");
        assertThat(refused.err()).contains("nothing was changed");
      }
      for (String words :
          List.of(
              "remove --cell Z",
              "remove --recording 99",
              "rename --cell A --to B",
              "exclude --cell A --checkup 9 --reason x",
              "exclude --cell A",
              "remove --cell A --to B",
              "reassign --recording 1")) {
        assertThat(edit(words + " --yes").exitCode()).as(words).isEqualTo(2);
      }
      assertThat(contents()).isEqualTo(before);
      System.setIn(new ByteArrayInputStream("y\n".getBytes(StandardCharsets.UTF_8)));
      assertThat(edit("remove --cell A").exitCode()).isZero();
      assertThat(checkups()).containsExactly("B0", "B1");
    } finally {
      System.setIn(keyboard);
    }
  }

  @Test
  void twoTypesOfCellAreNeverFittedOrValidatedTogether() {
    done("reassign --cell B --to-type LFP");
    Path model = dir.resolve("model.json");
    for (Cli mixed :
        List.of(Cli.run("fit", "--db", db, "--out", model), Cli.run("validate", "--db", db))) {
      assertThat(mixed.exitCode()).isEqualTo(2);
      assertThat(mixed.err()).contains("--cell-type", "LFP (B); M50 (A)");
    }
    Cli fit = Cli.run("fit", "--db", db, "--out", model, "--cell-type", "M50", "--json");
    assertThat(fit.json().findValuesAsText("cell")).isNotEmpty().containsOnly("A");
  }
}
