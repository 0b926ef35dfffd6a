package org.cellrig.scheduler.internal.refit;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.store.Entry;
import org.cellrig.store.StudyReader;

/**
 * One cell type's models as they were stored, which is how a replay finds them. Holds one version
 * at a time.
 */
public final class Models {
  private final StudyReader reader;
  private final Map<Integer, FittedModel> byFold = new HashMap<>();
  private int loaded = Versions.NONE;
  private List<Entry.ModelFile> files = List.of();

  public Models(StudyReader reader) {
    this.reader = reader;
  }

  /** A cell that joined the campaign after the fit is in no fold, and any model is without it. */
  public FittedModel of(int version, String cell) {
    if (version != loaded) {
      files = reader.modelFiles(version);
      byFold.clear();
      loaded = version;
    }
    Entry.ModelFile file =
        files.stream().filter(it -> it.cells().contains(cell)).findFirst().orElse(files.get(0));
    return byFold.computeIfAbsent(file.fold(), fold -> FittedModel.fromJson(file.json()));
  }
}
