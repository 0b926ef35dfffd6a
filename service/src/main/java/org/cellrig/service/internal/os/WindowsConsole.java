package org.cellrig.service.internal.os;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.platform.win32.Kernel32;
import com.sun.jna.platform.win32.WinNT.HANDLE;
import com.sun.jna.platform.win32.Wincon;
import com.sun.jna.ptr.IntByReference;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.Writer;
import org.apache.commons.io.output.WriterOutputStream;

/** Writes Unicode to a console whatever its code page, and UTF-8 to a pipe or a file. */
public final class WindowsConsole extends Writer {
  /** A legacy console refuses a write that does not fit its 64 KB heap. */
  private static final int MOST_CHARS = 4096;

  private final HANDLE console;

  private WindowsConsole(HANDLE console) {
    this.console = console;
  }

  /** Stands in for standard output, and takes UTF-8. */
  public static PrintStream out(OutputStream bytes) throws IOException {
    return open(Wincon.STD_OUTPUT_HANDLE, bytes);
  }

  /** Stands in for standard error, and takes UTF-8. */
  public static PrintStream err(OutputStream bytes) throws IOException {
    return open(Wincon.STD_ERROR_HANDLE, bytes);
  }

  private static PrintStream open(int stream, OutputStream bytes) throws IOException {
    HANDLE handle = Kernel32.INSTANCE.GetStdHandle(stream);
    return new PrintStream(
        Kernel32.INSTANCE.GetConsoleMode(handle, new IntByReference())
            ? WriterOutputStream.builder()
                .setWriter(new WindowsConsole(handle))
                .setCharset(UTF_8)
                .setWriteImmediately(true)
                .get()
            : bytes,
        true,
        UTF_8);
  }

  /**
   * Keeps a stray click from starting a selection, during which the console blocks whoever writes.
   *
   * @return what puts the console back as it was
   */
  static Runnable ignoreClicks() {
    HANDLE input = Kernel32.INSTANCE.GetStdHandle(Wincon.STD_INPUT_HANDLE);
    IntByReference mode = new IntByReference();
    if (!Kernel32.INSTANCE.GetConsoleMode(input, mode)) {
      return () -> {};
    }
    int before = mode.getValue() | Wincon.ENABLE_EXTENDED_FLAGS;
    // With mouse input left on, Windows Terminal would hand clicks to us and select nothing.
    Kernel32.INSTANCE.SetConsoleMode(
        input, before & ~Wincon.ENABLE_QUICK_EDIT_MODE & ~Wincon.ENABLE_MOUSE_INPUT);
    return () -> Kernel32.INSTANCE.SetConsoleMode(input, before);
  }

  @Override
  public void write(char[] text, int offset, int length) throws IOException {
    IntByReference written = new IntByReference();
    for (int done = 0; done < length; done += written.getValue()) {
      String part = new String(text, offset + done, Math.min(MOST_CHARS, length - done));
      if (!Kernel32.INSTANCE.WriteConsole(console, part, part.length(), written, null)
          || written.getValue() == 0) {
        throw new IOException("the console has gone");
      }
    }
  }

  @Override
  public void flush() {
    // Nothing is kept back.
  }

  @Override
  public void close() {
    // The console belongs to the process.
  }
}
