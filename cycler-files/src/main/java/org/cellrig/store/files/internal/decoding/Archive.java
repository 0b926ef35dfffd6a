package org.cellrig.store.files.internal.decoding;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.apache.commons.io.input.ProxyInputStream;
import org.cellrig.store.files.DataFileException;
import org.cellrig.store.files.internal.readings.Limits;
import org.cellrig.store.files.internal.readings.NaturalOrder;
import org.cellrig.store.files.internal.readings.Notes;
import org.jspecify.annotations.Nullable;

/** A zip. It is held to the limits by its directory, and again while its members are read. */
public final class Archive implements Closeable {
  /** What people and operating systems pack beside their measurements. */
  private static final Pattern ASIDE =
      Pattern.compile(
          "(?i)(.*/)?(__macosx/.*|(\\.|~\\$|readme|licen[cs]e|thumbs\\.db)[^/]*)|.*\\.(md|pdf|png|jpe?g|svg|docx?|html?|json|ya?ml|xml|ini)");

  private final ZipFile zip;
  private final InputFile file;
  private final Map<String, ZipEntry> members = new TreeMap<>(NaturalOrder.NAMES);
  private long statedBytes;
  private long readBytes;

  private Archive(ZipFile zip, InputFile file) {
    this.zip = zip;
    this.file = file;
  }

  static Archive open(InputFile file, long packedBytes) throws IOException {
    // Names that are not marked as UTF-8 are in some code page, and this one takes any byte.
    ZipFile zip = new ZipFile(file.path().toFile(), StandardCharsets.ISO_8859_1);
    try {
      Archive archive = new Archive(zip, file);
      archive.list(packedBytes);
      return archive;
    } catch (IllegalArgumentException e) {
      zip.close();
      throw new ZipException(e.getMessage());
    } catch (DataFileException e) {
      zip.close();
      throw e;
    }
  }

  private void list(long packedBytes) {
    if (zip.size() > Limits.ZIP_MEMBERS) {
      throw file.notes().error("it holds more than the limit of " + Limits.ZIP_MEMBERS + " files");
    }
    for (ZipEntry entry : Collections.list(zip.entries())) {
      if (!entry.isDirectory()) {
        members.put(entry.getName(), entry);
        statedBytes += Math.min(Math.max(0, entry.getSize()), 2 * Limits.UNPACKED_BYTES);
      }
    }
    Meter.checkUnpacked(statedBytes, packedBytes, file.notes());
  }

  /** The members' names, with their numbers in order. */
  public List<String> names() {
    return List.copyOf(members.keySet());
  }

  public boolean has(String name) {
    return members.containsKey(name);
  }

  boolean isWorkbook() {
    return names().stream().anyMatch(name -> name.matches("(?i)xl/workbook.*\\.xml"));
  }

  /** The members that have this name, or else all that could hold measurements. */
  List<String> tables(@Nullable String wanted) {
    List<String> named = names().stream().filter(name -> isNamed(name, wanted)).toList();
    return named.isEmpty()
        ? names().stream().filter(name -> !ASIDE.matcher(name).matches()).toList()
        : named;
  }

  static boolean isNamed(String member, @Nullable String wanted) {
    return member.equalsIgnoreCase(wanted)
        || member.substring(member.lastIndexOf('/') + 1).equalsIgnoreCase(wanted);
  }

  /** A member's bytes. Reading fails if they pass their stated size or fail their checksum. */
  public InputStream open(String name) throws IOException {
    ZipEntry entry = members.get(name);
    if (entry == null) {
      throw file.notes()
          .error("the packed file lacks " + Notes.quote(name) + ". Copy or save it again");
    }
    return new BufferedInputStream(
        new Member(entry, new CheckedInputStream(zip.getInputStream(entry), new CRC32())),
        TextLines.BUFFER);
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }

  private final class Member extends ProxyInputStream {
    private final ZipEntry entry;
    private final CheckedInputStream checked;
    private long count;

    Member(ZipEntry entry, CheckedInputStream checked) {
      super(checked);
      this.entry = entry;
      this.checked = checked;
    }

    @Override
    protected void afterRead(int bytes) throws IOException {
      count += Math.max(0, bytes);
      readBytes += Math.max(0, bytes);
      if (count > entry.getSize()
          || (bytes < 0 && checked.getChecksum().getValue() != entry.getCrc())) {
        throw new ZipException(entry.getName() + " is not what the directory says");
      }
      file.progress(readBytes / Math.max(1.0, (double) statedBytes));
    }
  }
}
