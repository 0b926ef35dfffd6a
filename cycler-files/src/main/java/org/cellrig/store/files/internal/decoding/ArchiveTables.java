package org.cellrig.store.files.internal.decoding;

import java.io.IOException;
import java.io.InputStream;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.cellrig.store.files.ReadOptions;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Row;
import org.jspecify.annotations.Nullable;

/** The texts in a zip, one after another, as if they were a workbook's sheets. */
final class ArchiveTables implements Lines {
  private final Archive archive;
  private final Iterator<String> names;
  private final ReadOptions options;
  private final Notes notes;
  private InputStream member = InputStream.nullInputStream();
  private @Nullable Lines lines;

  ArchiveTables(Archive archive, List<String> names, ReadOptions options, Notes notes) {
    this.archive = archive;
    this.names = names.iterator();
    this.options = options;
    this.notes = notes;
  }

  @Override
  public Optional<String> nextSheet() throws IOException {
    member.close();
    if (!names.hasNext()) {
      return Optional.empty();
    }
    String name = names.next();
    member = archive.open(name);
    member.mark(1);
    boolean empty = member.read() < 0;
    member.reset();
    lines = empty ? null : TextLines.open(member, name, options, notes);
    return Optional.of(name);
  }

  @Override
  public boolean next(Row row) throws IOException {
    return lines != null && lines.next(row);
  }

  @Override
  public boolean isArchive() {
    return true;
  }

  @Override
  public void close() throws IOException {
    member.close();
  }
}
