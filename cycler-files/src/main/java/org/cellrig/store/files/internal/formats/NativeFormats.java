package org.cellrig.store.files.internal.formats;

import java.io.IOException;
import java.util.List;
import java.util.ServiceLoader;
import org.cellrig.store.files.ReadOptions;
import org.cellrig.store.files.internal.decoding.InputFile;
import org.cellrig.store.files.internal.readings.Readings;

/** The native formats on the class path. */
public final class NativeFormats {
  private static final List<NativeFormat> ALL =
      ServiceLoader.load(NativeFormat.class).stream().map(ServiceLoader.Provider::get).toList();

  private NativeFormats() {}

  /** Reads the file if a format recognises it, and returns whether one did. */
  public static boolean read(InputFile file, ReadOptions options, Readings readings)
      throws IOException {
    for (NativeFormat format : ALL) {
      if (format.recognises(file)) {
        Records records = new Records(format.name(), readings, options, file.notes());
        format.read(file, records);
        records.finish();
        return true;
      }
    }
    return false;
  }
}
