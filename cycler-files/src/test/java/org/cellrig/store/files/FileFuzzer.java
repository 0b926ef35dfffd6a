package org.cellrig.store.files;

import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.cellrig.estimation.Sample;

/**
 * Jazzer's target. Whatever the bytes, a file is refused with its name or gives sound samples. The
 * first byte says whether the rest is a file, or an .ndax's members: random changes to a zip would
 * never get past its checksums.
 */
public final class FileFuzzer {
  static final byte MEMBERS = 1;

  private FileFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    if (input.length == 0) {
      return;
    }
    byte[] bytes = Arrays.copyOfRange(input, 1, input.length);
    if (input[0] == MEMBERS) {
      int count = MadeUpFiles.NDAX_MEMBERS.size();
      int size = bytes.length / count;
      bytes =
          MadeUpFiles.zip(
              MadeUpFiles.sealed(
                  IntStream.range(0, count)
                      .mapToObj(k -> Arrays.copyOfRange(input, 1 + k * size, 1 + (k + 1) * size))
                      .toList()),
              0);
    }
    Texts.Read file;
    try {
      file = Texts.read(bytes, "fuzzed", ReadOptions.DETECT);
    } catch (DataFileException refusal) {
      require(refusal.getMessage().contains("fuzzed"), refusal);
      return;
    }
    require(file.samples().size() == file.summary().rows(), file.summary());
    double lastS = Double.NEGATIVE_INFINITY;
    for (Sample sample : file.samples()) {
      require(
          sample.timeS() >= lastS
              && Double.isFinite(sample.timeS() + sample.voltageV() + sample.currentA()),
          sample);
      lastS = sample.timeS();
    }
  }

  private static void require(boolean sound, Object what) {
    if (!sound) {
      throw new AssertionError(what);
    }
  }
}
