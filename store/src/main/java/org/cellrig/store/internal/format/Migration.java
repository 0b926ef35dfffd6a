package org.cellrig.store.internal.format;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.cellrig.store.internal.ages.CheckupAges;
import org.cellrig.store.internal.samples.Throughput;
import org.cellrig.store.internal.sqlite.Database;

/**
 * The step from the format before to this one. A released step never changes.
 *
 * <p>A script may create tables and indexes, fill its own tables, and drop and create views. It
 * leaves earlier tables alone, so that {@link #overlay} can show an old file in the new format.
 *
 * @param scripts one for each topic, in the resource folder {@code format-N}
 * @param derive fills in what follows from the old rows but is too much work for a mere reader
 */
record Migration(int format, List<String> scripts, Consumer<Database> derive) {
  static final List<Migration> ALL =
      List.of(
          new Migration(1, List.of("tables.sql", "views.sql"), db -> {}),
          new Migration(
              2,
              List.of(
                  // One script to a line.
                  "cells.sql", //
                  "notes.sql", //
                  "exports.sql", //
                  "edits.sql", //
                  "alarms.sql", //
                  "live.sql", //
                  "checkups.sql"),
              db -> {
                Throughput.countAll(db);
                CheckupAges.updateAll(db);
              }));

  /** The steps that a study of this format lacks. */
  static List<Migration> after(int format) {
    return ALL.subList(format, ALL.size());
  }

  void apply(Database db) {
    scripts.forEach(name -> db.execute(script(name)));
    derive.accept(db);
  }

  /** Makes the step in the connection's temporary schema, whose names hide those of the file. */
  void overlay(Database db) {
    for (String name : scripts) {
      db.execute(
          script(name)
              .replaceAll("(?m)^CREATE (UNIQUE )?INDEX [^;]*;", "")
              .replaceAll("(?m)^DROP VIEW ", "DROP VIEW IF EXISTS temp.")
              .replaceAll("(?m)^CREATE (TABLE|VIEW) ", "CREATE TEMP $1 "));
    }
  }

  private String script(String name) {
    String path = "format-" + format + "/" + name;
    try (InputStream in = Objects.requireNonNull(Migration.class.getResourceAsStream(path), path)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
