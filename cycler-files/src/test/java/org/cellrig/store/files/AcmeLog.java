package org.cellrig.store.files;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.cellrig.store.files.internal.decoding.InputFile;
import org.cellrig.store.files.internal.formats.NativeFormat;
import org.cellrig.store.files.internal.formats.Records;
import org.cellrig.store.files.internal.readings.Quantity;

/** The example of a format in docs/extending.md, plugged in for the tests. */
public final class AcmeLog implements NativeFormat {
  @Override
  public String name() {
    return "acme-log";
  }

  @Override
  public boolean recognises(InputFile file) {
    return file.startsWith("ACME");
  }

  @Override
  public void read(InputFile file, Records records) throws IOException {
    for (long row = 1; 4 + 12 * row <= file.size(); row++) {
      ByteBuffer bytes = file.bytes(4 + 12 * (row - 1), 12, "a row");
      records.set(Quantity.TIME, bytes.getFloat());
      records.set(Quantity.VOLTAGE, bytes.getFloat());
      records.set(Quantity.CURRENT, bytes.getFloat());
      records.add(row);
    }
  }
}
