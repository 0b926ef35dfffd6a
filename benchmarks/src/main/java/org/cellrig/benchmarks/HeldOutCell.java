package org.cellrig.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.cellrig.estimation.Estimator;
import org.cellrig.estimation.Estimators;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.Start;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.store.StudyReader;

/** One cell's incremental capacity test as it was stored, and a model of the other cells. */
record HeldOutCell(FittedModel model, List<Sample> samples) {
  private static final String CELL = "cell-1";

  static void prepare(Path folder) throws IOException, InterruptedException {
    Campaigns.age(folder, 3, "25 degC, 10 degC, 40 degC");
    Child.cellrig(folder, "fit", "--db", "lab.db", "--exclude", CELL, "--out", "model.json")
        .seconds();
  }

  static HeldOutCell read(Path folder) throws IOException {
    List<Sample> samples = new ArrayList<>();
    try (StudyReader reader = StudyReader.open(folder.resolve("lab.db"))) {
      reader.forEachSample(reader.recordingsOf(CELL, 1).get(0).id(), samples::add);
    }
    String model = Files.readString(folder.resolve("model.json"));
    return new HeldOutCell(FittedModel.fromJson(model), samples);
  }

  Estimator start(String name) {
    return Estimators.create(name, model, Start.cold(model.newCapacityAh()));
  }
}
