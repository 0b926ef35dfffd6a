package org.cellrig.benchmarks;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;

/** A cycler's CSV of any length: cycles at C/2 with rests, logged each second, with noise. */
final class CyclingFile {
  static final String NAME = "cycling.csv";

  private static final String HEADER =
      "Test Time / s,Voltage / V,Current / A,Step Count / 1,Surface Temperature / degC\n";
  private static final int LOAD_S = 7200;
  private static final int HALF_CYCLE_S = LOAD_S + 600;

  private CyclingFile() {}

  static void write(Path folder, int rows) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    StringBuilder line = new StringBuilder();
    double pairV = 0;
    try (Writer out = Files.newBufferedWriter(folder.resolve(NAME))) {
      out.write(HEADER);
      for (int second = 0; second < rows; second++) {
        int half = second / HALF_CYCLE_S;
        int intoS = second % HALF_CYCLE_S;
        double done = Math.min(1, (intoS + 1.0) / LOAD_S);
        double soc = half % 2 == 0 ? done : 1 - done;
        double currentA = intoS >= LOAD_S ? 0 : half % 2 == 0 ? 2.5 : -2.5;
        pairV += (0.01 * currentA - pairV) / 60;
        double ocvV = 3.4 + 0.73 * soc - 0.55 * Math.exp(-20 * soc);
        line.setLength(0);
        add(line, second + 0.005 * random.nextDouble(), 3);
        add(line, ocvV + 0.02 * currentA + pairV + 1.5e-4 * random.nextGaussian(), 6);
        add(line, currentA + 1e-4 * random.nextGaussian(), 6);
        line.append(2 * half + (intoS < LOAD_S ? 1 : 2)).append(',');
        add(line, 25 + 80 * Math.abs(pairV) + 0.02 * random.nextGaussian(), 2);
        line.setCharAt(line.length() - 1, '\n');
        out.append(line);
      }
    }
  }

  private static void add(StringBuilder line, double value, int decimals) {
    long scaled = Math.round(value * Math.pow(10, decimals));
    line.append(BigDecimal.valueOf(scaled, decimals).toPlainString()).append(',');
  }
}
