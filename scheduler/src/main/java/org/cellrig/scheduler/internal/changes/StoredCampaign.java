package org.cellrig.scheduler.internal.changes;

import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cellrig.estimation.Estimators;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.internal.reading.CampaignReader;
import org.cellrig.protocols.FileFormatException;
import org.cellrig.protocols.text.Sources;

/** A campaign as its database holds it: the text of its files at its last start or change. */
public record StoredCampaign(Path file, Map<String, String> sources) {
  /** The campaign, unless this version refuses those files. They may have had another name. */
  public Optional<Campaign> read() {
    String name = String.valueOf(file.getFileName());
    return sources.keySet().stream()
        .filter(key -> key.matches("[^/(]+"))
        .sorted(Comparator.comparing(key -> !key.equals(name)))
        .flatMap(key -> read(file.resolveSibling(key)).stream())
        .findFirst();
  }

  /** How a campaign that was read from the files as they are now differs from this one. */
  public List<Change> changesIn(Campaign now) {
    if (sources.equals(now.sources())) {
      return List.of();
    }
    // Both are read the same way, so that no path differs for the way in which it was found.
    Optional<Campaign> was = read();
    Optional<Campaign> is = new StoredCampaign(file, now.sources()).read();
    if (was.isPresent() && is.isPresent()) {
      return CampaignDiff.between(was.get(), is.get());
    }
    return SourceChanges.between(sources, now.sources()).stream()
        .map(line -> new Change(Change.Kind.PLAN, null, line, ""))
        .toList();
  }

  private Optional<Campaign> read(Path candidate) {
    try {
      return Optional.of(
          CampaignReader.read(candidate, Sources.stored(candidate, sources), Estimators.names()));
    } catch (FileFormatException | UncheckedIOException e) {
      return Optional.empty();
    }
  }
}
