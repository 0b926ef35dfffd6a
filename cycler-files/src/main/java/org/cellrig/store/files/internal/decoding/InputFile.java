package org.cellrig.store.files.internal.decoding;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.zip.GZIPInputStream;
import org.cellrig.store.files.internal.disk.HeldFiles;
import org.cellrig.store.files.internal.readings.Limits;
import org.cellrig.store.files.internal.readings.Notes;
import org.jspecify.annotations.Nullable;

/** An open file, read only. Every offset and length is checked against its size. */
public final class InputFile implements Closeable {
  private static final int HEAD_BYTES = 8192;
  private static final String GZIP = "\u001f\u008b";

  private final Path path;
  private final String name;
  private final boolean temporary;
  private final FileChannel channel;
  private final long size;
  private final long packedSize;
  private final byte[] head;
  private final Notes notes;
  private final DoubleConsumer progress;
  private @Nullable Archive archive;

  /** A file that was unpacked has the size of the outermost file; any other has -1. */
  private InputFile(Path path, String name, long packedSize, Notes notes, DoubleConsumer progress)
      throws IOException {
    this.path = path;
    this.name = name.toLowerCase(Locale.ROOT);
    this.notes = notes;
    this.progress = progress;
    temporary = packedSize >= 0;
    channel = HeldFiles.PATIENT.retry(path, () -> FileChannel.open(path));
    try {
      size = channel.size();
      head = new Bytes(0).readNBytes(HEAD_BYTES);
    } catch (IOException e) {
      channel.close();
      throw e;
    }
    this.packedSize = temporary ? packedSize : size;
  }

  public static InputFile open(Path file, Notes notes, DoubleConsumer progress) throws IOException {
    if (Files.isDirectory(file)) {
      throw notes.error("this is a folder. Name the files in it");
    }
    String name = String.valueOf(file.getFileName());
    if (Files.isRegularFile(file)) {
      return new InputFile(file, name, -1, notes, progress);
    }
    try (InputStream pipe = Files.newInputStream(file)) {
      return copyOf(pipe, name, Limits.UNPACKED_FREE_BYTES, notes, progress);
    }
  }

  private static InputFile copyOf(
      InputStream in, String name, long packedSize, Notes notes, DoubleConsumer progress)
      throws IOException {
    Path copy = Files.createTempFile("cellrig", ".tmp");
    try {
      try (OutputStream out = Files.newOutputStream(copy)) {
        Meter.unpacking(in, () -> packedSize, notes).transferTo(out);
      }
      return new InputFile(copy, name, packedSize, notes, progress);
    } catch (IOException | RuntimeException e) {
      Files.delete(copy);
      throw e;
    }
  }

  /** What is packed in this file, as a temporary file of its own. */
  InputFile unpack(InputStream content, String contentName) throws IOException {
    return copyOf(content, contentName, packedSize, notes, progress);
  }

  /** For a library that opens the file itself. */
  public Path path() {
    return path;
  }

  /** The file's name in lower case, which only a message may go by. */
  String name() {
    return name;
  }

  public long size() {
    return size;
  }

  public Notes notes() {
    return notes;
  }

  /** Tells what fraction of the file has been read, where no stream of this class does. */
  public void progress(double fraction) {
    progress.accept(Math.min(1, fraction));
  }

  /** Whether the first bytes are these, as Latin-1. */
  public boolean startsWith(String magic) {
    return new String(head, 0, Math.min(head.length, magic.length()), StandardCharsets.ISO_8859_1)
        .equals(magic);
  }

  /** Whether the file is text as it stands, so that a line break ends each whole row. */
  public boolean isText() {
    return BinaryFiles.isText(head);
  }

  boolean isGzip() {
    return startsWith(GZIP);
  }

  /** The file as a zip, if it is one. */
  public Optional<Archive> archive() throws IOException {
    if (archive == null && startsWith("PK\3\4")) {
      archive = Archive.open(this, packedSize);
    }
    return Optional.ofNullable(archive);
  }

  /** These bytes, little-endian. The file is refused if it ends before they do. */
  public ByteBuffer bytes(long offset, int length, String what) throws IOException {
    byte[] bytes =
        offset < 0 || length < 0 || offset > size - length
            ? new byte[0]
            : new Bytes(offset).readNBytes(length);
    if (bytes.length != length) {
      throw notes.error(
          "the file is cut short or damaged: "
              + what
              + " should be at byte "
              + Long.toUnsignedString(offset)
              + ", and it has "
              + size
              + " bytes. Copy it again");
    }
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** The bytes from here to where the file ended when it was opened. It need not be closed. */
  public InputStream stream(long offset) {
    return new BufferedInputStream(
        Meter.reporting(new Bytes(offset), size - offset, progress), TextLines.BUFFER);
  }

  /** The content of a gzip file. */
  InputStream gunzipped() throws IOException {
    Meter packed = Meter.reporting(new Bytes(0), size, progress);
    InputStream unpacked = new GZIPInputStream(packed, TextLines.BUFFER);
    return new BufferedInputStream(
        Meter.unpacking(unpacked, () -> Math.min(packedSize, packed.count()), notes));
  }

  @Override
  public void close() throws IOException {
    try (channel) {
      if (archive != null) {
        archive.close();
      }
    } finally {
      if (temporary) {
        Files.delete(path);
      }
    }
  }

  /** Reads by position, so that several streams can share the file. */
  private final class Bytes extends InputStream {
    private long position;

    Bytes(long position) {
      this.position = position;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] into, int from, int length) throws IOException {
      if (length > 0 && available() == 0) {
        return -1;
      }
      int count =
          channel.read(ByteBuffer.wrap(into, from, Math.min(length, available())), position);
      position += Math.max(0, count);
      return count;
    }

    @Override
    public int available() {
      return (int) Math.max(0, Math.min(Integer.MAX_VALUE, size - position));
    }
  }
}
