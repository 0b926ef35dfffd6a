package org.cellrig.service.internal.session;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.cellrig.scheduler.internal.campaign.LastChannels;
import org.cellrig.service.internal.control.RunDirectory;
import org.cellrig.service.internal.control.RunningBench;
import org.cellrig.store.files.internal.disk.HeldFiles;

/**
 * The campaigns that a bench is to resume. It makes cellrig switch outputs on, so it lies in its
 * user's own folder, and not in the one that all can write.
 */
final class BenchMemory {
  private static final ObjectMapper JSON =
      new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  private final Path file;
  private final Map<String, RunningBench.Handover> campaigns = new LinkedHashMap<>();

  BenchMemory(Path lab) throws IOException {
    file =
        Files.createDirectories(RunDirectory.home().resolve("benches"))
            .resolve(UUID.nameUUIDFromBytes(LastChannels.nameOf(lab).getBytes(UTF_8)) + ".json");
    if (Files.exists(file)) {
      try {
        Arrays.stream(JSON.readValue(file.toFile(), RunningBench.Handover[].class))
            .forEach(each -> campaigns.put(each.database(), each));
      } catch (JsonProcessingException e) {
        throw new IOException(
            file
                + ", the list of this bench's campaigns, is damaged. Delete it, start the bench, and run each campaign again",
            e);
      }
    }
  }

  synchronized List<RunningBench.Handover> all() {
    return List.copyOf(campaigns.values());
  }

  synchronized void keep(RunningBench.Handover campaign) throws IOException {
    campaigns.put(campaign.database(), campaign);
    write();
  }

  synchronized void forget(RunningBench.Handover campaign) throws IOException {
    campaigns.remove(campaign.database());
    write();
  }

  private void write() throws IOException {
    Path draft = file.resolveSibling(file.getFileName() + ".part");
    Files.write(
        draft,
        JSON.writeValueAsBytes(campaigns.values()),
        StandardOpenOption.CREATE,
        StandardOpenOption.TRUNCATE_EXISTING,
        StandardOpenOption.SYNC);
    HeldFiles.PATIENT.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
  }
}
