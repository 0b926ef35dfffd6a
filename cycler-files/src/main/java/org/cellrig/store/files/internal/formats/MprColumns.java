package org.cellrig.store.files.internal.formats;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.cellrig.store.files.internal.readings.Notes;

/**
 * Where each column is in a row of an .mpr. The file lists the columns' ids, but not their sizes.
 */
final class MprColumns {
  /** All of these share one byte, which stands where the first is listed. */
  private static final Set<Integer> FLAGS = Set.of(1, 2, 3, 21, 31, 65);

  private static final Map<Integer, Binary.Type> TYPES = new HashMap<>();

  static {
    declare(Binary.Type.U8, "509");
    declare(Binary.Type.U16, "39 131");
    declare(Binary.Type.U32, "468 469");
    declare(Binary.Type.F64, "4 7 11 13 23 24 74 123-126 438 467 498-502 880 883 884");
    declare(
        Binary.Type.F32,
        "5 6 8 9 16 17 19 20 26 27 32-38 69 70 75-78 96 98-101 163 168 169 172-174 242");
    declare(
        Binary.Type.F32,
        "271 272 301 302 331 332 361 362 391 392 422-426 430-435 441 462 471 473-481");
    declare(Binary.Type.F32, "486-497 505");
  }

  private final List<Integer> ids;
  private final List<Integer> unknown;
  private final Map<Integer, Binary> places = new HashMap<>();
  private final Notes notes;

  /**
   * Places the columns before the first unknown id from the row's start, and those after the last
   * from its end.
   */
  MprColumns(List<Integer> ids, int rowSize, Notes notes) {
    this.ids = ids;
    this.notes = notes;
    unknown = ids.stream().filter(id -> !TYPES.containsKey(id) && !FLAGS.contains(id)).toList();
    List<Integer> stored = new ArrayList<>();
    for (int id : ids) {
      if (!FLAGS.contains(id) || Collections.disjoint(stored, FLAGS)) {
        stored.add(id);
      }
    }
    int known = stored.stream().mapToInt(id -> type(id).bytes()).sum();
    if (unknown.isEmpty() ? known != rowSize : known > rowSize) {
      throw notes.error(
          "its rows have "
              + rowSize
              + " bytes, and its columns "
              + ids
              + " take "
              + known
              + ". It is damaged, or of a layout that is not known. "
              + BiologicMpr.EXPORT);
    }
    int offset = rowSize;
    for (int at = stored.size() - 1; at >= 0 && !unknown.contains(stored.get(at)); at--) {
      offset -= type(stored.get(at)).bytes();
      place(stored.get(at), offset);
    }
    offset = 0;
    for (int at = 0; !unknown.isEmpty() && !unknown.contains(stored.get(at)); at++) {
      place(stored.get(at), offset);
      offset += type(stored.get(at)).bytes();
    }
    if (!unknown.isEmpty()) {
      notes.warn("the columns with ids " + unknown + " are not known, and were not read");
    }
  }

  private static void declare(Binary.Type type, String ranges) {
    for (String range : ranges.split(" ", -1)) {
      String[] ends = range.split("-", -1);
      IntStream.rangeClosed(Integer.parseInt(ends[0]), Integer.parseInt(ends[ends.length - 1]))
          .forEach(id -> TYPES.put(id, type));
    }
  }

  private static Binary.Type type(int id) {
    return FLAGS.contains(id) ? Binary.Type.U8 : TYPES.getOrDefault(id, Binary.Type.NONE);
  }

  private void place(int id, int offset) {
    (FLAGS.contains(id) ? FLAGS : Set.of(id))
        .forEach(each -> places.put(each, type(id).at(offset)));
  }

  boolean has(int id) {
    return ids.contains(id);
  }

  /** The first of these ids that the file lists, or 0. */
  int first(int... wanted) {
    return IntStream.of(wanted).filter(this::has).findFirst().orElse(0);
  }

  /** A column that the file may lack, but that must be read if it is there. */
  Binary needed(int id) {
    if (has(id) && !places.containsKey(id)) {
      throw notes.error(
          "column "
              + id
              + " lies between columns whose ids "
              + unknown
              + " are not known. "
              + BiologicMpr.EXPORT);
    }
    return optional(id);
  }

  /** A column that is done without if it cannot be placed. */
  Binary optional(int id) {
    return has(id) ? places.getOrDefault(id, Binary.NONE) : Binary.NONE;
  }

  List<Integer> ids() {
    return ids;
  }
}
