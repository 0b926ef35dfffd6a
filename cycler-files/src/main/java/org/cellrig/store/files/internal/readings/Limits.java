package org.cellrig.store.files.internal.readings;

/** What a file may hold. Each is well above real use, and keeps a reader within a 256 MB heap. */
public final class Limits {
  public static final int LINE_CHARS = 1_000_000;
  public static final int COLUMNS = 2_000;
  public static final int PREAMBLE_LINES = 20_000;
  public static final int PREAMBLE_CHARS = 4_000_000;
  public static final int ROWS = 1_000_000_000;
  public static final int MANIFEST_ROWS = 100_000;

  public static final int UNORDERED_RUNS = 1_000_000;
  public static final int SENSORS = 1_000;
  public static final int ZIP_MEMBERS = 10_000;

  /** A zip in a gzip is two deep. */
  public static final int PACKING_DEPTH = 3;

  public static final long UNPACKED_BYTES = 50_000_000_000L;

  /** Measurements pack to between a third and a fiftieth of their size. */
  public static final int UNPACKED_RATIO = 200;

  public static final long UNPACKED_FREE_BYTES = 16_000_000;

  private Limits() {}
}
